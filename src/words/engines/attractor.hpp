#pragma once

#include <cstdint>
#include <limits>
#include <vector>

#include "words/proof/certificate.hpp"

namespace haven::words {

/// Player 1's attractor to the complement of a set, one round at a time. It keeps what remains of the set.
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
  void look_at_initial_words();

  const Game& game_;
  Budget& budget_;
  Dfa remaining_;
  std::size_t rounds_ = 0;
  Status status_ = Status::open;
};

/// The unsafe words, and what each of the first `rounds` rounds adds. They are computed anew here, so that
/// an attractor that never ends need not hoard its past.
std::vector<Dfa> attractor_layers(const Game& game, std::size_t rounds, Budget& budget);

/// For an attractor to the unsafe words whose status is `lost`.
Refutation refute(const Game& game, const Attractor& attractor, Budget& budget);

}  // namespace haven::words
