// The parts of a Result that only a game on a graph has.
#pragma once

#include "graph/proof/certificate.hpp"
#include "haven/haven.hpp"
#include "portfolio/any_game.hpp"

namespace haven::portfolio {

/// Throws InputError if the options ask for a detail that this game cannot have. Null stands for a model
/// whose arrays have not been expanded.
void require_fitting_details(const AnyGame* game, const Options& options);

void add_graph_details(const graph::Game& game, const graph::Certificate& certificate, const Options& options,
                       Budget& budget, Result& result);

}  // namespace haven::portfolio
