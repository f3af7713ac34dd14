#pragma once

#include "circuit/engines/engines.hpp"
#include "circuit/formats/aiger.hpp"
#include "circuit/proof/checker.hpp"
#include "circuit/strategy/explain.hpp"
#include "graph/engines/engines.hpp"
#include "graph/proof/checker.hpp"
#include "graph/strategy/explain.hpp"
#include "haven/haven.hpp"
#include "model/engines/engines.hpp"
#include "model/proof/checker.hpp"
#include "model/strategy/explain.hpp"
#include "portfolio/graph_details.hpp"
#include "translate/via_circuit.hpp"
#include "translate/via_words.hpp"
#include "words/engines/engines.hpp"
#include "words/proof/checker.hpp"
#include "words/strategy/explain.hpp"

namespace haven::portfolio {

/// The one way from an engine's certificate to a verdict. Throws GaveUp if the checker rejects it.
template <class KindOfGame, class Certificate>
Result conclude(const KindOfGame& game, const Certificate& certificate, const Options& options,
                Budget& budget) {
  budget.extend_turn();
  if (const auto flaw = options.check ? find_flaw(game, certificate, budget) : std::nullopt) {
    throw GaveUp("its certificate failed the check, which is a fault in haven: " + *flaw);
  }
  Result result;
  result.winner = winner_of(certificate);
  result.checked = options.check;
  if (options.explain) result.explanation = explain(game, certificate, budget);
  if (options.certificate) result.certificate = write_certificate(game, certificate);
  if (options.validate) {
    constexpr std::size_t default_vertices = 100'000;
    result.validation = validate(game, certificate, budget.vertices().value_or(default_vertices), budget);
  }
  if constexpr (std::is_same_v<KindOfGame, graph::Game>)
    add_graph_details(game, certificate, options, budget, result);
  if constexpr (std::is_same_v<KindOfGame, words::Game>)
    result.stats["game_size"] = static_cast<std::int64_t>(game_size(game));
  if constexpr (std::is_same_v<KindOfGame, circuit::Game>) {
    if (options.controller && result.winner == 0) {
      const circuit::AigerFile solution =
          with_controller(*game.file, certificate.logic, certificate.controls);
      result.controller = write_aiger(solution);
      result.stats["controller_gates"] =
          static_cast<std::int64_t>(solution.gates.size() - game.file->gates.size());
    }
  }
  return result;
}

}  // namespace haven::portfolio
