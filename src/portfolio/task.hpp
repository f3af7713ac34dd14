#pragma once

#include <cstdint>

#include "haven/haven.hpp"
#include "portfolio/any_game.hpp"
#include "sizes/game.hpp"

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

constexpr std::size_t default_validated_vertices = 100'000;

struct Task {
  /// Null if it is a family whose arrays have not been expanded.
  const AnyGame* game;
  Options options;
  Purpose purpose = Purpose::verdict;
  /// Set if a parameter sizes the model's arrays.
  const sizes::Family* family = nullptr;
  /// Gives `game` where that is null. Throws InputError if it cannot.
  std::function<const AnyGame&(const Limits&)> expand = nullptr;
};

}  // namespace haven::portfolio
