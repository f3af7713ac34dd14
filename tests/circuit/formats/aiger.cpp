#include "support/test.hpp"

namespace haven::test {

TEST_CASE("faults in AIGER are named, with their position") {
  using namespace std::string_literals;
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"aag 1 1 0 1", "game:1:12: expected the number of gates"},
      {"aag 1 1 0 1 0 0 1\n", "game:1:17: invariant constraints are not supported"},
      {"aag 1 1 0 1 0 0 0 1\n", "justice properties are not supported"},
      {"aag 1 1 0 1 0 0 0 0 1\n", "fairness constraints are not supported"},
      {"aag 1 1 0 2 0\n", "game:1:11: a game has one output or some bad-state properties"},
      {"aag 1 1 0 0 0\n", "has 0 outputs and no property"},
      {"aag 1 1 0 0 0 1 1\n", "ABC's command 'fold'"},
      {"aig2 1 1 0 1 0\n\x02\0"s, "game:1:1: this is ABC's compact form"},
      {"aig2 1 1 0 1 0\n\x02\0"s, "without the option -c"},
      {"aag 1 2 0 1 0\n", "are 2 together, but the highest variable is 1"},
      {"aag 99999999999999999999 1 0 1 0\n", "the highest variable can be at most"},
      {"aag 1 1 0 1 0\n3\n2\n", "game:2:1: an input needs an even literal"},
      {"aag 2 2 0 1 0\n2\n2\n2\n", "game:3:1: literal 2 is defined twice"},
      {"aag 2 1 0 1 0\n2\n5\n", "game:3:1: literal 5 is never defined"},
      {"aag 1 1 0 1 0\n2\n4\n", "game:3:1: the error's literal can be at most 3"},
      {"aag 2 0 1 1 0\n2 2 4\n2\n", "game:2:5: a reset value is 0, 1, or the latch's own literal, 2"},
      {"aag 2 0 0 1 2\n2\n2 4 1\n4 1 3\n", "game:4:1: gate 4 depends on itself"},
      {"aag 2 1 0 1 1\n2\n4\n", "expected a gate, but the file ends"},
      {"aag 2 1 0 1 0\n2\n2\n4 2 2\n", "game:4:1: there are more definitions than the header announces"},
      {"aag 1 1 0 1 0\n2\n2\ni1 x\n", "game:4:1: this names something that the header does not announce"},
      {"aag 1 1 0 1 0\n2\n2\ncontrollable_x\n", "expected a symbol"},
      {"aig 2 1 0 1 1\n4\n\x02", "the file ends within the gates (at byte 17)"},
      {"aig 2 1 0 1 1\n4\n\x05\x01", "would be a negative literal"},
      {"aig 2 1 0 1 1\n4\n\0\0"s, "gate 4 depends on itself"}};
  for (const auto& [text, message] : cases) CHECK_THAT(parse_error(text), contains(message));
}

TEST_CASE("AIGER reads the same however it was saved") {
  const std::string clean = "aag 2 2 0 1 0\n2\n4\n4\ni0 in\ni1 controllable_out\n";
  std::string wide = "\xFF\xFE";
  for (const char c : clean) wide += {c, '\0'};
  for (const std::string& text :
       {wide, clean + "#!SYNTCOMP\nSTATUS : unknown\n", clean + "c\ni0 controllable_no\n",
        std::string("\xEF\xBB\xBF"
                    "aag\t2 2 0 1 0 \r\n2\r\n4\r\n\r\n4\r\ni0 \xE9\r\ni1\tcontrollable_out")}) {
    const Game game = parse(text);
    CHECK(game.warnings().empty());
    CHECK(solve_with(game).winner == 0);
  }
  CHECK_THAT(parse("aag 1 1 0 1 0\n2\n2\n").warnings().at(0), contains("'controllable_'"));
  CHECK(solve_with(parse(std::string("aig 1 1 0 1 0\n2\ni0 controllable_x\ncn\0\0\2", 39))).winner == 0);
  CHECK(parse("aag -> aag\nplayer0 aag\ninit aag\nsafe aag").kind() == "graph");
}

TEST_CASE("of a signal's names the first counts") {
  const std::string circuit = "aag 2 1 1 1 0\n2\n4 4\n2\nl0 one\nl0 two\no0 a\no0 b\n";
  CHECK(solve_with(parse(circuit + "i0 controllable_x\ni0 x\n")).winner == 0);
  CHECK(solve_with(parse(circuit + "i0 x\ni0 controllable_x\n")).winner == 1);
}

TEST_CASE("each bad-state property is an error, and no output beside them is") {
  // The outputs are true and the request. The properties say that the grant differs from the request.
  const std::string body =
      "2\n4\n1\n2\n6\n8\n6 2 5\n8 3 4\ni0 request\ni1 controllable_grant\no1 echo\nb1 extra\n";
  Options options;
  options.controller = true;
  const Result result = solve(parse("aag 4 2 0 2 2 2 0 0 0\n" + body), options);
  REQUIRE(result.winner == 0);
  CHECK(result.controller ==
        "aag 4 1 0 2 3 2\n2\n1\n2\n6\n8\n6 2 5\n8 3 4\n4 2 1\ni0 request\no1 echo\nb1 extra\n");
  CHECK(solve_with(parse(result.controller)).winner == 0);
  CHECK(solve_with(parse("aig 1 1 0 1 0 2\n1\n2\n0\ni0 controllable_x\n")).winner == 0);
  CHECK(solve_with(parse("aig 1 1 0 1 0 2\n0\n2\n3\ni0 controllable_x\n")).winner == 1);
}

TEST_CASE("an input that only SYNTCOMP's checker takes for a control is player 1's, with a warning") {
  const Game game = parse("aag 2 2 0 1 0\n2\n4\n2\ni0 controllableGrant\ni1 controllable_other\n");
  CHECK_THAT(game.warnings().at(0), contains("rename it to 'controllable_Grant'"));
  CHECK(solve_with(game).winner == 1);
}

}  // namespace haven::test
