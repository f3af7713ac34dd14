#include "portfolio/regions.hpp"

#include "base/log.hpp"
#include "graph/engines/bounds.hpp"
#include "model/codec.hpp"
#include "model/engines/polyhedra/fixpoint.hpp"
#include "model/priorities.hpp"
#include "model/proof/checker.hpp"
#include "model/state_space.hpp"
#include "portfolio/portfolio.hpp"
#include "portfolio/proof.hpp"
#include "terms/evaluate.hpp"

namespace haven::portfolio {
namespace {

/// For one of the ways to find regions. Graphviz has to fit within the limit too.
double seconds_for_regions(const Budget& budget) {
  constexpr double most_seconds = 10;
  constexpr double share_of_limit = 0.4;
  return std::min(most_seconds, share_of_limit * budget.seconds_left());
}

model::Cases cases_in(const model::Game& game, std::string_view certificate, Budget& budget) {
  TextStream stream(open_memory(certificate), "<certificate>");
  const Source source(stream, CertificateReader::max_megabytes, budget);
  return read_cases(game, CertificateReader(source, budget), budget);
}

/// Runs until the fixpoint has closed or has had its time.
Result solve_regions(const model::Game& game, Budget& budget, Statistics& stats) {
  constexpr double share_of_limit = 0.03;  // The check takes much longer.
  const double seconds = share_of_limit * budget.seconds_left();
  require_bounded_priorities(game);
  const auto graph = model::polyhedral::ControlGraph::of(game, {}, budget);
  model::polyhedral::Fixpoint fixpoint(*graph, stats);
  bool is_complete = false;
  for (const auto start = Clock::now(); !is_complete && seconds_since(start) < seconds;)
    is_complete = !fixpoint.advance();
  model::Cases cases = {{{}, fixpoint.certificate(fixpoint.grower(), true)}};
  if (is_complete) cases.push_back({{}, fixpoint.certificate(graph::opponent(fixpoint.grower()), true)});
  Result result;
  result.certificate = write_certificate(game, cases);
  for (const model::Case& one : cases_in(game, result.certificate, budget)) {
    model::Game claim = game;
    claim.initial = game.domain & claimed_set(one.certificate.proof);
    if (solvers::Smt(game.variables.size(), budget).find(claim.initial))
      require_no_flaw(find_flaw(claim, one.certificate, budget));
  }
  result.checked = true;
  return result;
}

void add_set(const model::Certificate& certificate, model::Regions& regions) {
  terms::Term& set = regions.sets.at(static_cast<std::size_t>(certificate.winner));
  set = set | claimed_set(certificate.proof);
}

/// Solves the game, and takes from the proof all that it has of the plane. Before that, `on_answer` gets an
/// initial state that the winner wins, or else any.
void add_by_solving(const AnyGame& any, const Options& options, const model::Plane& plane,
                    model::Regions& regions, const std::function<void(terms::Values)>& on_answer,
                    Budget& budget) {
  const auto& game = std::get<model::Game>(any);
  const Result answer = run({&any, options, Purpose::strategy});
  const auto start = solvers::Smt(game.variables.size(), budget).find(game.initial);
  if (answer.certificate.empty() || !start) return on_answer(start.value_or(terms::Values()));
  const AnyProof proof = read_back(any, answer.certificate, budget);
  const auto* certificate = std::get_if<model::Certificate>(&proof);
  const bool has_set =
      certificate != nullptr && !std::holds_alternative<model::StateList>(certificate->proof);
  if (has_set) {
    add_set(*certificate, regions);
    if (answer.whole_region.value_or(false))
      regions.sets.at(static_cast<std::size_t>(1 - certificate->winner)) = !claimed_set(certificate->proof);
  }
  const auto strategy = visit_proof<model::Strategy>(any, proof, [&](const auto& typed, const auto& found) {
    if constexpr (std::is_same_v<decltype(typed), const model::Game&>)
      return strategy_of(typed, found, budget);
    return model::Strategy();
  });
  on_answer(strategy.start);
  for (const terms::Values& state : has_set ? std::vector<terms::Values>() : plane.cells()) {
    if (strategy.covers(state)) regions.cells.emplace(state, strategy.winner);
  }
}

/// Where a fixpoint does not close, it is often because player 0 wins all that is left.
void add_rest(model::Game from_plane, Options options, const model::Plane& plane, model::Regions& regions,
              Budget& budget) {
  from_plane.initial = from_plane.initial & !regions.sets[0] & !regions.sets[1];
  options.limits.seconds = seconds_for_regions(budget) / 2;
  add_by_solving(
      std::move(from_plane), options, plane, regions, [](const terms::Values& /*start*/) {}, budget);
}

void add_by_fixpoint(const model::Game& from_plane, Options options, model::Regions& regions,
                     Budget& budget) {
  options.limits.seconds = seconds_for_regions(budget);
  const AnyGame any = from_plane;
  const Result result = run({&any, options, Purpose::regions});
  if (result.certificate.empty()) return;
  for (const model::Case& one : cases_in(from_plane, result.certificate, budget))
    add_set(one.certificate, regions);
}

/// Adds the initial states from which `winner` wins without leaving the part, once the checker agrees.
void add_cells_of(graph::Player winner, const model::Game& game, const graph::Explorer& explorer,
                  const graph::FinitePart& part, model::Regions& regions, Budget& budget) {
  const graph::Solution solution = solve_with_frontier_for(graph::opponent(winner), part, budget);
  std::vector<graph::Vertex> starts = part.initial;
  std::erase_if(starts, [&](graph::Vertex vertex) { return solution.winner(vertex) != winner; });
  if (starts.empty()) return;
  const graph::Vertices visited = reachable_under_strategy(part.arena, solution, starts);
  graph::Vertices index_of(part.arena.size(), graph::no_vertex);
  model::StateList list;
  for (const graph::Vertex vertex : visited)
    index_of[vertex] = list.states.insert(explorer.key(vertex)).number;
  for (const graph::Vertex vertex : visited) {
    list.moves.push_back(part.arena.owner(vertex) == winner ? index_of[solution.moves[vertex]]
                                                            : graph::no_vertex);
  }
  const auto codec = make_codec(game);
  model::Game claim = game;
  claim.initial = only(game, codec->decode(list.states[0]));
  require_no_flaw(find_flaw(claim, model::Certificate{winner, std::move(list)}, budget));
  for (const graph::Vertex vertex : starts)
    regions.cells.emplace(codec->decode(explorer.key(vertex)), winner);
}

void add_by_listing(const model::Game& from_plane, model::Regions& regions, Budget& outer) {
  const std::size_t most_states = is_finite(from_plane) ? 3'000'000 : 200'000;
  const double seconds = seconds_for_regions(outer);
  Budget budget = outer.turn(seconds);
  try {
    const auto space = make_space(from_plane, budget);
    graph::Explorer explorer(*space, budget.vertices().value_or(most_states), budget);
    const auto start = Clock::now();
    while (explorer.explore(explorer.size() + 1000) && seconds_since(start) < seconds / 4) {
    }
    const graph::FinitePart part = explorer.take_part();
    for (const graph::Player winner : {0, 1})
      add_cells_of(winner, from_plane, explorer, part, regions, budget);
  } catch (const Stopped& stop) {
    if (stop.limit() != Limit::turn) throw;
  } catch (const GaveUp& reason) {
    log_step(outer, "listing states adds nothing to the picture: {}", reason.what());
  }
}

}  // namespace

model::Regions find_regions(const AnyGame& game, Options options, model::Plane& plane, Budget& budget) {
  options.certificate = true;
  options.explain = false;
  options.controller = false;
  options.limits.seconds = seconds_for_regions(budget);
  model::Regions regions;
  const auto settle = [&](terms::Values start) { plane.settle(std::move(start), regions.sets[0], budget); };
  add_by_solving(game, options, plane, regions, settle, budget);
  options.warn = nullptr;  // The user has not written the games that follow.
  model::Game from_plane = std::get<model::Game>(game);
  from_plane.initial = plane.states();
  from_plane.reduction = nullptr;
  from_plane.against_assumptions = nullptr;
  const std::vector<terms::Values> cells = plane.cells();
  const auto is_open = [&] {
    if (plane.is_continuous()) {
      return solvers::Smt(from_plane.variables.size(), budget)
          .find(from_plane.initial & !regions.sets[0] & !regions.sets[1])
          .has_value();
    }
    return std::ranges::any_of(cells, [&](const terms::Values& state) {
      budget.poll(256);
      return !winner_on_arrival(from_plane, state) && !regions.winner_at(state);
    });
  };
  const bool lists_first = is_finite(from_plane) && !has_reals(from_plane);
  if (lists_first && is_open()) add_by_listing(from_plane, regions, budget);
  if (is_open()) add_by_fixpoint(from_plane, options, regions, budget);
  if (!lists_first && is_open()) add_rest(from_plane, options, plane, regions, budget);
  if (!lists_first && !has_reals(from_plane) && is_open()) add_by_listing(from_plane, regions, budget);
  return regions;
}

Member regions_member(const Task& task) {
  return {"polyhedra", [&game = std::get<model::Game>(*task.game)](Budget& budget, Statistics& stats) {
            return solve_regions(game, budget, stats);
          }};
}

}  // namespace haven::portfolio
