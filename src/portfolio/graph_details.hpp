// The parts of a Result that only a game on a graph has.
#pragma once

#include "api/loaded_game.hpp"
#include "graph/proof/certificate.hpp"

namespace haven::driver {

/// Throws InputError if the options ask for a detail that this game cannot have.
void require_fitting_details(const AnyGame& game, const Options& options);

void add_graph_details(const graph::Game& game, const graph::Certificate& certificate, const Options& options,
                       Budget& budget, Result& result);

}  // namespace haven::driver
