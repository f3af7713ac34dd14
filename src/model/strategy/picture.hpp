#pragma once

#include "model/game.hpp"

namespace haven::model {

struct Axis {
  std::string variable;
  /// Empty: some around the initial value.
  Values values = {};
};

/// Who wins where, over one or two variables, as text for Graphviz. The others have the values of the initial
/// state. Throws InputError if the axes do not fit the game, and only then calls `find_regions`, for what
/// each player is proved to win.
std::string draw_region(const Game& game, std::vector<Axis> axes,
                        const std::function<std::array<Term, 2>()>& find_regions, Budget& budget);

/// The states near the initial ones, as a graph.
std::string draw_arena(const Game& game, std::size_t max_vertices, Budget& budget);

}  // namespace haven::model
