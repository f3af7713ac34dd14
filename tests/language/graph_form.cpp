#include "base/text.hpp"
#include "support/test.hpp"

namespace haven::test {
namespace {

const std::string arena =
    "player0 home, road\nplayer1 storm\nhome -> home, storm\nstorm -> road\nroad -> home\n";

}  // namespace

TEST_CASE("the lines of a graph may come in any order and run on") {
  const Game game = parse(
      "safe not\n  bad and (true)\ninit \"a b\"\nlabel bad: move,\n  é\n\"a b\" -> \"a b\",\n  move\n"
      "move -> é\nplayer1\nplayer0 \"a b\", move,\n  é");
  CHECK(solve(game).won == std::array<std::size_t, 2>{1, 2});
  CHECK(join(evaluate(game, "bad")) == "move, é");
}

TEST_CASE("without labels, an empty Muller set is one of vertices") {
  CHECK(solve(parse("player0 a\na -> a\ninit a\nmuller {}")).winner == 1);
}

TEST_CASE("faults in the graph form are reported where they are") {
  CHECK_THAT(parse_error(arena + "home -> strom"),
             contains("6:9: 'strom' is not a vertex") && contains("'storm'?"));
  CHECK_THAT(parse_error(arena + "home -> road,\nroad -> road"), contains("6:14: expected a vertex"));
  CHECK_THAT(parse_error(arena + "home -> road storm"),
             contains("6:14: expected ',' or the end of the line"));
  CHECK_THAT(parse_error(arena + "player1 road"), contains("6:9: the vertex 'road' is already declared"));
  CHECK_THAT(parse_error(arena + "safe home\nreach road"),
             contains("7:1: the game already has an objective"));
  CHECK_THAT(parse_error(arena + "safe\ninit home"), contains("6:5: expected a vertex or a label"));
  CHECK_THAT(parse_error(arena + "buechi home"), contains("did you mean 'buchi'?"));
  CHECK_THAT(parse_error(arena + "priority 1: home, road\nparity max"), contains("'storm' has no priority"));
  CHECK_THAT(parse_error(arena + "priority 1: true\npriority 2: road"),
             contains("'road' already has a priority"));
  CHECK_THAT(parse_error(arena + "label l: home\nmuller {l}, {road}"),
             contains("7:14: a Muller condition lists"));
  CHECK_THAT(parse_error(arena + "automaton max {\n q: 0 -> q if home\n}"),
             contains("no transition for the vertex 'road'"));
  CHECK_THAT(parse_error(arena + "automaton max { q: 0 -> r }"), contains("'r' is not a state"));
  CHECK_THAT(parse_error("param N: int = 1"), contains("there is no arena"));
}

}  // namespace haven::test
