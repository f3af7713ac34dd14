// The state of one play of a game of any kind: its position, the legal moves, and what a proof says of them.
// Positions and moves are text, in the names of the game.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "graph/arena.hpp"

namespace haven::graph {

struct LegalMoves {
  /// Empty only if there is no move.
  std::vector<std::string> listed;
  /// For a person: the form of those that are too many to list.
  std::vector<std::string> patterns = {};
};

struct Ending {
  Player winner;
  std::string reason;
};

class PlayState {  // NOLINT(cppcoreguidelines-special-member-functions): the copies are for `clone` alone
 public:
  virtual ~PlayState() = default;
  [[nodiscard]] virtual std::unique_ptr<PlayState> clone() const = 0;

  [[nodiscard]] virtual std::string position() const = 0;
  /// The position as its kind's `starting_at` takes it, if a new game from there is the rest of this one.
  [[nodiscard]] virtual std::optional<std::string> restart() const = 0;
  [[nodiscard]] virtual Player turn() const = 0;
  /// Set if the objective has decided the play.
  [[nodiscard]] virtual std::optional<Ending> ending() const = 0;
  [[nodiscard]] virtual LegalMoves moves() const = 0;

  /// Who wins from here, if the proof says.
  [[nodiscard]] virtual std::optional<Player> known_winner() const = 0;
  /// The proof's move, when the known winner is to move.
  [[nodiscard]] virtual std::string winning_move() const = 0;

  /// Returns the move as it would be listed. Throws InputError if it is not legal, and then changes nothing.
  virtual std::string play(std::string_view move) = 0;
};

/// Supplies `clone`.
template <class Derived>
class CopyablePlayState : public PlayState {
 public:
  [[nodiscard]] std::unique_ptr<PlayState> clone() const final {
    return std::make_unique<Derived>(static_cast<const Derived&>(*this));
  }

 private:
  CopyablePlayState() = default;
  friend Derived;
};

/// For the player who wanted to reach the targets.
inline Ending at_target(Player attacker) {
  return {attacker, attacker == 0 ? "this is a target" : "this is unsafe"};
}

}  // namespace haven::graph
