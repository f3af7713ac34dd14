#include "base/text.hpp"
#include "haven/match.hpp"
#include "model/strategy/short_union.hpp"
#include "support/test.hpp"

namespace haven::test {
namespace {

std::string explanation_of(const std::string& text, const std::string& engine) {
  return solve_with(parse(text), engine).explanation;
}

/// She can slow the wind down, or walk into the wall.
const std::string corridor = R"(param WALL: int = 6
var x: -3..20
init x == 2
safe x > -9
safe 0 <= x   # the left wall
  and x < WALL
player0 walk(step: -1..1) { x += step }
player1 blow(gust: 0..2) { x += gust }
)";

const std::string porter = R"(var floor: 0..3
var held, lit: bool
init floor == 0 and not held and not lit
guarantee always eventually floor >= 0
player0 travel(by: -1..1) { if not held or floor + by < 3 { floor += by } }
player1 hold(on: bool) { held = on }
)";

}  // namespace

TEST_CASE("she resists in a losing play, which ends with the line that fails") {
  const std::string engine = GENERATE("explicit", "bdd", "sat", "polyhedra", "smt-fixpoint", "smt-unroll");
  const std::string text = explanation_of(corridor, engine);
  CAPTURE(engine);
  CHECK_THAT(text, contains("5  player 0 plays walk(step = -1): x = 3\n") &&
                       contains("8  player 1 plays blow(gust = 2): x = ") && !contains("turn ="));
  CHECK_THAT(text, contains("it breaks 'safe 0 <= x and x < WALL', as x >= 6."));
}

TEST_CASE("she pulls at the rank of a loop that is too long to show") {
  const std::string text = explanation_of(
      "var x: real\ninit x == 0\nsafe x < 100000\nplayer0 drain(d: 0.0..1.0) { x -= d }\n"
      "player1 fill(f: 0.0..2.0) { x += f }",
      "polyhedra");
  CHECK_THAT(text, contains("drain(d = 1)") && !contains("drain(d = 0") &&
                       contains("and so on: she cannot meet 'safe x < 100000'"));
}

TEST_CASE("a lost loop is marked, and names the guarantee that it breaks") {
  const std::string engine = GENERATE("explicit", "bdd", "polyhedra");
  const std::string text =
      explanation_of(porter + "guarantee always (not lit -> eventually floor == 3)", engine);
  CAPTURE(engine);
  CHECK_THAT(text, contains("<- the loop starts here") &&
                       contains("breaks 'guarantee always (not lit -> eventually floor == 3)', as floor == 3 "
                                "never holds from step 0 on"));
  CHECK_THAT(text, contains("0  start: floor = 0, held = false, lit = false\n"));
  CHECK_THAT(text, contains("floor = 2, held = true"));  // She gets as near as he lets her.
}

TEST_CASE("other objectives are named as they are written") {
  const std::string arena =
      "var x: 0..3\ninit x == 0\nplayer0 up when x < 3 { x += 1 }\nplayer1 reset { x = 0 }\n";
  for (const std::string engine : {"explicit", "bdd", "polyhedra"}) {
    CAPTURE(engine);
    CHECK_THAT(explanation_of(arena + "buchi x == 2", engine), contains("does not meet 'buchi x == 2'"));
    CHECK_THAT(explanation_of(arena + "guarantee eventually within 4 x == 2", engine),
               contains("as x == 2 holds at none of the steps 0 to 4"));
  }
  CHECK_THAT(explanation_of(arena + "reach x == 2", "polyhedra"),
             contains("does not meet 'reach x == 2'") && contains("He can avoid the targets"));
}

TEST_CASE("a player who is stuck is told what each move needs") {
  CHECK_THAT(explanation_of("var x: 0..1\ninit x == 0\nsafe true\nplayer0 pay when x >= 1 {}\n"
                            "player0 owe { x -= 1 }\nplayer1 wait {}",
                            "explicit"),
             contains("cannot move: 'pay' needs x >= 1; 'owe' would take 'x' out of its range."));
}

