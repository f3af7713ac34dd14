// Playing a game by its winning strategy: as a controller that picks moves, or as a shield that vets them.
//
//   haven::Match match(haven::load("encodings/water-tank.hv"));
//   match.play(match.is_safe("wait") ? "wait" : match.pick());
//   match.play("draw 2.5");
#pragma once

#include "haven/haven.hpp"

namespace haven {

/// One play of a game. Positions and moves are text in the game's own names, as `haven play` shows them.
/// It is for one thread at a time, and its functions throw InputError or LimitReached.
class Match {
 public:
  /// Solves the game, from the position `start` if one is given. Throws LimitReached if the winner stays
  /// unknown.
  explicit Match(const Game& game, const Options& options = {}, const std::string& start = "");
  Match(const Match&) = delete;
  Match& operator=(const Match&) = delete;
  Match(Match&& other) noexcept;
  Match& operator=(Match&& other) noexcept;
  ~Match();

  [[nodiscard]] std::string position() const;
  /// The player who is to move.
  [[nodiscard]] int turn() const;
  /// Who wins from here. After a move that the proof does not cover, the rest of the game is solved anew, for
  /// up to 5 s; this is empty if that fails.
  [[nodiscard]] std::optional<int> winner() const;
  /// Why the play is over; empty while it goes on.
  [[nodiscard]] std::string ending() const;

  /// The legal moves, or some of them if there are many.
  [[nodiscard]] std::vector<std::string> moves() const;
  /// For a person: the form of the moves that are not listed.
  [[nodiscard]] std::vector<std::string> more_moves() const;

  /// A winning move if the player to move is the winner; else some legal move.
  [[nodiscard]] std::string pick() const;
  /// Whether the move is legal, and the proof shows that the player who makes it still wins. To win by
  /// reaching something, it is not enough to make safe moves for ever.
  [[nodiscard]] bool is_safe(std::string_view move) const;

  /// The move if it is safe. Else, for player 0 in a model, the nearest safe one of its kind; else `pick`.
  [[nodiscard]] std::string correct(std::string_view move) const;

  /// Returns the move in full. Throws InputError if it is not legal, and then changes nothing.
  std::string play(std::string_view move);
  /// Takes back the last move. False if there is none, or if it is forgotten: so that memory stays bounded,
  /// only about the last 65,000 moves are kept, or fewer where the game had to be solved anew.
  bool undo();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace haven
