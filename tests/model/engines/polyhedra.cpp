#include <fmt/core.h>

#include "api/loaded_game.hpp"
#include "model/engines/intervals.hpp"
#include "solvers/smt.hpp"
#include "support/files.hpp"
#include "support/model_games.hpp"
#include "support/seeds.hpp"
#include "terms/evaluate.hpp"

namespace haven::test {
namespace {

/// Two reals in a box that both players push, with clamps, strict guards and a mode.
std::string random_plant(Random& random) {
  const auto number = [&](int low, int high) {
    return (low + static_cast<int>(random.below(static_cast<std::size_t>(high - low) + 1))) / 2.0;
  };
  const auto pick = [&](std::initializer_list<const char*> ways) {
    return std::string(ways.begin()[random.below(ways.size())]);
  };
  std::string text = fmt::format("var x, y: real\nvar hot: bool\ninit x == {} and -1 <= y <= 1 and not hot\n",
                                 number(-4, 4));
  const std::string box = fmt::format("-5 <= x {} 5 and -4 <= y <= 4", pick({"<", "<="}));
  text += random.percent(70) ? "safe " + box + "\n" : "reach not (" + box + ")\n";
  for (int move = 0; move < 4; ++move) {
    const double low = number(-3, 0);
    const double high = number(1, 3);
    const std::string relation = pick({"<", "<="});
    const std::string guard = move < 2 ? "true" : pick({"hot", "x > y", "y >= 0", "not hot"});
    const std::string body = pick({"x += u", "y += u", "x += u; y -= u", "y = max(-2, min(2, y + u))",
                                   "x = y + u", "x += u; hot = u > 0", "if hot { y += 1 }; x -= u"});
    text += fmt::format("player{} m{}(u: real) when {} {} u <= {} and {} {{ {} }}\n", move % 2, move, low,
                        relation, high, guard, body);
  }
  return text;
}

}  // namespace

TEST_CASE("polyhedra agrees with enumeration, on models and on .rpg programs", "[random]") {
  const solvers::SmtSession shared_for_speed;
  for (const unsigned seed : scaled_seeds(300)) {
    Random random(seed);
    const SolvedModel expected = seed % 2 == 0 ? random_model(random) : random_rpg(random);
    CAPTURE(seed, expected.text);
    const Result result = solve_with(parse(expected.text), "polyhedra");
    if (seed % 2 == 1 && result.reason.find("remainder") != std::string::npos) continue;
    CAPTURE(result.reason);
    REQUIRE(result.winner == expected.winner);
  }
}

TEST_CASE("polyhedra proves a winner of random plants", "[random]") {
  const solvers::SmtSession shared_for_speed;
  std::array<int, 2> wins = {};
  for (const unsigned seed : scaled_seeds(60)) {
    Random random(seed);
    const std::string text = random_plant(random);
    CAPTURE(seed, text);
    const Result result = solve_with(parse(text), "polyhedra", 2);
    if (result.winner) {
      ++wins.at(static_cast<std::size_t>(*result.winner));
    } else {
      REQUIRE(result.reason == "the time limit was reached");
    }
  }
  CHECK(std::min(wins[0], wins[1]) > 10);
}

TEST_CASE("polyhedra takes a geometric sequence to its limit") {
  const std::string plant =
      "param START: real = 0\nvar x: real\ninit x == START\nsafe -50 <= x <= 50\n"
      "player0 steer(u: real) when -3 <= u <= 3 { x = 3 * x + u }\nplayer1 gust(d: real) when -1 <= d <= 1 { "
      "x += d }";
  CHECK(by_polyhedra(plant, {{"START", "1"}}).winner == 0);
  CHECK(by_polyhedra(plant, {{"START", "1.000000000000000000000001"}}).winner == 1);
  CHECK_THAT(by_polyhedra(plant, {{"START", "free"}}).explanation, contains("START >= -1 and START <= 1"));
}

TEST_CASE("polyhedra takes a target's inequality as a rank") {
  CHECK(by_polyhedra(
            "var p, v: int\ninit true\nturn player0\nreach p >= 100\nplayer0 faster { p += v; v += 1 }")
            .winner == 0);
}

TEST_CASE("slack makes a plant easy for polyhedra") {
  const Result result = by_polyhedra(
      "var p, v: real\ninit p == 0 and v == 0\nsafe -1000000 <= p <= 1000000\n"
      "player0 thrust(u: real) when -1 <= u <= 1 { p += v / 10; v += u / 10 }\nplayer1 wind(d: real) when "
      "-0.1 <= d <= 0.1 { v += d / 10 }");
  CHECK(result.winner == 0);
  CHECK(result.stats.at("iterations") < 1000);  // The exact attractor takes tens of thousands.
}

TEST_CASE("polyhedra finds the period of a subtraction game") {
  // With the moves 1, 5 and 6, the mover loses exactly where the heap leaves 0, 2 or 4 by 11.
  const int rest = GENERATE(range(0, 11));
  const Result result =
      by_polyhedra(fmt::format("var h: int\ninit h == 11000000000000 + {}\nsafe true\n"
                               "player0 take(k: 1..6) when (k == 1 or k >= 5) and k <= h {{ h -= k }}\n"
                               "player1 take(k: 1..6) when (k == 1 or k >= 5) and k <= h {{ h -= k }}",
                               rest));
  CHECK(result.winner == (rest == 0 || rest == 2 || rest == 4 ? 1 : 0));
}

TEST_CASE("polyhedra follows a clock that runs for ever") {
  // Five days use up to 5 litres, and only the two others bring any.
  const std::string week =
      "param CAP: real = 5\nvar day: int\nvar level: real\ninit day == -7 and level == CAP\nsafe 0 <= level "
      "<= CAP\n"
      "player0 fill(u: real) when 0 <= u <= (if day % 7 >= 5 then 9 else 0) { level += u }\n"
      "player1 use(d: real) when 0 <= d <= (if day % 7 < 5 then 1 else 0) { level -= d; day += 1 }";
  CHECK(by_polyhedra(week).winner == 0);
  CHECK(by_polyhedra(week, {{"CAP", "4.99"}}).winner == 1);
}

TEST_CASE("polyhedra ranks by a bounded variable where no inequality moves steadily") {
  CHECK(by_polyhedra(
            "var x, y, a, b: int\ninit x == 3 and y == 1 and a == 900 and b == 700\nsafe x != a or y != b\n"
            "player0 flee(i, j: -1..1) when x + i >= 0 and y + j >= 0 { x += i; y += j }\n"
            "player1 hunt(i, j: -1..1) when a + i >= 0 and b + j >= 0 { a += i; b += j }")
            .winner == 1);
}

TEST_CASE("polyhedra decides Cinderella for every capacity") {
  const Result result =
      solve_with(load(project_file("encodings/cinderella.hv"), {{"C", "free"}}), "polyhedra", 300);
  CHECK_THAT(result.explanation, contains("Player 0 wins when\n  C >= 2\nPlayer 1 wins when\n  C < 2"));
}

TEST_CASE("intervals of a free parameter that player 0 wins are proved as one game each") {
  const Game game = parse(
      "param WIND: real = 0\nassume 0 <= WIND <= 4\nvar x: real\ninit x == 0\nsafe -9 <= x <= 9\n"
      "player0 steer(u: real) when -1.5 <= u <= 1.5 { x += u }\nplayer1 gust(d: real) when -WIND <= d <= "
      "WIND { x += d }",
      {{"WIND", "free"}});
  const auto& model = std::get<model::Game>(api::GameAccess::unwrap(game));
  Budget budget;
  terms::Term covered = terms::truth(false);
  find_won_intervals(
      model,
      [&](const model::Case& one) {
        CHECK_FALSE(find_flaw(model, one, budget));
        covered = covered | one.when;
      },
      budget);
  CHECK(holds(covered, {terms::Number(1, 2)}));
  CHECK_FALSE(holds(covered, {terms::Number(8, 5)}));
}

TEST_CASE("many independent switches are not multiplied out") {
  const std::string tanks =
      "param LEAK: real = 1\nvar level[24]: real\ninit forall i < 24: level[i] == 5\nsafe forall i < 24: 0 "
      "<= level[i] <= 9\n"
      "player0 valves(open[24]: bool) { for i < 24 { level[i] += if open[i] then 2 else 0 } }\n"
      "player1 leak(d[24]: real) when forall i < 24: 0 <= d[i] <= LEAK { for i < 24 { level[i] -= d[i] } }";
  CHECK(by_polyhedra(tanks).winner == 0);
}

TEST_CASE("a certificate with a remainder as a control variable is checked at each remainder") {
  const Game game = parse("var t: int\ninit t == 0\nturn player1\nsafe t % 6 != 3\nplayer1 tick { t += 2 }");
  const std::string control = GENERATE(R"([["t", 6]])", R"([["t", 4], ["t", 6]])", R"(["t", ["t", 6]])");
  const auto flaw = [&](const std::string& set) {
    return check(
               game,
               fmt::format(
                   R"({{"format": 1, "kind": "model", "winner": 0, "variables": [["t", "Int"]], "control": {}, "invariant": "{}"}})",
                   control, set))
        .flaw;
  };
  CAPTURE(control);
  CHECK(flaw("(or (= (mod t 6) 0) (= (mod t 6) 2) (= (mod t 6) 4))").empty());
  CHECK_THAT(flaw("(or (= (mod t 6) 0) (= (mod t 6) 2) (and (= (mod t 6) 4) (<= t 10)))"),
             contains("has a move that avoids"));
  CHECK_THAT(flaw("(or (= (mod t 6) 0) (= (mod t 6) 2) (= (mod t 6) 4) (and (= (mod t 6) 3) (= t 9)))"),
             contains("'t = 9'"));
}

TEST_CASE("polyhedra does not list locations that are very many") {
  const Result result = by_polyhedra(
      "var on[40]: bool\nvar x: real\ninit x == 0\nsafe x <= 1\nturn player1\n"
      "player1 nudge(d: real) when 0 <= d <= 1 and on[7] { x = d }");
  CHECK(result.winner == 0);
  CHECK(result.stats.at("locations") == 1);
}

TEST_CASE("a certificate with control variables is checked at every location, whatever it calls them") {
  const Game game = parse(
      "var phase: {a, b, c}\nvar x: int\ninit phase == a and x == 0\nturn player1\nsafe x <= 2\n"
      "player1 step { x += 1; phase = if phase == a then b else c }\nplayer1 back(k: int) when phase == c "
      "and k == x { x = 0; phase = a }");
  const std::string control = GENERATE(R"(["phase"])", R"(["x"])", R"(["x", "phase", "x"])", "[]");
  const auto flaw = [&](int winner, const std::string& proof) {
    return check(
               game,
               fmt::format(
                   R"({{"format": 1, "kind": "model", "winner": {}, "variables": [["phase", "Int"], ["x", "Int"]], "control": {}, {}}})",
                   winner, control, proof))
        .flaw;
  };
  CAPTURE(control);
  const std::string at_c = R"j({"extend": "(> x 2)"}, {"extend": "(and (= phase 2) (= x 2))"})j";
  const std::string at_b = R"j({"extend": "(and (= phase 1) (= x 1))"})j";
  const std::string at_a = R"j({"extend": "(and (= phase 0) (= x 0))"})j";
  CHECK(flaw(1, fmt::format(R"("stages": [{}, {}, {}])", at_c, at_b, at_a)).empty());
  CHECK_THAT(flaw(1, fmt::format(R"("stages": [{}, {}])", at_c, at_a)),
             contains("at the state 'phase = a, x = 0', player 1 has no move"));
  CHECK_THAT(flaw(1, fmt::format(R"("stages": [{}, {}])", at_c, at_b)), contains("no initial state"));
  CHECK_THAT(
      flaw(
          0,
          R"j("invariant": "(or (and (= phase 0) (= x 0)) (and (= phase 1) (= x 1)) (and (= phase 2) (= x 2)))")j"),
      contains("at the state 'phase = c, x = 2', player 1 has a move"));
  CHECK_THAT(flaw(0, R"j("invariant": "(or (and (= phase 0) (= x 0)) (> x 0))")j"),
             contains("where player 0 has lost"));
}

TEST_CASE("a step may grow as the rank falls, and may not shrink") {
  const auto flaw = [](const std::string& move, const std::string& step) {
    return check(
               parse("var x: real\ninit 0 < x < 8\nturn player0\nreach x <= 0 or x >= 8\nplayer0 go { " +
                     move + " }"),
               R"j({"format": 1, "kind": "model", "winner": 0, "variables": [["x", "Real"]], "stages": [{"force": "(or (<= x 0) (>= x 8))"},
        {"descend": "(< 0 x 8)", "rank": "(- 8 x)", "step": ")j" +
                   step + R"j(", "stages": [{"extend": "(and (< 0 x 8) (= |start 0| (- 8 x)))"}]}]})j")
        .flaw;
  };
  CHECK(flaw("x = 2 * x", "(- 8 |start 0|)").empty());
  CHECK_THAT(flaw("x = 2 * x", "(- 7 |start 0|)"), contains("is not positive"));
  CHECK_THAT(flaw("x = 4 + x / 2", "(/ |start 0| 2)"), contains("can change"));
}

}  // namespace haven::test