TEST_CASE("a play rounds long numbers, and shows only what changes in a wide state") {
  CHECK_THAT(
      explanation_of("var x: real\ninit x == 1\nsafe x < 20\nturn player1\nplayer1 grow { x = x * 13 / 7 }",
                     "smt-unroll"),
      contains("x = 13/7\n") && contains("x = ~22.092\n"));
  const std::string wide = explanation_of(
      "var a[8]: 0..2\ninit forall i < 8: a[i] == 0\nsafe forall i < 8: a[i] < 2\nturn player1\n"
      "player1 bump { a[5] += 1 }",
      "explicit");
  CHECK_THAT(wide,
             contains("plays bump: a[5] = 1\n") && contains("'safe forall i < 8: a[i] < 2', as a[5] >= 2"));
}

TEST_CASE("a loop that is lost in Issy's format says what is missing") {
  const std::string text = explanation_of(
      "state int x\nformula { assert G F [x = 0] }\ngame Safety from run {\n loc run 1\n"
      " from run to run with [x' = x + 1] || [x' = x]\n}\n",
      "polyhedra");
  CHECK_THAT(text, contains("<- the loop starts here") && contains("x == 0 never holds in the loop"));
}

TEST_CASE("a win is described without monitors, and without advice") {
  const std::string game =
      "var x: 0..50\ninit x == 2\nguarantee always (x == 3 -> eventually within 2 x == 2)\n"
      "player0 back when x > 2 { x -= 1 }\nplayer0 stay when x <= 2 {}\nplayer1 push(by: 0..1) { x += by }";
  CHECK_THAT(explanation_of(game, "explicit"),
             contains("She can meet 'guarantee always (x == 3") && contains("x stays from 2 to 3") &&
                 contains("she plays stay when x = 2.") && !contains("engine"));
  for (const std::string engine : {"bdd", "polyhedra"}) {
    const std::string text = explanation_of(game, engine);
    CHECK_THAT(text, contains("She can meet her guarantees from the states where") && !contains("deadline"));
  }
}

TEST_CASE("a region has no line that another contains, and no long line") {
  const auto region = [](const std::string& safe) {
    return explanation_of(
        "var x, y: real\nvar on: bool\ninit x == 0 and y == 0\nplayer0, player1 wait {}\nsafe " + safe,
        "polyhedra");
  };
  CHECK_THAT(region("x <= 1"), contains("where\n  x <= 1\n"));
  const std::string text = region("forall i in 1..9: x + i * y <= i * i + 1");
  CHECK_THAT(text, contains("\n    and x + "));
  for (const std::string_view line : split(text, '\n')) CHECK(line.size() <= 100);

  const terms::Term x = terms::variable(0, terms::Sort::real);
  const terms::Term on = terms::variable(1, terms::Sort::boolean);
  const terms::Term one = terms::constant(1);
  CHECK(model::short_union((on & below(x, one)) | at_most(x, one)) == at_most(x, one));
  const terms::Term needed = (on & at_most(x, one)) | below(x, one);
  CHECK(model::short_union(needed) == needed);
}

TEST_CASE("a match names the guarantee that a play has broken") {
  const auto ending = [](const std::string& goal) {
    Match match(parse("var x: 0..3\ninit x == 0\nturn player0\nplayer0 set(to: 0..3) { x = to }\n" + goal));
    for (int count = 0; count < 20; ++count) match.play("set 0");
    for (const char* move : {"set 1", "set 2", "set 0"}) {
      if (match.ending().empty()) match.play(move);
    }
    return match.ending();
  };
  const std::string rule = "guarantee always (x == 1 -> next x != 2)";
  CHECK(ending("guarantee always x < 3\n" + rule) == "this breaks '" + rule + "'");
  CHECK(ending("safe x != 1\n" + rule) == "this is unsafe");
  CHECK(ending("guarantee x == 0 weak until x == 3") ==
        "she can no longer meet 'guarantee x == 0 weak until x == 3'");
}

TEST_CASE("an illegal move is told its guard as it is written") {
  Match match(
      parse("param MOST: int = 2\nvar x: 0..5\ninit x == 4\nsafe true\nturn player0\n"
            "player0 add(n: 0..9) when n ≤ MOST { x += n }\nplayer0 reset when x == MOST + 3 { x = 0 }"));
  CHECK(error_of([&] { match.play("add 3"); }) == "'add' needs n ≤ MOST, which here is n <= 2");
  CHECK(error_of([&] { match.play("add 2"); }) == "'add' would take 'x' out of its range");
  CHECK(error_of([&] { match.play("reset"); }) == "'reset' needs x == MOST + 3");
  CHECK_THAT(error_of([&] { match.play("add -1"); }), contains("n >= 0"));
}

}  // namespace haven::test
