#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "solvers/smt.hpp"
#include "support/files.hpp"
#include "support/test.hpp"

namespace haven::test {
namespace {

using nlohmann::json;

Game family(const std::string& name, const std::vector<std::string>& free) {
  Parameters parameters;
  for (const std::string& parameter : free) parameters[parameter] = "free";
  return load(project_file("encodings/" + name + ".hv"), parameters);
}

/// Whether an SMT-LIB condition holds at these values, by way of a .rpg game that is safe just there.
bool holds_at(const std::string& condition, const Parameters& values) {
  std::string bindings;
  for (const auto& [name, value] : values) bindings += fmt::format("({} {})", name, value);
  return solve_with(parse(fmt::format(
                        "type Safety loc a 1 loc b 0 init a trans a if (let ({}) {}) then a else b trans b b",
                        bindings, condition)))
             .winner == 0;
}

void require_agreement(const std::string& name, const Conditions& conditions, const Parameters& values) {
  const int winner =
      solve_with(load(project_file("encodings/" + name + ".hv"), values), "smt-fixpoint").winner.value();
  CAPTURE(values, conditions.player0_wins_when, conditions.player1_wins_when);
  REQUIRE(holds_at(conditions.player0_wins_when, values) == (winner == 0));
  REQUIRE(holds_at(conditions.player1_wins_when, values) == (winner == 1));
}

}  // namespace

TEST_CASE("the conditions on free parameters agree with the games that they stand for") {
  const solvers::SmtSession shared_for_speed;
  const std::map<std::string, std::vector<std::string>> families = {
      {"water-tank", {"CAPACITY", "PUMP", "DEMAND"}},
      {"take-away", {"TOKENS"}},
      {"slow-leak", {"CAPACITY", "DRAIN"}},
      {"grid/box", {"WIDTH"}}};
  for (const auto& [name, free] : families) {
    CAPTURE(name);
    const Game game = family(name, free);
    const Result result = solve_with(game);
    REQUIRE(result.conditions.value().undecided_when == "false");
    REQUIRE_FALSE(result.winner);
    REQUIRE(check(game, result.certificate).claim == result.explanation);
    for (unsigned seed = 0; seed < 12; ++seed) {
      Random random(seed);
      Parameters values;
      for (const std::string& parameter : free) {
        values[parameter] = std::to_string(1 + random.below(parameter == "CAPACITY" ? 12 : 4));
      }
      require_agreement(name, result.conditions.value(), values);
    }
  }
}

TEST_CASE("a threshold that the attractor never reaches is guessed and proved") {
  const std::string halving =
      "param C: real = 1\nvar x: real\ninit x == 0\nturn player1\nplayer1 approach { x = x / 2 + 1.5 }\nsafe "
      "x <= C";
  // The search only ends at its time limit, so a slow machine gets a longer one.
  Result result;
  for (const double seconds : {1, 4, 16}) {
    result = solve_with(parse(halving, {{"C", "free"}}), "smt-fixpoint", seconds);
    if (result.conditions.value().player0_wins_when != "false") break;
  }
  CHECK(holds_at(result.conditions.value().player0_wins_when, {{"C", "3"}}));
  CHECK(holds_at(result.conditions.value().player1_wins_when, {{"C", "2.5"}}));
  CHECK_FALSE(holds_at(result.conditions.value().undecided_when, {{"C", "3"}}));
  CHECK(result.conditions.value().undecided_when != "false");
}

TEST_CASE("a family's certificate is checked case by case") {
  const Game game = family("water-tank", {"CAPACITY"});
  const json certificate = json::parse(solve_with(game).certificate);
  for (std::size_t index = 0; index < certificate["cases"].size(); ++index) {
    for (const char* when : {"true", "(> level 0)"}) {
      json damaged = certificate;
      damaged["cases"][index]["when"] = when;
      CHECK_FALSE(check(game, damaged.dump()).valid);
    }
  }
  json boastful = certificate;
  boastful["winner"] = 1;
  CHECK_THAT(error_of([&] { check(game, boastful.dump()); }), contains("expected null"));
  const Game one = family("water-tank", {});
  CHECK_FALSE(check(one, certificate.dump()).valid);
  CHECK_FALSE(check(game, solve_with(one).certificate).valid);
}

TEST_CASE("a family says which values have no start, and refuses to have no values") {
  const std::string game =
      "param N: int = 4\nvar x: 0..N\ninit x == 1\nsafe x < N\nturn player0\nplayer0 rest {}\n";
  CHECK_THAT(parse(game, {{"N", "free"}}).warnings().at(0),
             contains("such as N = 0, there is no initial state"));
  CHECK(parse(game + "assume N > 0", {{"N", "free"}}).warnings().empty());
  CHECK_THAT(parse_error(game + "assume N < 0", {{"N", "free"}}), contains("no values"));
}

TEST_CASE("free parameters on the command line") {
  const Sandbox sandbox;
  const Outcome tank = sandbox.run(
      R"(cp "$ROOT"/encodings/*.hv .; haven solve water-tank.hv --free CAPACITY --json --certificate proof.json)");
  CHECK(tank.status == 0);
  CHECK(json::parse(tank.out)["winner"].is_null());
  CHECK(holds_at(json::parse(tank.out)["player0_wins_when"], {{"CAPACITY", "5.5"}}));
  CHECK_THAT(sandbox.run("haven check water-tank.hv proof.json").out,
             contains("valid.\nPlayer 0 wins when\n  CAPACITY >= 5.5"));
  CHECK(json::parse(sandbox.run("haven solve slow-leak.hv --free CAPACITY --json").out)["winner"] == 1);
  CHECK(sandbox.run("haven solve cinderella.hv --free C --timeout 0.5").status == 3);
  for (const char* refused :
       {"cinderella.hv --free N", "scale.hv --free N", "water-tank.hv --free PUMP --engine bdd"}) {
    const Outcome outcome = sandbox.run(std::string("haven solve ") + refused);
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, contains("haven sweep"));
  }
}

}  // namespace haven::test
