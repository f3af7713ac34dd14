#include <fmt/core.h>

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

TEST_CASE("sets of vertices agree with the formulas that are written alike") {
  const std::string graph = "player0 a, b, c\nplayer1 d, e\nlabel l: e, a\nlabel m: b, c, d, e\nlabel l: c\n";
  const std::vector<std::string> names = {"a", "b", "d", "l", "m", "player0", "player1", "true", "false"};
  Random random(1);
  const std::function<std::string(int)> draw = [&](int depth) -> std::string {
    const std::string sign = random.percent(35) ? "not " : "";
    if (depth == 0 || random.percent(25)) return sign + names[random.below(names.size())];
    std::vector<std::string> operands(2 + random.below(3));
    for (std::string& operand : operands) operand = draw(depth - 1);
    return sign + "(" + join(operands, random.percent(50) ? " and " : " or ") + ")";
  };
  for (int round = 0; round < 300; ++round) {
    const std::string set = draw(3);
    CAPTURE(set);
    const Game game = parse(fmt::format("{}label set: {}", graph, set));
    CHECK(evaluate(game, "set") == evaluate(game, set));
  }
}

TEST_CASE("a graph may have lines of every kind for each vertex") {
  constexpr std::size_t size = 5000;
  std::string text = "label all: true\n";
  for (std::size_t vertex = 0; vertex < size; ++vertex) {
    text +=
        fmt::format("player0 v{0}\nv{0} -> v{0}\nlabel l{0}: all and v{0} and player0\ninit l{0}\n", vertex);
    text += fmt::format("priority {}: l{} and init\n", vertex % 5, vertex);
  }
  CHECK(solve(parse(text + "parity max")).won == std::array<std::size_t, 2>{3000, 2000});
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
  CHECK_THAT(parse_error(arena + "buchi home\nreach road"),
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
