#include <fmt/core.h>

#include <algorithm>

#include "base/text.hpp"
#include "portfolio/engine_table.hpp"
#include "portfolio/family.hpp"
#include "portfolio/graph_details.hpp"
#include "portfolio/race.hpp"

namespace haven {
namespace {

using driver::Engine;

[[noreturn]] void refuse_engine(const std::string& name, std::string_view kind) {
  std::vector<std::string> fitting = {"auto"};
  for (const Engine& engine : driver::engine_table()) {
    if (engine.kind == kind) fitting.emplace_back(engine.name);
  }
  const std::string hint = did_you_mean(name, fitting);
  throw InputError(fmt::format("there is no engine {} for games of the kind '{}'; {}", quote(name), kind,
                               hint.empty() ? "choose one of: " + join(fitting) : hint));
}

Result run_engines(const Game& game, const Options& options) {
  Options racing = options;
  std::vector<driver::Entrant> entrants;
  for (const Engine& engine : driver::engine_table()) {
    if (engine.kind != game.kind()) continue;
    if (options.engine == "auto" ? !engine.suits(driver::GameAccess::unwrap(game))
                                 : options.engine != engine.name) {
      continue;
    }
    const auto run = [&](Budget& budget, Statistics& stats) {
      return engine.run(driver::GameAccess::unwrap(game), options, budget, stats);
    };
    if (engine.role == driver::Role::resident) racing.fork = false;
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
  driver::require_fitting_details(driver::GameAccess::unwrap(game), options);
  const model::Game* family = driver::as_family(driver::GameAccess::unwrap(game));
  Result result = family != nullptr ? driver::solve_family(*family, options) : run_engines(game, options);
  result.kind = game.kind();
  result.seconds = seconds_since(start);
  return result;
}

std::vector<std::string> engines() {
  std::vector<std::string> names = {"auto"};
  for (const Engine& engine : driver::engine_table()) {
    if (std::ranges::find(names, engine.name) == names.end()) names.emplace_back(engine.name);
  }
  return names;
}

std::string_view version() { return HAVEN_VERSION; }

}  // namespace haven
