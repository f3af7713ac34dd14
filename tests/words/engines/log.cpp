#include "support/files.hpp"
#include "support/test.hpp"

namespace haven::test {

TEST_CASE("the engines for words log their iterations and guesses at the detailed level") {
  const Game game = load(project_file("encodings/scale.hv"));
  const auto log_of = [&](const std::string& engine, int verbosity) {
    std::string lines;
    Options options;
    options.engine = engine;
    options.limits.log = {verbosity, [&](const std::string& line) { lines += line + "\n"; }};
    CHECK(solve(game, options).winner == 0);
    return lines;
  };
  CHECK_THAT(log_of("learn-sat", 2), contains("conjecture 1, with 1 state: positive counterexample 's l'") &&
                                         contains("automaton with 6 states") &&
                                         contains("6 states: it wins"));
  CHECK_THAT(log_of("learn-rpni", 2), contains("universal counterexample"));
  CHECK_THAT(log_of("learn-guided", 2), contains("rounds of the attractor"));
  CHECK_THAT(log_of("learn-window", 2), contains("up to length 2") && contains("contains a winning set"));
  CHECK_THAT(log_of("automata", 2), contains("round 2: "));
  CHECK_THAT(log_of("learn-sat", 1), !contains("conjecture"));
}

}  // namespace haven::test
