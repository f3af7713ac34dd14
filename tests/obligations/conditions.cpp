// Each condition is broken alone, and has to show in its own file.
#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "obligations/replay.hpp"

namespace haven::test {
namespace {

using nlohmann::json;

std::string certificate_of(std::string_view kind, const json& winner, const std::string& members) {
  return fmt::format(R"({{"format": 1, "kind": "{}", "winner": {}, {}}})", kind, winner.dump(), members);
}

/// With the values at these JSON pointers replaced.
std::string patched(const std::string& certificate, const std::map<std::string, json>& changes) {
  json result = json::parse(certificate);
  for (const auto& [pointer, value] : changes) result[json::json_pointer(pointer)] = value;
  return result.dump();
}

/// A loop through 5, 4, 3 and 0, in which player 1 may skip 2.
const char* const countdown = R"(var x: int
  init x == 5
  turn player1 when x == 3
  parity max if x == 0 then 2 else if x == 9 then 3 else 1
  player0 down when x > 0 { x = x - 1 }
  player0 again when x == 0 { x = 5 }
  player1 slip(d: 1..2) { x = x - d })";

}  // namespace

TEST_CASE("obligations of invariants and layers, for cvc5 and z3") {
  const std::string solver = GENERATE("cvc5", "z3");
  const auto broken = [&](const Parameters& parameters, int winner, const std::string& key,
                          const json& proof) {
    const std::string members =
        fmt::format(R"("variables": [["level", "Real"], ["turn", "Bool"]], "{}": {})", key, proof.dump());
    return broken_obligations(load(project_file("encodings/water-tank.hv"), parameters),
                              certificate_of("model", winner, members), false, solver);
  };
  CHECK(broken({}, 0, "invariant", "(<= (ite turn 2.5 0) level 10)").empty());
  CHECK(broken({}, 0, "invariant", "false") == "initial.smt2 ");
  CHECK(broken({}, 0, "invariant", "true") == "targets.smt2 ");
  CHECK(broken({}, 0, "invariant", "(<= 0 level 10)") == "invariant-player-1.smt2 ");
  CHECK(broken({}, 0, "invariant", "(<= (ite turn 4 0) level 10)") == "invariant-player-0.smt2 ");
  CHECK(broken({}, 1, "invariant", "true") == "form.smt2 ");

  const Parameters weak = {{"PUMP", "1"}, {"DEMAND", "7"}};
  const std::string unsafe = "(< level 0)";
  const std::string drained = "(< level (ite turn 7 0))";
  const std::string all = "(< level (ite turn 7 6))";
  CHECK(broken(weak, 1, "layers", {unsafe, drained, all}).empty());
  CHECK(broken(weak, 1, "layers", json::array({unsafe, drained})) == "initial.smt2 ");
  CHECK(broken(weak, 1, "layers", json::array()) == "initial.smt2 ");
  CHECK(broken(weak, 1, "layers", json::array({unsafe, all})) == "layer-1-player-0.smt2 ");
  CHECK(broken(weak, 1, "layers", {unsafe, "(<= level (ite turn 7 (- 1)))", drained, all}) ==
        "layer-1-player-1.smt2 ");
}

TEST_CASE("obligations of stages") {
  const Game game = parse(countdown);
  const std::string proof = certificate_of("model", 0, R"j("variables": [["x", "Int"]], "stages": [
    {"recur": "(<= 0 x 5)", "visits": "(= x 0)", "priority": 2, "stages": [
      {"descend": "(<= 1 x 8)", "rank": "x", "step": "1", "stages": [
        {"extend": "(and (<= 1 x 8) (= x |start 0|))"}]}]}])j");
  const auto broken = [&](const std::map<std::string, json>& changes) {
    return broken_obligations(game, patched(proof, changes));
  };
  const std::string descent = "/stages/0/stages/0";
  CHECK(broken({}).empty());
  CHECK(broken_obligations(game, proof, false, "z3").empty());
  CHECK(broken({{descent + "/rank", "(/ x 2)"},
                {descent + "/step", "0.5"},
                {descent + "/stages/0/extend", "(and (<= 1 x 8) (= x (* 2 |start 0|)))"}})
            .empty());
  CHECK(broken({{"/stages/0/priority", 3}}) == "layer-0-priority.smt2 ");
  CHECK(broken({{"/stages/0/visits", "(<= 0 x 1)"}, {"/stages/0/priority", 1}}) == "layer-0-priority.smt2 ");
  CHECK(broken({{"/stages/0/recur", "(<= 0 x 4)"}}) == "layer-0-player-0.smt2 initial.smt2 ");
  CHECK(broken({{"/stages/0/recur", "(<= 0 x 9)"}}) == "layer-0-covered.smt2 ");
  CHECK(broken({{"/stages/0/stages/1", {{"extend", "(= x 9)"}}}}) == "layer-0.1-ceiling.smt2 ");
  CHECK(broken({{descent + "/step", "0"}}) == "layer-0.0-rank.smt2 ");
  CHECK(broken({{descent + "/rank", "(- x 2)"},
                {descent + "/stages/0/extend", "(and (<= 1 x 8) (= x (+ 2 |start 0|)))"}}) ==
        "layer-0.0-rank.smt2 ");
  CHECK(broken({{descent + "/step", "2"}}) == "layer-0.0.0-player-1.smt2 layer-0.0.0-player-0.smt2 ");
  CHECK(broken({{descent + "/step", "x"}}) == "form.smt2 ");
  CHECK(broken({{descent + "/stages", json::array()}}) == "layer-0.0-covered.smt2 ");
  CHECK(broken({{"/stages/0", {{"stay", "(<= 0 x 5)"}}}}) == "layer-0-priority.smt2 ");
  CHECK(broken({{"/stages/1", {{"force", "(= x 6)"}}}}) == "initial.smt2 ");
  json highest = json::parse(proof);
  highest["stages"][0].erase("priority");
  CHECK(broken_obligations(game, highest.dump()) == "layer-0-priority.smt2 ");
}

