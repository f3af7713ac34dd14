#include "support/files.hpp"
#include "support/test.hpp"

namespace haven::test {

TEST_CASE("each picture is drawn where it fits, and else refused") {
  const Sandbox sandbox;
  const std::map<std::string, std::string> fitting = {
      {"encodings/attractor.hv", "arena"},
      {"encodings/evasion.hv", "arena automaton"},
      {"encodings/arbiter.hv -p N=2", "arena automaton region bdd"},
      {"encodings/water-tank.hv", "arena region"},
      {"fuzz/seeds/aiger/won.aag", "arena bdd"}};
  for (const auto& [game, pictures] : fitting) {
    for (const std::string picture : {"arena", "automaton", "region", "bdd"}) {
      std::string command = "haven draw --to svg \"$ROOT\"/" + game;
      const Outcome outcome = sandbox.run(command.append(" --show ").append(picture));
      CAPTURE(game, picture, outcome.err);
      const bool fits = pictures.find(picture) != std::string::npos;
      CHECK((outcome.status == 0) == fits);
      CHECK(outcome.err.empty() == fits);
      CHECK((outcome.out.find("<svg") != std::string::npos) == fits);
    }
  }
}

TEST_CASE("a picture of a graph has its layers and strategy, and its names stay text") {
  const Sandbox sandbox;
  sandbox.write("game.hv",
                "player0 a\nplayer1 \"<b>&amp; \\N]\"\na -> a, \"<b>&amp; \\N]\"\ninit a\nsafe a\n");
  CHECK_THAT(sandbox.run("haven draw game.hv").out,
             contains("layer 0") && contains("v0 -> v0 [color=\"#0072B2\", penwidth=2.5]"));
  CHECK_THAT(sandbox.run("haven draw game.hv -o OUT.SVG; cat OUT.SVG").out,
             contains(">&lt;b&gt;&amp;amp; \\N]<"));
}

TEST_CASE("a region has a cell for each value, in its winner's colour") {
  const Outcome outcome =
      Sandbox().run(R"(haven draw "$ROOT/encodings/water-tank.hv" --axis level=-1,2,3 --axis turn=1 |
      grep -o 'white" bgcolor="[^"]*' | cut -d'"' -f3)");
  CHECK(outcome.out == "#D55E00\n#FAD3B4\n#BFE0F5\n");
}

TEST_CASE("a region over reals is polygons, on axes from the safe set") {
  const Sandbox sandbox;
  sandbox.write(
      "game.hv",
      "var idle, v, p: real\ninit idle == 0 and p == 0 and v == 0\nsafe -1 <= p <= 1\nturn player0\n"
      "player0 stop { p += v; v = 0 }");
  const std::string dot = sandbox.run("haven draw game.hv").out;
  CHECK_THAT(dot, contains("p across, v up") && contains("the rest as in idle = 0") && contains(">-1.2<"));
  CHECK_THAT(dot, contains("player 0 wins from here") && contains("player 1 wins from here") &&
                      contains("unsafe: player 0 has lost") && !contains("not decided"));
  // She wins one parallelogram.
  CHECK(sandbox.run("haven draw game.hv | grep -c 'C 7 -#BFE0F5 P 4 '").out == "1\n");
  const Outcome svg = sandbox.run("haven draw game.hv --to svg");
  CHECK_THAT(svg.out, contains("<polygon fill=\"#bfe0f5\""));
  CHECK(svg.err.empty());
}

TEST_CASE("a region is decided beyond the initial states, with any priorities") {
  const Sandbox sandbox;
  sandbox.write("game.hv", "var x: 0..3\ninit x == 0\nparity max x\nturn player0\nplayer0 stay {}");
  for (const std::string engine : {"explicit", "bdd", "polyhedra"}) {
    const Outcome outcome = sandbox.run("haven draw game.hv --engine " + engine +
                                        R"( | grep -o 'white" bgcolor="[^"]*' | cut -d'"' -f3)");
    CHECK(outcome.out == "#FAD3B4\n#BFE0F5\n#FAD3B4\n");  // The initial state has no border.
  }
}

TEST_CASE("what a proof leaves out is not given to the other player") {
  const Sandbox sandbox;
  sandbox.write("game.hv",
                "var x, y: real\ninit x == 0 and y == 0\nsafe x <= 5 or y <= 5\nturn player1\n"
                "player1 move when x == y and x >= 0 { x = x / 2; y = y / 2 }");
  for (const std::string engine : {"smt-invariant", "polyhedra"}) {
    CHECK_THAT(sandbox.run("haven draw game.hv --engine " + engine).out,
               contains("player 0 wins from here") && !contains("player 1 wins") && !contains("not decided"));
  }
}

TEST_CASE("names stay text in a region") {
  const Sandbox sandbox;
  sandbox.write(
      "game.rpg",
      "type Safety\noutput |<b>\"| Real\noutput |&y\\N| Real\nloc |<i>| 1\ninit |<i>|\ntrans |<i>| |<i>|\n");
  CHECK_THAT(sandbox.run("haven draw game.rpg --to svg").out,
             contains("&lt;b&gt;&quot; across, &amp;y\\N up") && contains("&lt;i&gt;"));
}

}  // namespace haven::test
