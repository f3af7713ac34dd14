// No bytes are a valid certificate for a game's loser. The first byte picks the game. With HAVEN_SEEDS set to
// a directory, it first writes a true certificate for each game there.
#include <cstdint>
#include <cstdlib>
#include <fstream>

#include "haven/haven.hpp"
#include "solvers/smt.hpp"

namespace {

struct Solved {
  haven::Game game;
  std::optional<int> winner;
};

std::vector<Solved> solve_games() {
  struct Recipe {
    std::string file;
    std::string engine;
    haven::Parameters parameters = {};
  };
  const std::vector<Recipe> recipes = {{"encodings/attractor.hv", "explicit"},
                                       {"encodings/objectives/muller.hv", "explicit"},
                                       {"fuzz/seeds/pgsolver/small.pg", "explicit"},
                                       {"encodings/scale.hv", "learn-guided", {{"N", "3"}}},
                                       {"encodings/scale.hv", "automata", {{"N", "1"}}},
                                       {"encodings/water-tank.hv", "smt-fixpoint"},
                                       {"encodings/slow-leak.hv", "smt-fixpoint"},
                                       {"encodings/water-tank.hv", "auto", {{"CAPACITY", "free"}}},
                                       {"encodings/arbiter.hv", "explicit", {{"N", "2"}}},
                                       {"encodings/arbiter.hv", "bdd", {{"N", "2"}}},
                                       {"encodings/nim.hv", "learn-window", {{"HEAPS", "2"}}},
                                       {"fuzz/seeds/aiger/won.aag", "bdd"},
                                       {"fuzz/seeds/aiger/lost.aig", "sat"},
                                       {"fuzz/seeds/issy/small.issy", "auto"},
                                       {"tests/stored/clients.hv", "bdd"},
                                       {"tests/stored/errands.hv", "polyhedra"},
                                       {"tests/stored/heap.hv", "polyhedra"},
                                       {"tests/stored/pile.hv", "ranking"},
                                       {"tests/stored/tug.hv", "polyhedra"},
                                       {"tests/stored/week.hv", "polyhedra"},
                                       {"tests/stored/lamps.hv", "sizes"},
                                       {"tests/stored/ring.hv", "sizes"}};
  std::vector<Solved> games;
  for (const Recipe& recipe : recipes) {
    haven::Options options;
    options.engine = recipe.engine;
    options.certificate = true;
    const haven::Game game = haven::load(HAVEN_ROOT "/" + recipe.file, recipe.parameters);
    const haven::Result result = haven::solve(game, options);
    if (const char* seeds = std::getenv("HAVEN_SEEDS")) {
      std::ofstream(seeds + ("/" + std::to_string(games.size())))
          << static_cast<char>(games.size()) << result.certificate;
    }
    games.push_back({game, result.winner});
  }
  return games;
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const haven::solvers::SmtSession shared_for_speed;
  static const std::vector<Solved> games = solve_games();
  if (size == 0) return 0;
  const auto& [game, winner] = games[data[0] % games.size()];
  try {
    const haven::CheckResult result =
        haven::check(game, std::string(data + 1, data + size), {.seconds = 0.5, .megabytes = 1 << 20});
    if (result.valid && winner && result.winner != winner) std::abort();
  } catch (const haven::InputError&) {
    return 0;
  } catch (const haven::LimitReached&) {
    return 0;
  }
  return 0;
}
