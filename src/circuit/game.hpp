// A safety game as a circuit, by the rules of SYNTCOMP. In each step player 1 sets his inputs, player 0
// sees them and sets her controls, and the latches advance. She loses if the error is ever raised.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "circuit/aig.hpp"

namespace haven::circuit {

struct AigerFile;

struct Game {
  static constexpr std::string_view kind = "circuit";

  /// Its leaves are the latches, then player 1's inputs, then player 0's controls.
  Aig aig;
  std::size_t inputs = 0;
  /// Each latch's value after a step.
  Signals next;
  /// The initial states, as a function of the latches.
  Signal initial = always;
  Signal error = never;

  /// A name for each leaf. Games that only engines see have none.
  std::vector<std::string> names = {};
  /// The file that it was read from, if any. A controller is that file with more gates.
  std::shared_ptr<const AigerFile> file = nullptr;

  [[nodiscard]] std::size_t latches() const { return next.size(); }
  [[nodiscard]] std::size_t first_control() const { return latches() + inputs; }
  [[nodiscard]] std::size_t controls() const { return aig.leaves() - first_control(); }
};

/// For each latch, its initial value if a conjunct of `initial` fixes it.
std::vector<std::optional<bool>> reset_values(const Game& game);

/// The indices of the leaves that can affect `roots`, now or in a later step; the nearest come first.
std::vector<std::size_t> influences(const Game& game, std::span<const Signal> roots);

/// The signals that hold just where the leaves from `first` on have these values.
Signals cube_of(const Bits& values, std::size_t first = 0);

inline bool has_initial_vertex(const Game& game, Budget& /*budget*/) { return game.initial != never; }

}  // namespace haven::circuit
