#include "support/files.hpp"
#include "support/model_games.hpp"
#include "support/terms.hpp"
#include "terms/evaluate.hpp"
#include "translate/arithmetic.hpp"

namespace haven::test {

using terms::Number;
using terms::Term;

TEST_CASE("bit-blasted terms have the values of exact arithmetic") {
  const terms::Terms variables = {variable(0, terms::Sort::integer), variable(1, terms::Sort::integer)};
  for (unsigned seed = 0; seed < 1500; ++seed) {
    Random random(seed);
    const terms::Values lows = {static_cast<int>(random.below(20)) - 12,
                                static_cast<int>(random.below(5)) - 2};
    circuit::Aig aig(6);
    Budget budget;
    translate::Arithmetic arithmetic(aig, budget);
    arithmetic.define(variables[0], {{circuit::leaf(0), circuit::leaf(1), circuit::leaf(2)}, lows[0]});
    arithmetic.define(variables[1], {{circuit::leaf(3), circuit::leaf(4), circuit::leaf(5)}, lows[1]});
    const Term formula = random_comparison(random, variables, 2);
    const Term number = random_number(random, variables, 3, true);
    circuit::Signals outputs = arithmetic.bits(number, -3, 7);
    outputs.push_back(arithmetic.truth(formula));
    circuit::Simulator simulator(aig, outputs);
    for (unsigned point = 0; point < 64; ++point) {
      for (unsigned bit = 0; bit < 6; ++bit) simulator.set(bit, (point >> bit) % 2);
      simulator.run();
      const terms::Values values = {lows[0] + (point % 8), lows[1] + (point / 8)};
      const Number value = evaluate(number, values) + 3;
      circuit::Bits expected;
      for (unsigned bit = 0; bit < 7; ++bit) expected.push_back(mpz_tstbit(value.get_num_mpz_t(), bit) != 0);
      expected.push_back(holds(formula, values));
      if (simulator.values(outputs) != expected) FAIL("seed " << seed << ", point " << point);
    }
  }
  SUCCEED();
}

TEST_CASE("the circuit engines agree with enumeration on models") {
  for (unsigned seed = 0; seed < 300; ++seed) {
    Random random(seed);
    const SolvedModel expected = random_model(random);
    const Game game = parse(expected.text);
    Options options;
    options.engine = seed % 2 == 0 ? "bdd" : "sat";
    options.certificate = options.validate = true;
    options.explain = seed % 5 == 0;
    const Result result = solve(game, options);
    CAPTURE(seed, expected.text, result.reason);
    REQUIRE(result.winner == expected.winner);
    REQUIRE(result.validation.value().agrees);
    REQUIRE(check(game, result.certificate).valid);
    std::string flipped = result.certificate;
    flipped.replace(flipped.find("\"winner\": ") + 10, 1, expected.winner == 0 ? "1" : "0");
    REQUIRE(error_of([&] { check(game, flipped); }) != "no error");
  }
}

TEST_CASE("the huge models have the same winners as BDDs and as graphs, at their small sizes") {
  for (int size = 2; size <= 5; ++size) {
    for (const int cops : {1, 2}) {
      const Game game = load(project_file("encodings/cops-and-robber.hv"),
                             {{"N", std::to_string(size)}, {"COPS", std::to_string(cops)}});
      CHECK(solve_with(game, "bdd").winner.value() == solve_with(game, "explicit").winner);
    }
    for (int patience = 1; patience <= 3; ++patience) {
      const Game game = load(project_file("encodings/philosophers.hv"),
                             {{"N", std::to_string(size)}, {"PATIENCE", std::to_string(patience)}});
      for (const std::string engine : {"explicit", "bdd"}) {
        CHECK(solve_with(game, engine).winner == (patience >= 2 + (size % 2) ? 0 : 1));
      }
    }
  }
}

TEST_CASE("answers by way of a circuit are in the model's terms") {
  const std::string walk =
      "var x: -50..1000\nturn player1 when x % 2 == 0\nsafe x < 600\nplayer1 push(by: int) when 0 < by <= 4 "
      "{ x += by }\n"
      "player0 back when x < 300 { x = -49 }\n";
  CHECK_THAT(solve_with(parse(walk + "init x == 594"), "bdd").explanation,
             contains("start: x = 594") && contains("player 1 plays push(by = "));
  CHECK_THAT(solve_with(parse("var x: 0..99\ninit x == 0\nsafe x < 70\nplayer0 down when x > 0 { x -= 1 "
                              "}\nplayer0 stay {}\nplayer1 up { x += 1 }"),
                        "bdd")
                 .explanation,
             contains("x <= 68"));
  CHECK_THAT(solve_with(load(project_file("encodings/cinderella.hv")), "sat").reason,
             contains("needs a finite range for 'bucket[0]'"));
}

}  // namespace haven::test
