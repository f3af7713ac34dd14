#include <algorithm>

#include "api/loaded_game.hpp"
#include "portfolio/engine_table.hpp"
#include "portfolio/portfolio.hpp"
#include "portfolio/sizes.hpp"

namespace haven {

Result solve(const Game& game, const Options& options) {
  return portfolio::run(api::GameAccess::task_for(game, options, portfolio::Purpose::verdict));
}

std::vector<std::string> engines() {
  std::vector<std::string> names = {"auto"};
  for (const portfolio::Engine& engine : portfolio::engine_table()) {
    if (std::ranges::find(names, engine.name) == names.end()) names.emplace_back(engine.name);
  }
  names.emplace_back(portfolio::sizes_engine);
  return names;
}

std::string_view version() { return HAVEN_VERSION; }

}  // namespace haven
