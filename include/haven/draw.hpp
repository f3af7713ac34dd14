// Pictures of a game and its solution.
//
//   haven::write_file("arena.svg", haven::to_svg(haven::draw(game)));
#pragma once

#include "haven/axis.hpp"
#include "haven/haven.hpp"

namespace haven {

enum class Picture : std::uint8_t {
  arena,      ///< Owners, regions and strategies. The default for graphs.
  automaton,  ///< The winning set, for words and for models without reals. The default for words.
  region,     ///< Who wins where, over one or two variables of a model. The default for models.
  bdd,        ///< The function of each control, for circuits and finite models. The default for circuits.
};

struct DrawOptions {
  /// Unset: the default for the game's kind.
  std::optional<Picture> picture = std::nullopt;
  /// For a region: up to two variables. The others keep the values of an initial state.
  std::vector<Axis> axes = {};
  /// How the game is solved. Of an arena that is not a graph, `limits.vertices` are drawn (unset: 40).
  Options solving = {};
};

/// The picture in Graphviz's DOT language. Throws InputError if it does not fit the game, or LimitReached.
std::string draw(const Game& game, const DrawOptions& options = {});

/// Lays out DOT text with Graphviz's program `dot`, which ends at the time limit or when this process does.
/// Throws InputError if that program is missing or fails, or LimitReached.
std::string to_svg(std::string_view dot, const Limits& limits = {});

}  // namespace haven
