#include <fmt/core.h>

#include "support/files.hpp"
#include "support/same_game.hpp"

namespace haven::test {

TEST_CASE("a table has the values that its definition by cases has") {
  for (unsigned seed = 0; seed < 30; ++seed) {
    Random random(seed);
    const unsigned height = 1 + random.below(7);
    const unsigned width = 2 + random.below(9);
    std::string picture;
    std::string rows;
    std::string walls = "false";
    std::string costs = "0";
    for (unsigned y = 0; y < height; ++y) {
      picture += '"';
      rows += '[';
      for (unsigned x = 0; x < width; ++x) {
        const bool is_wall = random.percent(40);
        const unsigned cost = random.below(3);
        picture += is_wall ? "#" : "·";
        rows += fmt::format("{} * K,", cost);
        if (is_wall) walls += fmt::format(" or x == {} and y == {}", x, y);
        costs += fmt::format(" + (if x == {} and y == {} then {} else 0)", x, y, 2 * cost);
      }
      picture += random.percent(50) ? "\"\n" : "\" ";
      rows += "],\n";
    }
    const std::string game = fmt::format(
        "var x: 0..{}\nvar y: 0..{}\nvar c: 0..4\nturn player0\ninit c == 0\nsafe not wall(x, y)\n"
        "player0 go(d: -1..1) when 0 <= x + d <= {} {{ x += d; c = cost(x, y) }}",
        width - 1, height - 1, width - 1);
    const std::string tables = fmt::format(
        "param K: int = 2\nconst WALL = map {{ {} }}\nconst COST[{}][{}] = [{}]\nlet wall(x, y) = "
        "WALL[y][x]\n"
        "let cost(x, y) = COST[y][x]\n",
        picture, height, width, rows);
    CAPTURE(tables);
    CHECK(arena_of(tables + game) ==
          arena_of(fmt::format("let wall(x, y) = {}\nlet cost(x, y) = {}\n{}", walls, costs, game)));
  }
}

TEST_CASE("constants have every type, and any number of dimensions") {
  const std::string tables =
      "param N: int = 2\nenum Mode {off, on}\nconst M = N + 1\nconst RATE = [1, 0.5, 1.0 / M]\n"
      "const NEXT = [on, off]\nconst OK[N] = [N > 1, false]\nconst FLOORS = [map { \"#.\", \"..\" }, map { "
      "\".#\" \"##\" }]\n"
      "var a[M]: bool\nturn player0\nplayer0 stay {}\n";
  const auto holds = [&](const std::string& claim) {
    return solve_with(parse(tables + "safe " + claim)).winner == 0;
  };
  CHECK(holds("RATE[0] / 2 == RATE[1] and 3 * RATE[2] == 1 and NEXT[0] == on and OK[0] and not OK[1]"));
  CHECK(
      holds("FLOORS[0][0][0] and FLOORS[1][0][1] and sum(z < 2, y < 2, x < 2: if FLOORS[z][y][x] then 1 else "
            "0) == 4"));
  CHECK(holds("(NEXT[if a[2] then 1 else 0] == off) == a[2]"));
  CHECK_FALSE(holds("RATE[if a[0] then 1 else 0] == 1"));
}

TEST_CASE("every engine solves a game with a table") {
  const std::string engine =
      GENERATE("explicit", "bdd", "sat", "polyhedra", "smt-fixpoint", "smt-invariant", "learn-window");
  const std::string text = fmt::format(
      "param FEE: int = 3\nconst COST = [[1, 5, 2], [4, 2, 3], [FEE, 7, 6]]\nvar money: {}\nvar from: 0..2\n"
      "init money == 2\nsafe money >= 0\nplayer0 go(k: 0..2) {{ money = min(9, money + 3 - COST[from][k]) "
      "}}\n"
      "player1 send(k: 0..2) {{ from = k }}",
      engine == "explicit" || engine == "bdd" || engine == "sat" ? "-9..9" : "int");
  CAPTURE(engine);
  CHECK(solve_with(parse(text), engine).winner == 0);
  CHECK(solve_with(parse(text, {{"FEE", "4"}}), engine).winner == 1);
}

TEST_CASE("the mouse in the maze needs a loop to run round") {
  std::string text = read_file(project_file("encodings/maze.hv"));
  CHECK(solve_with(parse(text), "explicit").winner == 0);
  const std::string start = "init x == 1 and y == 1";
  CHECK(
      solve_with(parse(text.replace(text.find(start), start.size(), "init x == 30 and y == 29")), "explicit")
          .winner == 1);
}

TEST_CASE("faults in a table are named where they are") {
  const std::map<std::string, std::string> cases = {
      {"const T = [[1, 2], [3]]",
       "2:20: this is a list of 1 value, but the first in its list is a list of 2 values"},
      {"const T = [1, [2]]", "2:15: this is a list of 1 value, but the first in its list is a single value"},
      {"const T = map {\n\"..\"\n\"...\" }", "4:1: this row has 3 cells, but the first has 2"},
      {"const T = map { }", "2:17: expected a row in double quotes"},
      {"const T = map { \"\" }", "2:17: this row is empty"},
      {"const T = { 1, 2 }", "a table is written [1, 2, 3]"},
      {"const T = []", "2:12: expected an expression"},
      {"const T = [1 2]", "2:14: expected ',' or ']'"},
      {"const T: int = 1", "a constant has no type"},
      {"const T[3] = [1, 2]", "2:9: this size is 3, but 'T' has 2 entries here"},
      {"const T[2] = [[1], [2]]", "2:14: this is a table of 2 by 1, but 'T' is declared with 1 dimension"},
      {"const T = [1, true]", "2:15: expected an integer, but this is a condition"},
      {"const T = [1, x]", "2:15: this must be known before the game starts"},
      {"const T = [T[0]]", "2:12: 'T' is not declared"},
      {"const x = 1", "2:7: 'x' is already declared"},
      {"const T = [1, 2]\nsafe T[x] > 0",
       "3:8: index out of range: this can be 2, and 'T' has the indices 0 to 1"},
      {"const T = [1, 2]\nsafe x > 0 -> T[x - 2] > 0", "3:17: index out of range: this can be -1"},
      {"const T = [1, 2]\nsafe -x + 1 <= 0 -> T[2 - x] + T[-x + 3] > 0",
       "3:34: index out of range: this can be 2"},
      {"const T = [1, 2]\nsafe T > 0", "'T' takes 1 index"},
      {"const T = [1, 2]\nsafe T(0) > 0", "an index goes in square brackets"},
      {"const T = [1, 2]\nsafe true\nplayer0 go { T[0] = 2 }", "'T' cannot be assigned to"},
      {"cnst T = 1", "did you mean 'const'?"},
      {"safe x <\nconst T = 1", "2:9: expected an expression"},
      {"const T = " + std::string(10'000, '['), "nested deeper than the limit"},
      {"const T = map { \"" + std::string(1'000'001, '.') + "\" }", "more entries than the limit"}};
  for (const auto& [lines, message] : cases)
    CHECK_THAT(parse_error("var x: 0..2\n" + lines), contains(message));
}

}  // namespace haven::test
