// A finite game's moves as column programs, which model/batch_moves.cpp runs.
#pragma once

#include "graph/space.hpp"
#include "model/choices.hpp"

namespace haven::model {

struct BatchMove {
  /// Nothing if it has no arguments.
  std::optional<Choices> choices;
  /// On a state and a choice: gives whether the move is allowed, and then the new value for each of
  /// `changed`.
  terms::ColumnProgram program;
  std::vector<terms::BitField> changed;
};

struct BatchPrograms {
  /// The outputs of the two programs on states. The ending is the priority, or whether the state is a target.
  static constexpr std::size_t owner_output = 0;
  static constexpr std::size_t ending_output = 1;
  /// From here on, for each move, the part of its guard that reads no argument.
  static constexpr std::size_t first_move_output = 2;

  graph::KeyShape shape;
  terms::ColumnProgram traits;
  terms::ColumnProgram traits_and_moves;
  std::vector<BatchMove> moves;
  /// By player: whether different choices may well lead to the same state.
  std::array<bool, 2> may_repeat = {};
};

std::optional<BatchPrograms> compile_for_batches(const Game& game, Budget& budget);

}  // namespace haven::model
