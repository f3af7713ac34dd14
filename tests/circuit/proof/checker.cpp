#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "support/circuit_games.hpp"

namespace haven::test {
namespace {

/// The error is raised if the latch holds, and the control differs from the input, which the latch stores.
const char* const follower =
    "aag 7 2 1 1 4\n2\n4\n6 2\n14\n8 2 5\n10 3 4\n12 9 11\n14 6 13\ni0 in\ni1 controllable_out\nl0 armed\n";
/// Two latches in a row carry the input to the error.
const char* const delay = "aag 3 1 2 1 0\n2\n4 2\n6 4\n6\nl0 first\nl1 second\n";

std::string flaw(const char* game, int winner, const std::string& members) {
  return check(parse(game), R"({"format": 1, "kind": "circuit", "winner": )" + std::to_string(winner) + ", " +
                                members + "}")
      .flaw;
}

}  // namespace

TEST_CASE("each condition on a circuit's winning set can fail") {
  const std::string order = GENERATE("", R"("order": [2, 0, 1], )");
  const auto set_flaw = [&](const std::string& rest) {
    return flaw(follower, 0, R"("leaves": [1, 1, 1], "gates": [], )" + order + rest);
  };
  CHECK(set_flaw(R"("winning_set": 1, "controls": [-1])").empty());
  CHECK(set_flaw(R"("winning_set": 1, "controls": [4])").empty());
  CHECK_THAT(set_flaw(R"("winning_set": 1, "controls": [5])"), contains("from the state {armed}"));
  CHECK_THAT(set_flaw(R"("winning_set": 3, "controls": [-1])"),
             contains("the input {in} leads to an error or out"));
  CHECK_THAT(set_flaw(R"("winning_set": 2, "controls": [-1])"), contains("lacks the initial state {}"));
  CHECK_THAT(set_flaw(R"("winning_set": 5, "controls": [-1])"), contains("reads more than the latches"));
  CHECK_THAT(set_flaw(R"("winning_set": 1, "controls": [6])"), contains("reads a control that has one too"));
  CHECK_THAT(flaw(follower, 0, R"("leaves": [2, 1, 0])"), contains("a circuit with 2 latches"));
  CHECK_THAT(error_of([&] { set_flaw(R"("winning_set": 8, "controls": [-1])"); }),
             contains("expected the literal"));
}

TEST_CASE("an order has each leaf once") {
  const auto order_error = [](const std::string& order) {
    return error_of([&] {
      flaw(follower, 0,
           R"("leaves": [1, 1, 1], "gates": [], "winning_set": 1, "controls": [-1], "order": )" + order);
    });
  };
  CHECK_THAT(order_error("[0, 1]"), contains("each leaf's index"));
  CHECK_THAT(order_error("[0, 1, 3]"), contains("expected the index of a leaf"));
  CHECK_THAT(order_error("[0, 1, 1]"), contains("in the order already"));
}

TEST_CASE("diagrams and SAT agree on damaged winning sets") {
  std::array<int, 2> verdicts = {};
  for (unsigned seed = 0; seed < 300; ++seed) {
    Random random(seed);
    const Game game = parse(random_circuit(random).text());
    const Result result = solve_with(game, "bdd");
    auto certificate = nlohmann::json::parse(result.certificate);
    if (result.winner == 1 || !certificate.contains("order")) continue;
    const std::size_t literals = 2 * (1 + certificate["order"].size() + certificate["gates"].size());
    auto& controls = certificate["controls"];
    (controls.empty() || random.percent(50) ? certificate["winning_set"]
                                            : controls[random.below(controls.size())]) =
        random.below(literals);
    CAPTURE(seed, certificate.dump());
    const bool is_valid = check(game, certificate.dump()).valid;
    certificate.erase("order");
    REQUIRE(check(game, certificate.dump()).valid == is_valid);
    ++verdicts.at(is_valid ? 1 : 0);
  }
  CHECK(std::min(verdicts[0], verdicts[1]) > 10);
}

TEST_CASE("diagrams use what a winning set says of two latches, and no more") {
  // Both latches flip. The error is that they differ, or that they agree. In the last game it is raised at
  // once.
  const char* const game = GENERATE("aag 5 0 2 1 3\n2 3\n4 5\n10\n6 2 4\n8 3 5\n10 7 9\n",
                                    "aag 5 0 2 1 3\n2 3\n4 5 1\n11\n6 2 4\n8 3 5\n10 7 9\n",
                                    "aag 5 0 2 1 3\n2 3\n4 5\n11\n6 2 4\n8 3 5\n10 7 9\n");
  // Each way to combine two cubes of the latches.
  for (unsigned signs = 0; signs < 128; ++signs) {
    const auto literal = [&](unsigned even, unsigned bit) { return even + ((signs >> bit) & 1U); };
    const std::string members = fmt::format(
        R"("leaves": [2, 0, 0], "gates": [[{}, {}], [{}, {}], [{}, {}]], "controls": [], "winning_set": {})",
        literal(2, 0), literal(4, 1), literal(2, 2), literal(4, 3), literal(6, 4), literal(8, 5),
        literal(10, 6));
    CAPTURE(game, members);
    REQUIRE(flaw(game, 0, members + R"(, "order": [0, 1])").empty() == flaw(game, 0, members).empty());
  }
}

TEST_CASE("each condition on a circuit's layers can fail") {
  const std::string order = GENERATE("", R"(, "order": [2, 0, 1])");
  const auto layers_flaw = [&](const std::string& layers) {
    return flaw(delay, 1, R"("leaves": [2, 1, 0], "gates": [], "layers": )" + layers + order);
  };
  CHECK(layers_flaw("[[4, [0]], [2, [0]], [1, [1]]]").empty());
  CHECK_THAT(layers_flaw("[[4, [0]], [2, [0]], [1, [0]]]"), contains("from the state {} of layer 2"));
  CHECK_THAT(layers_flaw("[[2, [0]], [4, [0]], [1, [1]]]"), contains("from the state {first} of layer 0"));
  CHECK_THAT(layers_flaw("[[4, [0]], [2, [0]]]"), contains("no layer has an initial state"));
  CHECK_THAT(layers_flaw("[[1, [1]]]"), contains("of layer 0"));
  CHECK_THAT(layers_flaw("[[4, [6]]]"), contains("reads more than the latches"));
}

TEST_CASE("a certificate does not carry over to a circuit with another winner") {
  int rejected = 0;
  for (unsigned seed = 0; seed < 400; ++seed) {
    Random random(seed);
    const SmallCircuit circuit = random_circuit(random);
    const Result result = solve_with(parse(circuit.text()), seed % 2 == 0 ? "sat" : "bdd");
    for (int attempt = 0; attempt < 6; ++attempt) {
      SmallCircuit changed = circuit;
      auto& rows = changed.latches.empty() || random.percent(70) ? changed.gates : changed.latches;
      rows[random.below(rows.size())][0] ^= 1U;
      if (changed.winner() == result.winner) continue;
      CAPTURE(seed, changed.text(), result.certificate);
      REQUIRE_FALSE(check(parse(changed.text()), result.certificate).valid);
      ++rejected;
    }
  }
  CHECK(rejected > 100);
}

}  // namespace haven::test
