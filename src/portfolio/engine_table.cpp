#include "portfolio/engine_table.hpp"

#include <array>

#include "model/engines/fixpoint.hpp"
#include "portfolio/conclude.hpp"
#include "solvers/smt.hpp"

namespace haven::portfolio {
namespace {

bool always(const AnyGame& /*game*/) { return true; }

bool only_by_name(const AnyGame& /*game*/) { return false; }

bool has_targets(const AnyGame& game) { return std::get<model::Game>(game).goal != model::Goal::parity; }

bool has_fixpoint(const AnyGame& game) { return model::has_fixpoint(std::get<model::Game>(game)); }

/// Sampling reals rarely decides, and its first try would cost as much as a whole fixpoint.
bool is_enumerable(const AnyGame& game) {
  return !has_fixpoint(game) || !has_reals(std::get<model::Game>(game));
}

template <class KindOfGame, auto solve>
constexpr Engine row(std::string_view name, Role role, bool (*suits)(const AnyGame&) = always) {
  const auto run = [](const AnyGame& any, const Options& options, Budget& budget, Statistics& stats) {
    const solvers::SmtSession session;
    const auto& game = std::get<KindOfGame>(any);
    return conclude(game, solve(game, budget, stats), options, budget);
  };
  return {name, KindOfGame::kind, role, suits, run};
}

circuit::Evidence evidence_for(const Options& options) {
  if (options.controller) return circuit::Evidence::controller;
  const bool needs_proof = options.check || options.certificate || options.validate || options.explain;
  return needs_proof ? circuit::Evidence::proof : circuit::Evidence::none;
}

template <auto solve>
constexpr Engine circuit_row(std::string_view name, Role role, bool (*suits)(const AnyGame&) = always) {
  const auto run = [](const AnyGame& any, const Options& options, Budget& budget, Statistics& stats) {
    const auto& game = std::get<circuit::Game>(any);
    return conclude(game, solve(game, evidence_for(options), budget, stats), options, budget);
  };
  return {name, circuit::Game::kind, role, suits, run};
}

template <auto solve>
constexpr Engine via_circuit_row(std::string_view name, Role role) {
  const auto run = [](const AnyGame& any, const Options& options, Budget& budget, Statistics& stats) {
    const auto& game = std::get<model::Game>(any);
    translate::ViaCircuit answer = {translate::to_circuit(game, budget), {}};
    answer.certificate = solve(answer.translation.game, evidence_for(options), budget, stats);
    answer.winner = counterpart(game, answer.certificate.winner);
    return conclude(game, answer, options, budget);
  };
  const auto suits = [](const AnyGame& game) {
    return !translate::obstacle_to_circuit(std::get<model::Game>(game));
  };
  return {name, model::Game::kind, role, suits, run};
}

/// A finite model is better off as a circuit.
bool suits_words(const AnyGame& any) {
  const auto& game = std::get<model::Game>(any);
  return !translate::obstacle_to_words(game) && translate::obstacle_to_circuit(game);
}

template <auto solve>
constexpr Engine via_words_row(std::string_view name, bool (*suits)(const AnyGame&)) {
  const auto run = [](const AnyGame& any, const Options& options, Budget& budget, Statistics& stats) {
    const solvers::SmtSession session;
    const auto& game = std::get<model::Game>(any);
    translate::ViaWords answer(game, budget);
    answer.certificate = solve(answer.game, budget, stats);
    answer.winner = counterpart(game, winner_of(answer.certificate));
    return conclude(game, answer, options, budget);
  };
  return {name, model::Game::kind, Role::racer, suits, run};
}

using enum Role;

constexpr std::array table = {
    row<graph::Game, graph::solve_explicitly>("explicit", resident),
    row<words::Game, words::learn_guided>("learn-guided", sprinter),
    row<words::Game, words::learn_window>("learn-window", sprinter),
    row<words::Game, words::unroll_attractor>("automata", sprinter),
    row<words::Game, words::learn_rpni>("learn-rpni", sprinter),
    row<words::Game, words::solve_explicitly>("explicit", racer),
    row<words::Game, words::learn_sat>("learn-sat", racer),
    row<model::Game, model::smt_fixpoint>("smt-fixpoint", leader, has_fixpoint),
    row<model::Game, model::solve_explicitly>("explicit", sprinter, is_enumerable),
    via_circuit_row<circuit::solve_with_bdds>("bdd", sprinter),
    via_words_row<words::learn_window>("learn-window", suits_words),
    row<model::Game, model::smt_invariant>("smt-invariant", racer, has_targets),
    row<model::Game, model::smt_unroll>("smt-unroll", racer, has_targets),
    via_circuit_row<circuit::solve_with_sat>("sat", racer),
    via_words_row<words::learn_guided>("learn-guided", suits_words),
    via_words_row<words::unroll_attractor>("automata", only_by_name),
    via_words_row<words::learn_rpni>("learn-rpni", only_by_name),
    via_words_row<words::learn_sat>("learn-sat", only_by_name),
    circuit_row<circuit::solve_with_bdds>("bdd", favourite),
    circuit_row<circuit::solve_with_sat>("sat", sprinter),
    circuit_row<circuit::solve_explicitly>("explicit", racer, only_by_name),
};

}  // namespace

std::span<const Engine> engine_table() { return table; }

}  // namespace haven::portfolio
