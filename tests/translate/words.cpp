#include "solvers/smt.hpp"
#include "support/files.hpp"
#include "support/model_games.hpp"
#include "support/terms.hpp"
#include "terms/evaluate.hpp"
#include "translate/presburger.hpp"

namespace haven::test {

TEST_CASE("automata for formulas accept the digits of their solutions") {
  const terms::Terms variables = {variable(0, terms::Sort::integer), variable(1, terms::Sort::integer),
                                  variable(2, terms::Sort::integer)};
  const terms::Term in_range =
      at_most(terms::constant(-9), variables[2]) & at_most(variables[2], terms::constant(9));
  for (unsigned seed = 0; seed < 150; ++seed) {
    Random random(seed);
    // Behind a disjunction, the range is not seen, and the variable needs a sign.
    const terms::Term formula =
        random_comparison(random, variables, 1) & random_comparison(random, variables, 1) &
        (seed % 2 == 0 ? in_range : in_range | equal(variables[2], terms::constant(10)));
    Budget budget;
    const automata::Dfa dfa =
        translate::automaton_of(formula, {variables[0], variables[1]}, {variables[2]}, 3, budget);
    for (unsigned point = 0; point < 64; ++point) {
      const unsigned x = point % 8;
      const unsigned y = point / 8;
      bool expected = false;
      for (int z = -9; z <= 10 && !expected; ++z) expected = holds(formula, {x, y, z});
      automata::Word word;
      for (unsigned bit = 0; ((x | y) >> bit) > 0; ++bit) {
        word.push_back(((x >> bit) % 2) + (2 * ((y >> bit) % 2)));
      }
      word.resize(word.size() + (seed % 3), 0);
      CAPTURE(seed, x, y);
      REQUIRE(dfa.accepts(word) == expected);
    }
  }
}

TEST_CASE("the word engines agree with enumeration on models") {
  const solvers::SmtSession shared_for_speed;
  int decided = 0;
  for (unsigned seed = 0; seed < 120; ++seed) {
    Random random(seed);
    const SolvedModel expected = seed % 2 == 0 ? random_model(random) : random_rpg(random);
    const Game game = parse(expected.text);
    Options options;
    options.engine = seed % 3 == 0 ? "learn-window" : "automata";
    options.certificate = options.validate = true;
    options.limits = {.seconds = 5, .vertices = 300};
    const Result result = solve(game, options);
    CAPTURE(seed, expected.text, result.reason);
    if (!result.winner) continue;
    ++decided;
    REQUIRE(result.winner == expected.winner);
    REQUIRE(result.validation.value().agrees);
    REQUIRE(check(game, result.certificate).valid);
  }
  CHECK(decided > 80);
}

TEST_CASE("Nim is won by a set that no linear formula gives") {
  const Game game = load(project_file("encodings/nim.hv"));
  const Result result = solve_with(game, "learn-window");
  CHECK(result.winner == 0);
  CHECK_THAT(result.certificate, contains(R"("via": "words")"));
  CHECK_THAT(result.explanation, contains("heap = [") && contains("filled = true"));
  CHECK(check(game, result.certificate).valid);
  std::string spoiled = read_file(project_file("encodings/nim.hv"));
  spoiled.replace(spoiled.find("tokens >= 0"), 11, "tokens >= 1");
  CHECK_THAT(check(parse(spoiled), result.certificate).flaw, contains("no move"));
  CHECK_THAT(solve_with(parse(spoiled), "automata").explanation, contains("player 1 plays fill(tokens = ["));
}

TEST_CASE("every word engine runs on a model, with negative numbers too") {
  const Game game = parse(
      "var x: int\ninit x == -1\nsafe x != 0\nplayer0 rest {}\nplayer1 jump(by: int) when by % 2 == 0 { x += "
      "by }");
  for (const std::string engine : {"automata", "learn-sat", "learn-rpni", "learn-guided", "learn-window"}) {
    CAPTURE(engine);
    CHECK(solve_with(game, engine).winner == 0);
  }
  CHECK_THAT(solve_with(load(project_file("encodings/water-tank.hv")), "automata").reason,
             contains("real numbers"));
}

}  // namespace haven::test
