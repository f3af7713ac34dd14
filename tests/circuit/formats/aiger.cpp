#include "support/test.hpp"

namespace haven::test {

TEST_CASE("faults in AIGER are named, with their position") {
  using namespace std::string_literals;
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"aag 1 1 0 1", "game:1:12: expected the number of gates"},
      {"aag 1 1 0 1 0 0 1\n", "game:1:17: invariant constraints are not supported"},
      {"aag 1 1 0 1 0 0 0 1\n", "justice properties are not supported"},
      {"aag 1 1 0 1 0 0 0 0 1\n", "fairness constraints are not supported"},
      {"aag 1 1 0 2 0\n", "game:1:11: a game has one output or one bad-state property"},
      {"aag 1 1 0 1 0 1\n", "has 1 output and 1 property"},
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
      {"aag 1 1 0 1 0\n2\n2\ni0 x\ni0 controllable_x\n", "game:5:1: this has a name already"},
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

}  // namespace haven::test
