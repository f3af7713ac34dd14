#include <fmt/core.h>

#include <algorithm>

#include "api/loaded_game.hpp"
#include "base/text.hpp"
#include "portfolio/engine_table.hpp"
#include "portfolio/family.hpp"
#include "portfolio/graph_details.hpp"
#include "portfolio/race.hpp"

namespace haven {
namespace {

using portfolio::Engine;

[[noreturn]] void refuse_engine(const std::string& name, std::string_view kind) {
  std::vector<std::string> fitting = {"auto"};
  for (const Engine& engine : portfolio::engine_table()) {
    if (engine.kind == kind) fitting.emplace_back(engine.name);
  }
  const std::string hint = did_you_mean(name, fitting);
  throw InputError(fmt::format("there is no engine {} for games of the kind '{}'; {}", quote(name), kind,
                               hint.empty() ? "choose one of: " + join(fitting) : hint));
}

Result run_engines(const Game& game, const Options& options) {
  Options racing = options;
  std::vector<portfolio::Entrant> entrants;
  for (const Engine& engine : portfolio::engine_table()) {
    if (engine.kind != game.kind()) continue;
    if (options.engine == "auto" ? !engine.suits(api::GameAccess::unwrap(game))
                                 : options.engine != engine.name) {
      continue;
    }
    const auto run = [&](Budget& budget, Statistics& stats) {
      return engine.run(api::GameAccess::unwrap(game), options, budget, stats);
    };
    if (engine.role == portfolio::Role::resident) racing.fork = false;
    entrants.push_back({std::string(engine.name), run, engine.role});
  }
  if (entrants.empty()) refuse_engine(options.engine, game.kind());
  Result result = race(std::move(entrants), racing);

  if (!result.winner) result.engine = options.engine;
  return result;
}

}  // namespace

Result solve(const Game& game, const Options& options) {
  const auto start = Clock::now();
  portfolio::require_fitting_details(api::GameAccess::unwrap(game), options);
  const model::Game* family = portfolio::as_family(api::GameAccess::unwrap(game));
  Result result = family != nullptr ? portfolio::solve_family(*family, options) : run_engines(game, options);
  result.kind = game.kind();
  result.seconds = seconds_since(start);
  return result;
}

std::vector<std::string> engines() {
  std::vector<std::string> names = {"auto"};
  for (const Engine& engine : portfolio::engine_table()) {
    if (std::ranges::find(names, engine.name) == names.end()) names.emplace_back(engine.name);
  }
  return names;
}

std::string_view version() { return HAVEN_VERSION; }

}  // namespace haven
