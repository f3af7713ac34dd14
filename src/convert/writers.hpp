// Games as text in other formats, with the same winner. Each throws InputError where the format cannot hold
// the game.
#pragma once

#include "circuit/game.hpp"
#include "graph/explorer.hpp"
#include "graph/game.hpp"
#include "model/game.hpp"
#include "words/game.hpp"

namespace haven::convert {

/// All that the space's initial vertices reach, as a parity game. The play starts at those that `is_initial`
/// takes, by their place in the space's listing.
std::string to_pgsolver(graph::Space& space, const std::function<bool(std::size_t)>& is_initial,
                        std::size_t max_vertices, Budget& budget);

/// By SYNTCOMP's rules, so all latches start at 0.
std::string to_aiger(const circuit::Game& game, bool is_binary);

std::string to_blocks(const words::Game& game, Budget& budget);

std::string to_hv(const graph::Game& game, Budget& budget);
std::string to_hv(const words::Game& game, Budget& budget);
std::string to_hv(const model::Game& game, Budget& budget);
std::string to_hv(const circuit::Game& game, Budget& budget);

}  // namespace haven::convert