TEST_CASE("obligations of a list of states") {
  const std::string proof = certificate_of("model", 0, R"("variables": [["x", "Int"]], "via": "graph",
    "states": [[5], [4], [3], [2], [1], [0]], "moves": [1, 2, -1, 4, 5, 0])");
  const auto broken = [&](const std::string& from, const std::string& to,
                          const std::map<std::string, json>& changes = {}) {
    std::string text = countdown;
    return broken_obligations(parse(text.replace(text.find(from), from.size(), to)), patched(proof, changes));
  };
  CHECK(broken("", "").empty());
  CHECK(broken("init x == 5", "init x == 5 or x == 6") == "initial.smt2 ");
  CHECK(broken("d: 1..2", "d: 1..4") == "states-0-5-player-1.smt2 ");
  CHECK(broken("d: 1..2", "d: 0..2") == "states-0-5-cycles.smt2 ");
  CHECK(broken("x == 9", "x == 2") == "states-0-5-cycles.smt2 ");
  CHECK(broken("", "", {{"/moves/0", 2}}) == "states-0-5-player-0.smt2 ");
  CHECK(broken("", "", {{"/moves/0", -1}}) == "form.smt2 ");
}

TEST_CASE("obligations of cases ask for an initial state for each value of the parameters") {
  const Game game =
      parse("param N: int = 1\nvar x: int\ninit 0 <= x and x <= N\nsafe x < 3\nplayer0 a { }\nplayer1 b { }",
            {{"N", "free"}});
  const auto broken = [&](const std::string& when) {
    const json cases = {{{"when", "(< N 3)"}, {"winner", 0}, {"invariant", "(< x 3)"}},
                        {{"when", when}, {"winner", 1}, {"layers", {"(>= x 3)"}}}};
    return broken_obligations(
        game, certificate_of(
                  "model", nullptr,
                  R"("free": ["N"], "variables": [["N", "Int"], ["x", "Int"], ["turn", "Bool"]], "cases": )" +
                      cases.dump()));
  };
  CHECK(broken("(>= N 3)").empty());
  CHECK(broken("(>= N 2)") == "case-1-initial.smt2 ");
  CHECK(broken("(>= x 3)") == "case-1-form.smt2 ");
}

TEST_CASE("obligations of a circuit's winning set") {
  // The error is raised if the latch holds, and the control differs from the input, which the latch stores.
  const Game game =
      parse("aag 7 2 1 1 4\n2\n4\n6 2\n14\n8 2 5\n10 3 4\n12 9 11\n14 6 13\ni1 controllable_out\n");
  const auto broken = [&](int set, int control) {
    return broken_obligations(
        game,
        certificate_of("circuit", 0,
                       fmt::format(R"("leaves": [1, 1, 1], "gates": [], "winning_set": {}, "controls": [{}])",
                                   set, control)));
  };
  CHECK(broken(1, -1).empty());
  CHECK(broken(1, 4).empty());
  CHECK(broken(1, 5) == "step.cnf ");
  CHECK(broken(2, -1) == "initial.cnf step.qdimacs ");
  CHECK(broken(0, 4) == "initial.cnf ");
  CHECK(broken(5, -1) == "form.cnf ");
  CHECK(broken(1, 6) == "form.cnf ");
}

TEST_CASE("obligations of a circuit's layers keep the exemption") {
  // The first latch stores the input, the second is `second`, and the error is that both hold.
  const auto broken = [](const std::string& second, const std::string& layers) {
    return broken_obligations(
        parse("aag 4 1 2 1 1\n2\n4 2\n" + second + "\n8\n8 4 6\n"),
        certificate_of("circuit", 1,
                       R"("leaves": [2, 1, 0], "gates": [[2, 4], [2, 5]], "layers": )" + layers));
  };
  CHECK(broken("6 4", "[[8, [0]], [2, [1]], [1, [1]]]").empty());
  CHECK(broken("6 4", "[[8, [0]], [2, [0]], [1, [1]]]") == "layer-1.cnf ");
  CHECK(broken("6 4", "[[8, [0]], [2, [1]]]") == "initial.cnf ");
  CHECK(broken("6 4", "[[8, [0]], [2, [6]], [1, [1]]]") == "form.cnf ");
  // A latch that stays as it starts: no play gets from a state with it to one without.
  CHECK(broken("6 6 1", "[[8, [0]], [1, [1]]]").empty());
  CHECK(broken("6 6 6", "[[8, [0]], [1, [1]]]") == "layer-1.cnf ");
  CHECK(broken("6 6 6", "[[8, [0]], [4, [1]]]").empty());
  CHECK(broken("6 6 6", "[[8, [0]], [10, [1]]]") == "initial.qdimacs layer-1.cnf ");
}

}  // namespace haven::test
