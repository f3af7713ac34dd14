#include <nlohmann/json.hpp>

#include "solvers/smt.hpp"
#include "support/files.hpp"
#include "support/model_games.hpp"

namespace haven::test {
namespace {

using nlohmann::json;

std::string tank_flaw(const Parameters& parameters, int winner, const std::string& key, const json& proof) {
  const json variables = json::array({json::array({"level", "Real"}), json::array({"turn", "Bool"})});
  const json certificate = {
      {"format", 1}, {"kind", "model"}, {"winner", winner}, {"variables", variables}, {key, proof}};
  return check(load(project_file("encodings/water-tank.hv"), parameters), certificate.dump()).flaw;
}

}  // namespace

TEST_CASE("each condition on an invariant is checked, with a state") {
  const auto flaw = [](const std::string& set) { return tank_flaw({}, 0, "invariant", set); };
  CHECK(flaw("(<= (ite turn 2.5 0) level 10)").empty());
  CHECK_THAT(flaw("(<= 6 level 10)"), contains("the initial state 'level = 5, turn = player0' is not in"));
  CHECK_THAT(flaw("(<= (ite turn 2.5 0) level 11)"), contains("where player 0 has lost"));
  CHECK_THAT(flaw("(<= 0 level 10)"), contains("player 1 has a move that avoids the invariant"));
  CHECK_THAT(flaw("(<= (ite turn 4 0) level 10)"), contains("player 0 has no move into the invariant"));
  CHECK_THAT(tank_flaw({}, 1, "invariant", "true"), contains("an invariant cannot show"));
  CHECK_THAT(error_of([&] { flaw("(<= levle 1)"); }), contains("'levle' is not declared"));
}

TEST_CASE("each layer is checked, with a quantifier for a move over the reals") {
  const Parameters weak = {{"PUMP", "1"}, {"DEMAND", "7"}};
  const std::string unsafe = "(< level 0)";
  const std::string drained = "(< level (ite turn 7 0))";
  const std::string all = "(< level (ite turn 7 6))";
  CHECK(tank_flaw(weak, 1, "layers", {unsafe, drained, all}).empty());
  CHECK_THAT(tank_flaw(weak, 1, "layers", json::array({unsafe, drained})),
             contains("no initial state is in the last layer"));
  CHECK_THAT(tank_flaw(weak, 1, "layers", json::array({unsafe, all})),
             contains("player 0 has a move that avoids"));
  CHECK_THAT(tank_flaw(weak, 1, "layers", {unsafe, "(<= level (ite turn 7 (- 1)))", all}),
             contains("at the state 'level = 7, turn = player1', player 1 has no move"));
}

TEST_CASE("a damaged list of states is rejected") {
  const Game game = load(project_file("encodings/take-away.hv"));
  const json whole = json::parse(solve_with(game, "explicit").certificate);
  const auto flaw = [&](const std::function<void(json&)>& damage) {
    json certificate = whole;
    damage(certificate);
    return check(game, certificate.dump()).flaw;
  };
  CHECK_THAT(flaw([](json& it) { it["moves"][0] = -1; }), contains("the winner has no move"));
  CHECK_THAT(flaw([](json& it) { it["moves"][0] = 0; }), contains("the winner's move is not legal"));
  CHECK_THAT(flaw([](json& it) { it["states"][0][0] = 99; }),
             contains("the initial state 'heap = 21, turn = player0' is not listed"));
  CHECK_THAT(flaw([](json& it) { it["states"][2][0] = 99; }), contains("which is not listed"));
  CHECK_THAT(flaw([](json& it) { it["states"][2][1] = 7; }), contains("outside the variables' ranges"));
  CHECK_THAT(flaw([](json& it) { it["variables"][0][0] = "pile"; }), contains("no variable 'pile'"));
  CHECK_FALSE(flaw([](json& it) { it["winner"] = 1; }).empty());
}

TEST_CASE("no certificate proves the wrong winner of another model") {
  const solvers::SmtSession shared_for_speed;
  int rejected = 0;
  for (unsigned seed = 0; seed < 100; ++seed) {
    Random random(seed);
    const SolvedModel first = random_model(random);
    const SolvedModel second = random_model(random);
    if (first.winner == second.winner || first.alternates != second.alternates) continue;
    for (const std::string engine : {"explicit", "smt-fixpoint"}) {
      REQUIRE_FALSE(check(parse(second.text), solve_with(parse(first.text), engine).certificate).valid);
    }
    ++rejected;
  }
  CHECK(rejected > 15);
}

}  // namespace haven::test
