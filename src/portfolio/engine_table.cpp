#include "portfolio/engine_table.hpp"

#include <array>

#include "circuit/engines/engines.hpp"
#include "graph/engines/engines.hpp"
#include "model/engines/engines.hpp"
#include "model/engines/fixpoint.hpp"
#include "model/engines/polyhedra/engine.hpp"
#include "model/state_count.hpp"
#include "translate/variable_order.hpp"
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

Objection needs_bits(const AnyGame& game) { return translate::obstacle_to_bits(std::get<model::Game>(game)); }

Objection needs_circuit(const AnyGame& game) {
  return translate::obstacle_to_circuit(std::get<model::Game>(game));
}

Objection needs_words(const AnyGame& game) {
  if (auto obstacle = translate::obstacle_to_words(std::get<model::Game>(game))) return obstacle;
  return needs_circuit(game) ? Objection() : "a finite model is better off as a circuit";
}

using Allot = Allotment (*)(const AnyGame&);

Allotment plain(const AnyGame& /*game*/) { return {}; }
Allotment often_instant(const AnyGame& /*game*/) { return {.is_often_instant = true}; }
Allotment in_process(const AnyGame& /*game*/) { return {.stays_in_process = true}; }
Allotment most_while_progressing(const AnyGame& /*game*/) {
  return {.head_start = 0.15, .share = Share::most_while_progressing};
}

/// Most games that the likeliest engine decides at all, it decides within this time.
constexpr double usual_head_start = 0.4;
/// The second likeliest gets this many turns for each of the others'.
constexpr double second_weight = 8;

std::optional<double> state_count_of(const AnyGame& game) { return state_count(std::get<model::Game>(game)); }

constexpr double modest_count = 5e7;

/// Few engines take parity, and of them only `bdd` copes with very many states.
bool is_huge_parity_game(const AnyGame& game) {
  return std::get<model::Game>(game).goal == model::Goal::parity && state_count_of(game) > modest_count &&
         !needs_bits(game);
}

/// Listing a modest number of states is sure to end soon, so it gets the time that it should take. Of very
/// many states, often few can be reached, and as often `bdd` is better.
Allotment first_if_finite(const AnyGame& game) {
  constexpr double short_head_start = 0.12;
  constexpr double seconds_per_state = 1e-7;
  const auto count = state_count_of(game);
  if (!count) return {.is_often_instant = true, .weight = second_weight};
  if (is_huge_parity_game(game)) {
    return {.is_often_instant = true, .head_start = short_head_start, .weight = second_weight};
  }
  return {true, short_head_start + (*count <= modest_count ? *count * seconds_per_state : 0),
          Share::own_core};
}

Allotment second_if_finite(const AnyGame& game) {
  if (is_huge_parity_game(game)) return {true, usual_head_start, Share::own_core};
  return {.is_often_instant = true, .weight = second_weight};
}

Allotment first_if_infinite(const AnyGame& game) {
  if (state_count_of(game)) return {.is_often_instant = true, .weight = 2};
  return {true, usual_head_start, Share::own_core};
}

