#include <fmt/core.h>

#include "base/text.hpp"
#include "obligations/replay.hpp"

namespace haven::test {
namespace {

/// `proof` is the name of a stored certificate, without ".json".
std::string check_stored(const std::string& proof, const std::string& directory = "out") {
  const std::string path = "\"$ROOT\"/tests/stored/" + proof;
  return "haven check " + path.substr(0, path.rfind('.')) + " " + path + ".json --obligations " + directory;
}

}  // namespace

TEST_CASE("the manual's sessions on obligations print what they show") {
  const Sandbox sandbox;
  std::string script = "ln -s \"$ROOT\"/encodings .\n";
  std::string shown;
  bool is_session = false;
  const std::string page = read_file(project_file("docs/proofs.md"));
  for (const std::string_view line : split(page, '\n')) {
    if (line.starts_with("```")) {
      is_session = line == "```console";
    } else if (is_session) {
      (line.starts_with("$ ") ? script.append(line.substr(2)) : shown.append(line)) += '\n';
    }
  }
  const Outcome outcome = sandbox.run(script);
  CHECK_THAT(shown, contains("unsat"));
  CHECK(outcome.out == shown);
  CAPTURE(outcome.err);
  CHECK(outcome.err.empty());
}

TEST_CASE("obligations are not mixed with others, and spare a user's files") {
  const Sandbox sandbox;
  REQUIRE(sandbox.run("mkdir out; echo mine >out/notes").status == 0);
  const Outcome first = sandbox.run(check_stored("won.aag.set"));
  CHECK(first.status == 0);
  CHECK(first.out == "Wrote 2 obligations to out.\nThe certificate is valid: player 0 wins.\n");
  const Outcome second = sandbox.run(check_stored("brake.hv.smt-fixpoint"));
  CHECK(second.status == 2);
  CHECK_THAT(second.err, contains("out: it already has"));
  CHECK(sandbox.run("ls -A out; cat out/notes").out == "1-initial.cnf\n2-step.qdimacs\nnotes\nmine\n");

  CHECK(sandbox.run(check_stored("won.aag.set", "new/deep/")).status == 0);
  CHECK(sandbox.has("new/deep/1-initial.cnf"));
  for (const std::string directory : {"out/notes", "out/notes/below", "/dev/null"}) {
    const Outcome outcome = sandbox.run(check_stored("won.aag.set", directory));
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, contains(directory + ": cannot write"));
  }
  CHECK(sandbox.run(check_stored("won.aag.set", "''")).status == 2);
}

TEST_CASE("no obligations are written unless all are") {
  const Sandbox sandbox;
  // The first files fit into this limit on their size, and later ones do not.
  const Outcome cut =
      sandbox.run("trap '' XFSZ; ulimit -f 4; " + check_stored("gate.hv.explicit", "new/out"));
  CHECK(cut.status == 2);
  CHECK_THAT(cut.err, contains("cannot write"));
  CHECK_FALSE(sandbox.has("new"));
}

TEST_CASE("proofs that no solver checks, and those of other games, have no obligations") {
  const Sandbox sandbox;
  for (const std::string proof :
       {"muller.hv.memory", "scale.hv.set", "counter.hv.automata", "ring.hv.sizes"}) {
    const Outcome outcome = sandbox.run(check_stored(proof));
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, contains("has no obligations") && contains("uses no solver"));
  }
  const std::string foreign = R"(haven check "$ROOT"/tests/stored/{brake.hv,won.aag.set.json})";
  const Outcome outcome = sandbox.run(foreign + " --obligations out");
  CHECK(outcome.status == 1);
  CHECK(outcome.out == sandbox.run(foreign).out);
  CHECK_FALSE(sandbox.has("out"));
}

TEST_CASE("obligations are there when haven's own check runs out of time") {
  // The invariant leaves out the states where 14 pigeons sit in 13 holes, which takes a solver long to see.
  constexpr int pigeons = 14;
  std::string game = "init true\nsafe true\nplayer0 a { }\nplayer1 b { }\n";
  std::string variables = R"(["turn", "Bool"])";
  std::string apart;
  for (int pigeon = 0; pigeon < pigeons; ++pigeon) {
    const std::string name = "p" + std::to_string(pigeon);
    game.insert(0, fmt::format("var {}: 2..{}\n", name, pigeons));
    variables += fmt::format(R"(, ["{}", "Int"])", name);
    apart += " " + name;
  }
  const Sandbox sandbox;
  sandbox.write("game.hv", game);
  sandbox.write("proof.json", fmt::format(R"j({{"format": 1, "kind": "model", "winner": 0, "variables": [{}],
                                               "invariant": "(not (distinct{}))"}})j",
                                          variables, apart));
  const Outcome outcome = sandbox.run("haven check game.hv proof.json --obligations out --timeout 2");
  CHECK(outcome.status == 3);
  CHECK(outcome.out.starts_with("Wrote 4 obligations to out.\n"));
  // The check's own stop is reported on one stream, and the watchdog's on the other.
  CHECK_THAT(outcome.out + outcome.err, contains("the time limit was reached"));
  CHECK(sandbox.has("out/4-invariant-player-0.smt2"));
}

TEST_CASE("names stay text in obligations") {
  const std::string solver = GENERATE("cvc5", "z3");
  const std::string name =
      GENERATE("domain", "goal", "v_x", "exp", "?0", "a\\b", "状態", "x\n(assert false)");
  const std::string text = fmt::format(R"(type Safety output x Int output |{0}| Int
    loc start 1 loc run 1 loc fail 0 init start
    trans start sys (((x 0) (|{0}| 0)) run)
    trans run if (> x |{0}|) then fail else sys (((x (+ x 1)) (|{0}| (+ |{0}| 1))) run)
    trans fail fail)",
                                       name);
  CAPTURE(name);
  const Game game = parse(text);
  CHECK(broken_obligations(game, solve_with(game, "polyhedra").certificate, false, solver).empty());
}

}  // namespace haven::test
