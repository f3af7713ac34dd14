// A move whose result would leave a variable's range is not available. That is often meant, but it can also
// hand player 0 a false victory: the arrival that would overflow a buffer just does not happen.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "model/proof/certificate.hpp"

namespace haven::model {

/// The states from which a proof shows that player 0 wins, whatever form it has.
struct ProvedStates {
  /// One of them that is in this set.
  std::function<std::optional<Values>(const Term&)> find_in;
  std::function<bool(const Values&)> contains;
};

/// Keeps references to all arguments.
ProvedStates proved_states(const Game& game, const Certificate& certificate, Budget& budget);

/// If not, there is nothing to look for.
inline bool ranges_can_stop_player1(const Game& game) {
  return std::ranges::any_of(game.moves,
                             [](const Move& move) { return move.player == 1 && !move.range_checks.empty(); });
}

/// A warning, if a range and no guard stops a move of player 1 in one of those states that a play may reach.
std::optional<std::string> range_warning(const Game& game, const ProvedStates& proved, Budget& budget);

}  // namespace haven::model
