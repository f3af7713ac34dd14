#include "haven/export.hpp"

#include "api/prove.hpp"
#include "base/identifiers.hpp"
#include "circuit/strategy/c_header.hpp"
#include "graph/strategy/c_header.hpp"
#include "model/strategy/c_header.hpp"
#include "translate/c_header.hpp"
#include "words/strategy/c_header.hpp"

namespace haven {
namespace {

/// A shield is the better the more it allows, so on a model the engines that give formulas get the first try.
portfolio::AnyProof prove_widely(const Game& game, Options options) {
  constexpr double first_try_seconds = 3;
  const auto* model = std::get_if<model::Game>(&api::GameAccess::unwrap(game));
  options.controller = game.kind() == circuit::Game::kind;
  if (model != nullptr) require_exportable(*model);
  if (model == nullptr || options.engine != "auto") return api::prove(game, options);
  const auto start = Clock::now();
  for (const char* engine : {"smt-fixpoint", "bdd"}) {
    Options first_try = options;
    first_try.engine = engine;
    first_try.limits.seconds =
        std::min(first_try_seconds, options.limits.seconds.value_or(3 * first_try_seconds) / 3);
    try {
      return api::prove(game, first_try);
    } catch (const LimitReached&) {
      continue;
    }
  }
  if (options.limits.seconds) *options.limits.seconds -= seconds_since(start);
  return api::prove(game, options);
}

}  // namespace

std::optional<std::string> export_c(const Game& game, const Options& options, const std::string& prefix) {
  if (Identifiers().make(prefix) != prefix) {
    throw InputError("--prefix takes a letter, and then letters, digits and _");
  }
  using Header = std::optional<std::string>;
  const auto write = [&](const auto& typed, const auto& proof) {
    return winner_of(proof) == 0 ? Header(to_c(typed, proof, prefix)) : std::nullopt;
  };
  return api::publicly([&] {
    return portfolio::visit_proof<Header>(api::GameAccess::unwrap(game), prove_widely(game, options), write);
  });
}

}  // namespace haven
