#pragma once

#include "sizes/proof/certificate.hpp"
#include "words/engines/lost_words.hpp"

namespace haven::sizes {

/// The game solved exactly for all sizes up to one. No move changes the size, so that is a finite game.
struct Window {
  std::size_t size;
  /// The words that the defender wins there, and those that the attacker wins.
  Dfa kept;
  Dfa lost;
  /// For `lost`.
  words::Refutation refutation;
  /// By player, a guess at all the sizes that he wins.
  std::array<SizeSet, 2> guessed = {};

  [[nodiscard]] std::size_t horizon() const { return size + 1; }
};

/// Takes one round of the attractor after another, so that it can be stopped and go on.
class WindowSolver {
 public:
  /// Keeps a reference to `game`.
  WindowSolver(const Game& game, std::size_t size, Budget& budget);
  Window solve(Budget& budget);

 private:
  const Game& game_;
  std::size_t size_;
  Dfa remaining_;
  words::Refutation refutation_;
};

/// The words of `set` that plays from the initial ones reach without leaving it, if that is settled within so
/// many moves.
std::optional<Dfa> reachable_part(const Game& game, const Dfa& set, std::size_t moves, Budget& budget);

}  // namespace haven::sizes
