#pragma once

#include <cstdint>

#include "haven/haven.hpp"
#include "portfolio/any_game.hpp"

namespace haven::portfolio {

/// What a proof is wanted for. It decides which engines run, and in what order.
enum class Purpose : std::uint8_t {
  verdict,
  strategy,   ///< To play by.
  shield,     ///< A strategy that allows as much as it can.
  automaton,  ///< A set of words, to draw.
  bdd,        ///< A circuit's controller, to draw.
  regions,    ///< All that each player wins of a model, whatever its initial states.
};

struct Task {
  const AnyGame* game;
  Options options;
  Purpose purpose = Purpose::verdict;
};

}  // namespace haven::portfolio
