#include <fmt/core.h>

#include "api/loaded_game.hpp"
#include "circuit/engines/bdd_fixpoint.hpp"
#include "circuit/engines/engines.hpp"
#include "circuit/proof/checker.hpp"
#include "circuit/proof/diagram_checker.hpp"
#include "support/circuit_games.hpp"
#include "support/files.hpp"

namespace haven::test {
namespace {

Result synthesise(const Game& game, const std::string& engine) {
  Options options;
  options.engine = engine;
  options.controller = options.certificate = options.validate = true;
  return solve(game, options);
}

}  // namespace

TEST_CASE("every circuit engine agrees with enumeration") {
  std::array<int, 2> wins = {};
  for (unsigned seed = 0; seed < 900; ++seed) {
    Random random(seed);
    const SmallCircuit circuit = random_circuit(random);
    const int winner = circuit.winner();
    ++wins.at(static_cast<std::size_t>(winner));
    const Game game = parse(circuit.text(seed % 2 == 0));
    for (const std::string engine : {"bdd", "sat", "explicit"}) {
      const Result result = seed % 3 == 0 ? synthesise(game, engine) : solve_with(game, engine);
      CAPTURE(seed, circuit.text(), engine, result.reason);
      REQUIRE(result.winner == winner);
      REQUIRE(check(game, result.certificate).valid);
      if (winner == 1) REQUIRE_THAT(result.explanation, contains("which raises the error"));
      if (seed % 3 != 0) continue;
      REQUIRE((result.validation.value().agrees && result.validation.value().exact));
      REQUIRE(result.controller.empty() == (winner == 1));
      if (winner == 0) REQUIRE(solve_with(parse(result.controller), "explicit").winner == 0);
    }
  }
  CHECK(std::min(wins[0], wins[1]) > 240);
}

// The engine needs these only for games too large to retrace.
TEST_CASE("whole layers of the BDD fixpoint prove a loss, to SAT and to diagrams") {
  int losses = 0;
  int flaws = 0;
  for (unsigned seed = 0; seed < 300; ++seed) {
    Random random(seed);
    const SmallCircuit small = random_circuit(random);
    const Game loaded = parse(small.text());
    const auto& game = std::get<circuit::Game>(api::GameAccess::unwrap(loaded));
    Budget budget;
    Statistics stats;
    const solvers::BddManager manager = circuit::manager_for(game, budget);
    circuit::Certificate proof = {1, circuit::Aig(game.aig.leaves()), circuit::always};
    const auto add_layer = [&](const circuit::BddFixpoint& fixpoint, const solvers::Bdd& left) {
      proof.layers.push_back(fixpoint.layer(left, proof.logic));
    };
    circuit::BddFixpoint fixpoint(game, circuit::to_bdd(game.aig, !game.error), solvers::Bdd(true), add_layer,
                                  budget, stats);
    CAPTURE(seed);
    REQUIRE(fixpoint.solve(true) == (small.winner() == 0));
    REQUIRE(find_flaw(game, proof, budget).has_value() == (small.winner() == 0));
    if (small.winner() == 0) continue;
    ++losses;
    proof.order = circuit::range_of(0, game.aig.leaves());
    REQUIRE(confirm_by_diagrams(game, proof, budget) == std::vector(proof.layers.size(), true));
    circuit::Layer& layer = proof.layers[random.below(proof.layers.size())];
    circuit::Signal& damaged = layer.inputs.empty() || random.percent(50)
                                   ? layer.states
                                   : layer.inputs[random.below(layer.inputs.size())];
    damaged = !damaged;
    const bool has_flaw = find_flaw(game, proof, budget).has_value();
    proof.order.clear();
    REQUIRE(find_flaw(game, proof, budget).has_value() == has_flaw);
    flaws += has_flaw ? 1 : 0;
  }
  CHECK(losses > 50);
  CHECK(flaws > 20);
}

TEST_CASE("validation of a circuit catches a planted answer") {
  const Game game = parse("aag 3 1 2 1 0\n2\n4 2\n6 4\n6\n");
  const auto& circuit = std::get<circuit::Game>(api::GameAccess::unwrap(game));
  Budget budget;
  const circuit::Certificate planted = {0, circuit.aig, !circuit.error};
  CHECK_THAT(validate(circuit, planted, 100, budget).disagreement, contains("'{}' to player 0"));
}

TEST_CASE("controllers from both engines pass the competition's rules and berkeley-abc") {
  const auto corpus = shared_file("corpus/circuits");
  if (!corpus) return;
  const Sandbox sandbox;
  const auto require_accepted = [&](const std::string& game, const std::string& engine) {
    const Outcome outcome = sandbox.run(fmt::format(
        R"(haven solve '{0}' --engine {1} --syntcomp --controller - >out.aag; echo $?; python3 "$SHARED/tools/check_controller.py" '{0}' out.aag)",
        game, engine));
    CAPTURE(game, engine, outcome.err);
    REQUIRE(outcome.out == "10\nok\n");
  };
  for (const std::string engine : {"bdd", "sat"}) {
    for (const char* game :
         {"LTL2DBA/ltl2dba_C2-6_comp2_REAL", "LTL2AIG/ltl2dpa_04_2_REAL", "toy_examples/mvs14n",
          "mult_matrix/mult_bool_matrix_4_2_4", "hyperLTL/halfadder_shiftedmatch"}) {
      require_accepted(fmt::format("{}/{}.aag", *corpus, game), engine);
    }
    for (unsigned seed = 0; seed < 8; ++seed) {
      Random random(seed);
      const SmallCircuit circuit = random_circuit(random);
      sandbox.write("game.aag", circuit.text());
      if (circuit.winner() == 0) require_accepted("game.aag", engine);
    }
  }
}

TEST_CASE("the circuit corpus is read, and no verdict on it is wrong") {
  if (!shared_file("corpus/circuits")) return;
  const Outcome outcome =
      Sandbox().run(R"(python3 "$SHARED/tools/score.py" circuits --haven haven --timeout 0.15)");
  CHECK_THAT(outcome.out, contains("0 wrong, 0 failed") && !contains("\n0 solved"));
}

TEST_CASE("a lost circuit has no controller, and --syntcomp has its own words and statuses") {
  const Sandbox sandbox;
  sandbox.write("lost.aag", "aag 2 2 0 1 0\n2\n4\n2\ni1 controllable_c\n");
  sandbox.write("won.aag", "aag 2 2 0 1 0\n2\n4\n4\ni1 controllable_c\n");
  const Outcome lost = sandbox.run("haven solve lost.aag --controller out.aag");
  CHECK(lost.status == 0);
  CHECK_THAT(lost.err, contains("no controller"));
  CHECK_FALSE(sandbox.has("out.aag"));
  CHECK(sandbox.run("haven solve lost.aag --syntcomp; echo $?").out == "UNREALIZABLE\n20\n");
  CHECK(sandbox.run("haven solve won.aag --syntcomp --controller out.aag; echo $?").out ==
        "REALIZABLE\n10\n");
  CHECK(sandbox.read("out.aag") == "aag 2 1 0 1 1\n2\n4\n4 0 1\n");
  CHECK(sandbox.run("haven solve won.aag --controller x --certificate ./x").status == 2);
  CHECK(sandbox.run(R"(haven solve "$ROOT/encodings/box.hv" --controller x)").status == 2);
}

}  // namespace haven::test
