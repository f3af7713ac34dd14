#include <fmt/core.h>

#include "solvers/smt.hpp"
#include "support/files.hpp"
#include "support/test.hpp"

namespace haven::test {
namespace {

Result proved(const Game& game, const std::string& engine = "smt-fixpoint") {
  Result result = solve_with(game, engine);
  CAPTURE(result.reason);
  REQUIRE(result.winner);
  REQUIRE(check(game, result.certificate).valid);
  return result;
}

/// A counter in 0..LIMIT with a flag, whose moves have random strides and guards.
std::string random_counter(Random& random) {
  const auto number = [&](int low, int high) {
    return low + static_cast<int>(random.below(static_cast<std::size_t>(high - low) + 1));
  };
  const auto condition = [&] {
    return std::array{fmt::format("x >= {}", number(20, 60)), fmt::format("x <= {}", number(0, 30)),
                      fmt::format("x == {}", number(0, 60)), fmt::format("flag and x > {}", number(0, 50))}
        .at(random.below(4));
  };
  std::string text = fmt::format("var x: 0..60\nvar flag: bool\ninit x == {} and not flag\n", number(0, 60));
  const std::string objective = std::array{"safe not", "reach", "buchi", "cobuchi not"}.at(random.below(4));
  text += fmt::format("{} ({})\n", objective, condition());
  for (int move = 0; move < 5; ++move) {
    text += fmt::format("player{} m{} when {} {{ x += {}; flag = {} }}\n", move % 2, move,
                        random.percent(25) ? condition() : "true", number(-3, 3),
                        std::array{"flag", "flag", "not flag", "true"}.at(random.below(4)));
  }
  return text + (random.percent(70) ? "player0 rest {}\n" : "") +
         (random.percent(70) ? "player1 wait {}\n" : "");
}

const char* const countdown =
    "var x: int\ninit x >= 0\nturn player0\nplayer0 down { x -= 1 }\nplayer0 up { x += 1 }\n";

std::string flaw(const std::string& objective, const std::string& stages) {
  return check(parse(countdown + objective),
               R"({"format": 1, "kind": "model", "winner": 0, "variables": [["x", "Int"]], "stages": [)" +
                   stages + "]}")
      .flaw;
}

}  // namespace

TEST_CASE("accelerated fixpoints agree with the explicit engine, for each objective") {
  const solvers::SmtSession shared_for_speed;
  std::array<int, 2> wins = {};
  int accelerated = 0;
  for (unsigned seed = 0; seed < 120; ++seed) {
    Random random(seed);
    const std::string text = random_counter(random);
    CAPTURE(seed, text);
    const Game game = parse(text);
    REQUIRE(proved(game, "polyhedra").winner == proved(game, "explicit").winner);
    const Result result = proved(game);
    REQUIRE(result.winner == proved(game, "explicit").winner);
    ++wins.at(result.winner == 0 ? 0 : 1);
    accelerated += static_cast<int>(result.stats.count("loops"));
  }
  CHECK(std::min({wins[0], wins[1], accelerated}) > 25);
}

TEST_CASE("a long loop takes as many rounds as a short one") {
  const auto rounds = [](const std::string& capacity) {
    const Result result = proved(load(project_file("encodings/slow-leak.hv"), {{"CAPACITY", capacity}}));
    CHECK(result.winner == 1);
    return result.stats.at("iterations");
  };
  CHECK(rounds("1000000000") == rounds("100"));
  CHECK(rounds("1000000000000000000000000") <= 2 * rounds("10"));
}

TEST_CASE("reachability, Büchi and co-Büchi are solved on infinite models") {
  const std::string strides = "var x: int\nturn player0\nplayer0 down { x -= 3 }\nreach x == 0\n";
  const std::string tug =
      "var x: real\ninit true\nplayer0 pull(by: real) when abs(by) <= 2 { x += by }\nplayer1 push(by: real) "
      "when abs(by) <= 1 { x += by }\n";
  const std::map<std::string, int> winners = {{strides + "init x >= 0 and x % 3 == 0", 0},
                                              {strides + "init x >= 0", 1},
                                              {tug + "buchi x == 0", 0},
                                              {tug + "cobuchi abs(x) <= 1", 0},
                                              {tug + "cobuchi abs(x) < 1", 1},
                                              {tug + "buchi x == 0 and turn == player0", 1}};
  for (const auto& [text, winner] : winners) {
    CAPTURE(text);
    CHECK(proved(parse(text)).winner == winner);
  }
}

TEST_CASE("loops are found in the plane, around other loops, and around traps") {
  const std::map<std::string, int> winners = {
      {"var x, y: int\nreach x == 0 and y == 0\nplayer0 walk(d: -2..2, e: -2..2) { x += d; y += e }\n"
       "player1 blow(d: -1..1, e: -1..1) { x += d; y += e }",
       0},
      {"var a, b: int\ninit a == 0 and b == 0\nsafe a <= 1000000000 and b <= 1000000000\n"
       "player0 left { a -= 1 }\nplayer0 right { b -= 1 }\nplayer1 fill { a += 1; b += 1 }",
       1},
      {"var x: int\nvar bad: bool\ncobuchi not bad\nplayer0 fix { bad = false }\n"
       "player1 fault when x > 0 { x -= 1; bad = true }\nplayer1 idle {}",
       0},
      {"var x: int\nvar good: bool\ninit x == 1000000000\nbuchi good\nplayer1 spoil { good = false }\n"
       "player0 spend when x > 0 { x -= 1; good = true }\nplayer0 idle {}",
       1}};
  for (const auto& [text, winner] : winners) {
    CAPTURE(text);
    const Result result = proved(parse(text));
    CHECK(result.winner == winner);
    CHECK(result.stats.at("iterations") < 40);
  }
}

TEST_CASE("each condition on a ranking argument can fail") {
  const auto descent = [](const std::string& set, const std::string& rank, const std::string& step,
                          const std::string& inner) {
    return flaw(
        "reach x == 0",
        fmt::format(
            R"x({{"force": "(= x 0)"}}, {{"descend": "{}", "rank": "{}", "step": "{}", "stages": [{{"force": "{}"}}]}})x",
            set, rank, step, inner));
  };
  const std::string in_one = "(and (>= x 1) (<= x |start 0|))";
  CHECK(descent("(>= x 0)", "x", "1", in_one).empty());
  CHECK_THAT(descent("true", "x", "1", in_one), contains("the rank of layer 1 is negative"));
  CHECK_THAT(descent("(>= x 0)", "x", "0", in_one), contains("is not positive"));
  CHECK_THAT(descent("(>= x 0)", "x", "x", in_one), contains("the step of layer 1 can change"));
  CHECK_THAT(descent("(>= x 0)", "x", "2", in_one), contains("no move into the layer before layer 1.0"));
  CHECK_THAT(descent("(>= x 0)", "x", "1", "(and (>= x 1) (< x |start 0|))"),
             contains("do not lower the rank"));
  CHECK_THAT(descent("(and (>= x 0) (< x 9))", "x", "1", "(and (>= x 1) (< x 9) (<= x |start 0|))"),
             contains("is not in the last layer"));
  CHECK_THAT(error_of([&] { descent("(<= x |start 0|)", "x", "1", in_one); }), contains("start 0"));
}

TEST_CASE("each condition on infinite plays can fail") {
  CHECK(flaw("cobuchi x >= 0", R"x({"stay": "(>= x 0)"})x").empty());
  CHECK_THAT(flaw("cobuchi x > 0", R"x({"stay": "(>= x 0)"})x"),
             contains("'x = 0', layer 0 counts on a priority that does not win"));
  CHECK_THAT(flaw("cobuchi x == 0", R"x({"stay": "(= x 0)"})x"), contains("no move into layer 0"));
  CHECK_THAT(flaw("reach x < 0", R"x({"stay": "(>= x 0)"})x"), contains("infinite plays"));
  const std::string recur =
      R"x({"recur": "true", "visits": "(= (mod x 2) 0)", "stages": [{"force": "true"}]})x";
  CHECK(flaw("buchi x % 2 == 0", recur).empty());
  CHECK_THAT(flaw("cobuchi x % 2 == 0", recur), contains("a priority that does not win"));
  CHECK_THAT(flaw("parity max if x % 2 == 0 then 2 else 3", recur), contains("a priority that does not win"));
  CHECK_THAT(flaw("buchi x % 2 == 0", R"x({"recur": "true", "visits": "(= (mod x 2) 0)", "stages": []})x"),
             contains("do not force a visit"));
  CHECK_THAT(flaw("buchi x % 2 == 0", R"x({"force": "true"})x"), contains("no move into"));
}

}  // namespace haven::test
