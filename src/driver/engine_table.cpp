#include "driver/engine_table.hpp"

#include <array>

#include "driver/conclude.hpp"
#include "solvers/smt.hpp"

namespace haven::driver {
namespace {

bool always(const AnyGame& /*game*/) { return true; }

bool has_targets(const AnyGame& game) { return std::get<model::Game>(game).goal != model::Goal::parity; }

/// Sampling reals rarely decides, and its first try would cost as much as a whole fixpoint.
bool is_enumerable(const AnyGame& game) {
  return !has_targets(game) || !has_reals(std::get<model::Game>(game));
}

template <class KindOfGame, auto solve>
constexpr Engine row(std::string_view name, Engine::Role role, bool (*suits)(const AnyGame&) = always) {
  const auto run = [](const AnyGame& any, const Options& options, Budget& budget, Statistics& stats) {
    const solvers::SmtSession session;
    const auto& game = std::get<KindOfGame>(any);
    return conclude(game, solve(game, budget, stats), options, budget);
  };
  return {name, KindOfGame::kind, role, suits, run};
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
    row<model::Game, model::smt_fixpoint>("smt-fixpoint", leader, has_targets),
    row<model::Game, model::solve_explicitly>("explicit", sprinter, is_enumerable),
    row<model::Game, model::smt_invariant>("smt-invariant", racer, has_targets),
    row<model::Game, model::smt_unroll>("smt-unroll", racer, has_targets),
};

}  // namespace

std::span<const Engine> engine_table() { return table; }

}  // namespace haven::driver
