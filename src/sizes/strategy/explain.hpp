#pragma once

#include "sizes/proof/certificate.hpp"

namespace haven::sizes {

/// For a person, in the model's terms: the set that a player stays in at these sizes, or why his attack ends.
std::string explain(const Game& game, const Certificate& certificate, Player player, const SizeSet& sizes,
                    Budget& budget);

/// The defender's set as an automaton in DOT, with conditions on its edges.
std::string draw_set(const Game& game, const Dfa& set);

}  // namespace haven::sizes
