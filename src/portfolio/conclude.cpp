#include "portfolio/conclude.hpp"

#include "base/log.hpp"
#include "circuit/engines/engines.hpp"
#include "circuit/formats/aiger.hpp"
#include "circuit/proof/checker.hpp"
#include "circuit/strategy/explain.hpp"
#include "graph/engines/engines.hpp"
#include "graph/proof/checker.hpp"
#include "graph/strategy/explain.hpp"
#include "model/engines/engines.hpp"
#include "model/proof/checker.hpp"
#include "model/strategy/explain.hpp"
#include "model/strategy/idle_warning.hpp"
#include "portfolio/graph_details.hpp"
#include "words/engines/engines.hpp"
#include "words/proof/checker.hpp"
#include "words/strategy/explain.hpp"

namespace haven::portfolio {
namespace {

/// Past this many vertices, writing and reading a proof on a graph would take longer than finding it. Such a
/// proof is checked as it stands, unless its text is going to be used.
bool is_checked_directly(const Task& task, const AnyProof& proof) {
  constexpr std::size_t many_vertices = 1000;
  if (const auto* graph = std::get_if<graph::Game>(task.game)) {
    return graph->arena.size() > many_vertices && task.purpose == Purpose::verdict;
  }
  const auto* certificate = std::get_if<model::Certificate>(&proof);
  const auto* list = certificate != nullptr ? std::get_if<model::StateList>(&certificate->proof) : nullptr;
  return list != nullptr && list->states.size() > many_vertices && !task.options.certificate;
}

/// Whether the explanation shows a set of states that the winner wins, and not a play or a count.
bool shows_region(const model::Certificate& certificate) {
  return std::holds_alternative<model::Invariant>(certificate.proof) ||
         (certificate.winner == 0 && !std::holds_alternative<model::StateList>(certificate.proof));
}
bool shows_region(const words::Certificate& certificate) {
  return std::holds_alternative<words::WinningSet>(certificate);
}
bool shows_region(const translate::ViaWords& answer) { return shows_region(answer.certificate); }
bool shows_region(const translate::ViaCircuit& answer) { return answer.certificate.winner == 0; }
bool shows_region(const translate::ViaParityCircuit& answer) { return winner_of(answer) == 0; }

template <class Proof>
void add_extent(const Proof& proof, bool is_whole_region, const Options& options, Result& result) {
  result.whole_region = is_whole_region;
  const bool is_everywhere = result.explanation.find(model::from_everywhere) != std::string::npos;
  if (!options.explain || !shows_region(proof) || is_everywhere) return;
  const bool is_hers = result.winner == 0;
  result.explanation +=
      is_whole_region ? fmt::format("That is {} whole winning region.\n", is_hers ? "her" : "his")
                      : fmt::format("That is part of {} winning region: {} may win from elsewhere too.\n",
                                    is_hers ? "her" : "his", is_hers ? "she" : "he");
}

template <class Proof>
void warn_of_hollow_win(const model::Game& game, const Proof& proof, Budget& budget, Result& result) {
  std::optional<std::string> warning;
  if (ranges_can_stop_player1(game))
    warning = range_warning(game, proved_states(game, proof, budget), budget);
  if (!warning) warning = idle_warning(game, budget);
  if (warning) result.warnings.push_back(std::move(*warning));
}

void add_controller(const circuit::Game& game, const circuit::Certificate& certificate, Result& result) {
  const circuit::AigerFile solution = with_controller(*game.file, certificate.logic, certificate.controls);
  result.controller = write_aiger(solution);
  result.stats["controller_gates"] =
      static_cast<std::int64_t>(solution.gates.size() - game.file->gates.size());
}

template <class KindOfGame, class Proof>
Result report_on(const KindOfGame& game, const Proof& proof, bool is_whole_region, const Options& options,
                 Budget& budget) {
  Result result;
  result.winner = winner_of(proof);
  result.checked = options.check;
  if (options.explain) result.explanation = explain(game, proof, budget);
  if (options.validate) {
    result.validation = validate(game, proof, budget.vertices().value_or(default_validated_vertices), budget);
  }
  if constexpr (std::is_same_v<KindOfGame, graph::Game>) {
    add_graph_details(game, proof, options, budget, result);
  } else if constexpr (std::is_same_v<KindOfGame, words::Game>) {
    result.stats["game_size"] = static_cast<std::int64_t>(game_size(game));
    add_extent(proof, is_whole_region, options, result);
  } else if constexpr (std::is_same_v<KindOfGame, circuit::Game>) {
    if (options.controller && result.winner == 0) add_controller(game, proof, result);
  } else {
    add_extent(proof, is_whole_region, options, result);
    if (result.winner == 0) warn_of_hollow_win(game, proof, budget, result);
  }
  return result;
}

}  // namespace

Result conclude(const Task& task, Answer answer, Budget& budget) {
  const Options& options = task.options;
  budget.extend_turn();
  const auto start = Clock::now();
  const bool is_read_back = options.check && !is_checked_directly(task, answer.proof);
  std::string text;
  if (is_read_back || options.certificate) {
    text = visit_proof<std::string>(*task.game, answer.proof, [](const auto& game, const auto& proof) {
      return write_certificate(game, proof);
    });
  }
  if (is_read_back) answer.proof = read_back(*task.game, text, budget);
  auto result = visit_proof<Result>(*task.game, answer.proof, [&](const auto& game, const auto& proof) {
    if (options.check) {
      require_no_flaw(find_flaw(game, proof, budget));
      log_step(budget, "checked {} in {:.3f} s",
               is_read_back ? fmt::format("{} bytes of certificate", text.size()) : "the proof",
               seconds_since(start));
    }
    return report_on(game, proof, answer.is_whole_region, options, budget);
  });
  if (options.certificate) result.certificate = std::move(text);
  return result;
}

}  // namespace haven::portfolio
