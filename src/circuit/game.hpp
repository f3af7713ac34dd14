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
  /// For each latch.
  Signals next;
  /// A set of states.
  Signal initial = always;
  Signal error = never;

  /// For each leaf, where a person will see them.
  std::vector<std::string> names = {};
  /// What it was read from; a controller has to repeat it.
  std::shared_ptr<const AigerFile> file = nullptr;

  [[nodiscard]] std::size_t latches() const { return next.size(); }
  [[nodiscard]] std::size_t first_control() const { return latches() + inputs; }
  [[nodiscard]] std::size_t controls() const { return aig.leaves() - first_control(); }
};

/// For each latch, its value if `initial` plainly fixes it.
std::vector<std::optional<bool>> reset_values(const Game& game);

/// The indices of the leaves that can affect `roots`, now or in a later step; the nearest come first.
std::vector<std::size_t> influences(const Game& game, std::span<const Signal> roots);

/// The signals that hold just where the leaves from `first` on have these values.
Signals cube_of(const Bits& values, std::size_t first = 0);

inline bool has_initial_vertex(const Game& game, Budget& /*budget*/) { return game.initial != never; }

}  // namespace haven::circuit
