// Graphs and circuits as games over variables, with player 0's moves only, so that one shield serves all.
#pragma once

#include "circuit/proof/certificate.hpp"
#include "graph/proof/certificate.hpp"
#include "model/strategy/policy.hpp"

namespace haven::translate {

struct PlayedModel {
  model::Game game;
  model::Policy policy;
};

/// The state is `vertex`, and her move is `move(to)`.
PlayedModel as_model(const graph::Game& game, const graph::Certificate& certificate, Budget& budget);
/// The state has the latches and his inputs, and her move `set` has an argument for each control.
PlayedModel as_model(const circuit::Game& game, const circuit::Certificate& certificate, Budget& budget);

}  // namespace haven::translate
