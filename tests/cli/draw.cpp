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
  const Outcome outcome = Sandbox().run(
      R"(haven draw "$ROOT/encodings/water-tank.hv" --axis level=-1,2,3 --axis turn=1 | grep -o 'bgcolor="[^"]*')");
  CHECK(outcome.out == "bgcolor=\"#D55E00\nbgcolor=\"#FAD3B4\nbgcolor=\"#BFE0F5\n");
}

}  // namespace haven::test
