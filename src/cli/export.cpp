#include "base/identifiers.hpp"
#include "cli/console.hpp"
#include "portfolio/proof.hpp"
#include "export/header.hpp"

namespace haven::cli {
namespace {

/// A shield is the better the more it allows, so on a model the engines that give formulas get the first try.
driver::AnyProof prove_widely(const Game& game, Options options) {
  constexpr double first_try_seconds = 3;
  const auto* model = std::get_if<model::Game>(&driver::GameAccess::unwrap(game));
  options.fork = true;
  options.controller = game.kind() == circuit::Game::kind;
  if (model != nullptr) exporting::require_exportable(*model);
  if (model == nullptr || options.engine != "auto") return driver::prove(game, options);
  const auto start = Clock::now();
  for (const char* engine : {"smt-fixpoint", "bdd"}) {
    Options first_try = options;
    first_try.engine = engine;
    first_try.limits.seconds =
        std::min(first_try_seconds, options.limits.seconds.value_or(3 * first_try_seconds) / 3);
    try {
      return driver::prove(game, first_try);
    } catch (const LimitReached&) {
      continue;
    }
  }
  if (options.limits.seconds) *options.limits.seconds -= seconds_since(start);
  return driver::prove(game, options);
}

}  // namespace

Exit export_command(const ExportArguments& arguments) {
  if (Identifiers().make(arguments.prefix) != arguments.prefix) {
    throw InputError("--prefix takes a letter, and then letters, digits and _");
  }
  return produce(arguments.game, arguments.out_path, [&](const Game& game, const Limits& limits) {
    Options options = arguments.options;
    options.limits = limits;
    const auto write = [&](const auto& typed, const auto& proof) {
      if (winner_of(proof) == 0) return exporting::to_c(typed, proof, arguments.prefix);
      remark("haven: player 0 loses, so there is no strategy to write");
      return std::string();
    };
    return driver::publicly([&] {
      return driver::visit_proof<std::string>(driver::GameAccess::unwrap(game), prove_widely(game, options),
                                              write);
    });
  });
}

}  // namespace haven::cli
