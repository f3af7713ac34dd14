#include "driver/engine_table.hpp"

#include <array>

#include "driver/conclude.hpp"

namespace haven::driver {
namespace {

template <class KindOfGame, auto solve>
constexpr Engine row(std::string_view name, Engine::Role role) {
  const auto run = [](const AnyGame& any, const Options& options, Budget& budget, Statistics& stats) {
    const auto& game = std::get<KindOfGame>(any);
    return conclude(game, solve(game, budget, stats), options, budget);
  };
  return {name, KindOfGame::kind, role, run};
}

using enum Engine::Role;

constexpr std::array table = {
    row<graph::Game, graph::solve_explicitly>("explicit", resident),
    row<words::Game, words::learn_guided>("learn-guided", sprinter),
    row<words::Game, words::learn_window>("learn-window", sprinter),
    row<words::Game, words::unroll_attractor>("automata", sprinter),
    row<words::Game, words::learn_rpni>("learn-rpni", sprinter),
    row<words::Game, words::solve_explicitly>("explicit", racer),
    row<words::Game, words::learn_sat>("learn-sat", racer),
};

}  // namespace

std::span<const Engine> engine_table() { return table; }

}  // namespace haven::driver