Allotment second_if_infinite(const AnyGame& game) {
  return {.weight = state_count_of(game) ? 1 : second_weight};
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
constexpr Engine row(std::string_view name, Allot allotment,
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
constexpr Engine circuit_row(std::string_view name, Allot allotment,
                             Objection (*objection)(const AnyGame&) = no_objection) {
  const auto run = [](const Task& task, Budget& budget, Statistics& stats) {
    return Answer{solve(std::get<circuit::Game>(*task.game), evidence_for(task), budget, stats)};
  };
  return {name, circuit::Game::kind, allotment, objection, run};
}

template <auto solve>
Answer solve_via_circuit(const Task& task, Budget& budget, Statistics& stats) {
  const auto& game = std::get<model::Game>(*task.game);
  translate::ViaCircuit answer = {translate::to_circuit(game, budget), {}};
  answer.certificate = solve(answer.translation.game, evidence_for(task), budget, stats);
  answer.winner = counterpart(game, answer.certificate.winner);
  return Answer{std::move(answer)};
}

constexpr Engine bdd_row() {
  const auto run = [](const Task& task, Budget& budget, Statistics& stats) {
    const auto& game = std::get<model::Game>(*task.game);
    if (game.goal != model::Goal::parity)
      return solve_via_circuit<circuit::solve_with_bdds>(task, budget, stats);
    translate::ParityCircuit translation = translate::to_parity_circuit(game, budget);
    auto certificate =
        solve_parity_with_bdds(translation.game, order_of_leaves(game, translation.fields, budget),
                               evidence_for(task), budget, stats);
    return Answer{translate::ViaParityCircuit{std::move(translation), std::move(certificate)}};
  };
  return {"bdd", model::Game::kind, second_if_finite, needs_bits, run};
}

template <auto solve, Sets sets = Sets::partial>
constexpr Engine via_words_row(std::string_view name, Allot allotment,
                               Objection (*objection)(const AnyGame&)) {
  const auto run = [](const Task& task, Budget& budget, Statistics& stats) {
    const auto& game = std::get<model::Game>(*task.game);
    translate::ViaWords answer(game, budget);
    answer.certificate = solve(answer.game, budget, stats);
    answer.winner = counterpart(game, winner_of(answer.certificate));
    const bool is_whole = sets == Sets::whole && is_set_to_stay_in(answer.certificate);
    return Answer{std::move(answer), is_whole};
  };
  return {name, model::Game::kind, allotment, objection, run};
}

constexpr Engine polyhedra_row() {
  const auto run = [](const Task& task, Budget& budget, Statistics& stats) {
    auto [certificate, is_whole] = solve_with_polyhedra(std::get<model::Game>(*task.game), budget, stats);
    return Answer{std::move(certificate), is_whole};
  };
  return {"polyhedra", model::Game::kind, first_if_infinite, no_objection, run};
}

constexpr Engine with(Merit merit, Engine engine) {
  engine.merit = merit;
  return engine;
}

/// Of engines with an equal claim to the CPU, the earlier here goes first.
constexpr std::array table = {
    row<graph::Game, graph::solve_explicitly, Sets::whole>("explicit", in_process),
    row<words::Game, words::learn_guided>("learn-guided", often_instant),
    row<words::Game, words::learn_window>("learn-window", often_instant),
    row<words::Game, words::unroll_attractor, Sets::whole>("automata", often_instant),
    row<words::Game, words::learn_rpni>("learn-rpni", often_instant),
    row<words::Game, words::solve_explicitly>("explicit", plain),
    row<words::Game, words::learn_sat>("learn-sat", plain),
    row<words::Game, words::prove_by_ranking>("ranking", plain),

    with(Merit::large_sets, row<model::Game, model::smt_fixpoint, Sets::whole>(
                                "smt-fixpoint", second_if_infinite, needs_fixpoint)),
    with(Merit::quick_start,
         row<model::Game, model::solve_explicitly>("explicit", first_if_finite, needs_countable_states)),
    with(Merit::large_sets, bdd_row()),
    with(Merit::large_sets_soon, polyhedra_row()),
    via_words_row<words::learn_window>("learn-window", second_if_infinite, needs_words),
    row<model::Game, model::smt_invariant>("smt-invariant", plain, needs_targets),
    row<model::Game, model::smt_unroll>("smt-unroll", plain, needs_targets),
    Engine{"sat", model::Game::kind, plain, needs_circuit, solve_via_circuit<circuit::solve_with_sat>},
    via_words_row<words::learn_guided>("learn-guided", plain, needs_words),
    via_words_row<words::unroll_attractor, Sets::whole>("automata", plain, only_by_name),
    via_words_row<words::learn_rpni>("learn-rpni", plain, only_by_name),
    via_words_row<words::learn_sat>("learn-sat", plain, only_by_name),
    circuit_row<circuit::solve_with_bdds>("bdd", most_while_progressing),
    circuit_row<circuit::solve_with_sat>("sat", often_instant),
    circuit_row<circuit::solve_explicitly>("explicit", plain, only_by_name),
};

}  // namespace

std::span<const Engine> engine_table() { return table; }

}  // namespace haven::portfolio
