// Pictures, as text for Graphviz. Each throws InputError if it would be too large to read.
#pragma once

#include "circuit/game.hpp"
#include "graph/proof/certificate.hpp"
#include "graph/explorer.hpp"
#include "model/game.hpp"
#include "words/game.hpp"

namespace haven::draw {

/// With owners, regions and strategies, and for safety and reachability the layers.
std::string arena(const graph::Game& game, const graph::Certificate& certificate, Budget& budget);
/// The same for the part of a space near its initial vertices, coloured as far as that part decides.
std::string arena(graph::Space& space, std::size_t max_vertices, Budget& budget);

std::string automaton(const automata::Dfa& dfa, const std::vector<std::string>& letters);

/// The functions of player 0's controls. Throws InputError if she loses.
std::string controller(const circuit::Game& game, Budget& budget);

struct Axis {
  std::string variable;
  /// Empty: some around the initial value.
  terms::Values values = {};
};

/// Who wins where, over one or two variables; the others have the values of the initial state.
std::string region(const model::Game& game, std::vector<Axis> axes, Budget& budget);

}  // namespace haven::draw
