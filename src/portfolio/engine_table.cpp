#include "portfolio/engine_table.hpp"

#include <array>

#include "circuit/engines/engines.hpp"
#include "graph/engines/engines.hpp"
#include "model/engines/engines.hpp"
#include "model/engines/fixpoint.hpp"
#include "words/engines/engines.hpp"

namespace haven::portfolio {
namespace {

Objection no_objection(const AnyGame& /*game*/) { return std::nullopt; }

Objection only_by_name(const AnyGame& /*game*/) { return "it runs only when it is asked for"; }

Objection needs_targets(const AnyGame& game) {
  if (std::get<model::Game>(game).goal != model::Goal::parity) return std::nullopt;
  return "it solves safety and reachability only";
}

Objection needs_fixpoint(const AnyGame& game) {
  if (has_fixpoint(std::get<model::Game>(game))) return std::nullopt;
  return "it solves games with at most two priorities";
}

Objection needs_countable_states(const AnyGame& game) {
  if (needs_fixpoint(game) || !has_reals(std::get<model::Game>(game))) return std::nullopt;
  return "sampling reals rarely decides a game";
}

Objection needs_circuit(const AnyGame& game) {
  return translate::obstacle_to_circuit(std::get<model::Game>(game));
}

Objection needs_words(const AnyGame& game) {
  if (auto obstacle = translate::obstacle_to_words(std::get<model::Game>(game))) return obstacle;
  return needs_circuit(game) ? Objection() : "a finite model is better off as a circuit";
}

/// Whether an engine finds the set to stay in as the complement of a closed attractor. It is then the whole
/// winning region.
enum class Sets : std::uint8_t { partial, whole };

bool is_set_to_stay_in(const graph::Certificate& /*certificate*/) { return true; }
bool is_set_to_stay_in(const words::Certificate& certificate) {
  return std::holds_alternative<words::WinningSet>(certificate);
}
bool is_set_to_stay_in(const model::Certificate& certificate) {
  const auto* stages = std::get_if<model::Stages>(&certificate.proof);
  return std::holds_alternative<model::Invariant>(certificate.proof) ||
         (stages != nullptr && stages->size() == 1 && stages->front().kind == model::Stage::Kind::recur);
}

template <class KindOfGame, auto solve, Sets sets = Sets::partial>
constexpr Engine row(std::string_view name, Allotment allotment,
                     Objection (*objection)(const AnyGame&) = no_objection) {
  const auto run = [](const Task& task, Budget& budget, Statistics& stats) {
    auto certificate = solve(std::get<KindOfGame>(*task.game), budget, stats);
    const bool is_whole = sets == Sets::whole && is_set_to_stay_in(certificate);
    return Answer{std::move(certificate), is_whole};
  };
  return {name, KindOfGame::kind, allotment, objection, run};
}

circuit::Evidence evidence_for(const Task& task) {
  const Options& options = task.options;
  const bool is_circuit = std::holds_alternative<circuit::Game>(*task.game);
  if (options.controller || (is_circuit && (task.purpose == Purpose::shield || task.purpose == Purpose::bdd)))
    return circuit::Evidence::controller;
  const bool needs_proof = options.check || options.certificate || options.validate || options.explain;
  return needs_proof ? circuit::Evidence::proof : circuit::Evidence::none;
}

template <auto solve>
constexpr Engine circuit_row(std::string_view name, Allotment allotment,
                             Objection (*objection)(const AnyGame&) = no_objection) {
  const auto run = [](const Task& task, Budget& budget, Statistics& stats) {
    return Answer{solve(std::get<circuit::Game>(*task.game), evidence_for(task), budget, stats)};
  };
  return {name, circuit::Game::kind, allotment, objection, run};
}

template <auto solve>
constexpr Engine via_circuit_row(std::string_view name, Allotment allotment) {
  const auto run = [](const Task& task, Budget& budget, Statistics& stats) {
    const auto& game = std::get<model::Game>(*task.game);
    translate::ViaCircuit answer = {translate::to_circuit(game, budget), {}};
    answer.certificate = solve(answer.translation.game, evidence_for(task), budget, stats);
    answer.winner = counterpart(game, answer.certificate.winner);
    return Answer{std::move(answer)};
  };
  return {name, model::Game::kind, allotment, needs_circuit, run};
}

template <auto solve, Sets sets = Sets::partial>
constexpr Engine via_words_row(std::string_view name, Objection (*objection)(const AnyGame&)) {
  const auto run = [](const Task& task, Budget& budget, Statistics& stats) {
    const auto& game = std::get<model::Game>(*task.game);
    translate::ViaWords answer(game, budget);
    answer.certificate = solve(answer.game, budget, stats);
    answer.winner = counterpart(game, winner_of(answer.certificate));
    const bool is_whole = sets == Sets::whole && is_set_to_stay_in(answer.certificate);
    return Answer{std::move(answer), is_whole};
  };
  return {name, model::Game::kind, {}, objection, run};
}

constexpr Allotment plain = {};
constexpr Allotment often_instant = {.is_often_instant = true};

/// Of engines with an equal claim to the CPU, the earlier here goes first.
constexpr std::array table = {
    row<graph::Game, graph::solve_explicitly, Sets::whole>("explicit", {.stays_in_process = true}),
    row<words::Game, words::learn_guided>("learn-guided", often_instant),
    row<words::Game, words::learn_window>("learn-window", often_instant),
    row<words::Game, words::unroll_attractor, Sets::whole>("automata", often_instant),
    row<words::Game, words::learn_rpni>("learn-rpni", often_instant),
    row<words::Game, words::solve_explicitly>("explicit", plain),
    row<words::Game, words::learn_sat>("learn-sat", plain),
    row<model::Game, model::solve_with_polyhedra>("polyhedra", plain, only_by_name),
    row<model::Game, model::smt_fixpoint, Sets::whole>(
        "smt-fixpoint", {.head_start = 0.3, .share = Share::own_core}, needs_fixpoint),
    row<model::Game, model::solve_explicitly>("explicit", often_instant, needs_countable_states),
    via_circuit_row<circuit::solve_with_bdds>("bdd", often_instant),
    via_words_row<words::learn_window>("learn-window", needs_words),
    row<model::Game, model::smt_invariant>("smt-invariant", plain, needs_targets),
    row<model::Game, model::smt_unroll>("smt-unroll", plain, needs_targets),
    via_circuit_row<circuit::solve_with_sat>("sat", plain),
    via_words_row<words::learn_guided>("learn-guided", needs_words),
    via_words_row<words::unroll_attractor, Sets::whole>("automata", only_by_name),
    via_words_row<words::learn_rpni>("learn-rpni", only_by_name),
    via_words_row<words::learn_sat>("learn-sat", only_by_name),
    circuit_row<circuit::solve_with_bdds>("bdd",
                                          {.head_start = 0.15, .share = Share::most_while_progressing}),
    circuit_row<circuit::solve_with_sat>("sat", often_instant),
    circuit_row<circuit::solve_explicitly>("explicit", plain, only_by_name),
};

}  // namespace

std::span<const Engine> engine_table() { return table; }

}  // namespace haven::portfolio
