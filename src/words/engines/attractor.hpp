// Player 1's attractor, computed round by round on minimal automata.
//
// It starts from a set of words, usually the safe ones. Each round removes the words from which player 1 can
// force the play out of the set in one move. If a round removes nothing, player 0 can stay for ever in what
// remains. If an initial word is removed, player 1 can force the play out of the starting set, and the rounds
// say how. With infinitely many words, neither need ever happen.
#pragma once

#include <cstdint>
#include <limits>
#include <vector>

#include "words/proof/certificate.hpp"

namespace haven::words {

class Attractor {
 public:
  enum class Status : std::uint8_t {
    open,
    closed,  ///< A round changed nothing, so what remains is a winning set if it is safe.
    lost     ///< An initial word no longer remains.
  };

  /// `set` is minimal. Keeps references to `game` and `budget`.
  Attractor(const Game& game, Dfa set, Budget& budget);

  /// Takes rounds while the status is open, but at most `rounds`.
  Status advance(std::size_t rounds = std::numeric_limits<std::size_t>::max());

  [[nodiscard]] const Dfa& remaining() const { return remaining_; }
  [[nodiscard]] std::size_t rounds() const { return rounds_; }

 private:
  void check_initial_words();

  const Game& game_;
  Budget& budget_;
  Dfa remaining_;
  std::size_t rounds_ = 0;
  Status status_ = Status::open;
};

/// The unsafe words, and what each of the first `rounds` rounds adds. They are computed a second time here,
/// so that an attractor that never ends does not fill the memory with its layers.
std::vector<Dfa> attractor_layers(const Game& game, std::size_t rounds, Budget& budget);

/// Player 1's proof, from an attractor that started with the safe set and has the status `lost`.
Refutation refute(const Game& game, const Attractor& attractor, Budget& budget);

}  // namespace haven::words
