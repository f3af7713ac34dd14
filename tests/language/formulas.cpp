#include <fmt/core.h>

#include "support/files.hpp"
#include "support/same_game.hpp"
#include "support/seeds.hpp"

namespace haven::test {
namespace {

/// The play of this game has the times 0 to 5, and then repeats those from 2 on.
const std::string clock_game =
    "var t: 0..5\ninit t == 0\nplayer0, player1 tick(unused: bool) { t = if t == 5 then 2 else t + 1 }\n"
    "let respond(a, b) = always (a -> eventually b)\n";
constexpr std::size_t clock_times = 6;
std::size_t time_after(std::size_t time) { return time == 5 ? 2 : time + 1; }

/// A formula, and whether it holds at each time of that play.
struct Timed {
  std::string text;
  std::array<bool, clock_times> holds = {};
};

template <class Holds>
Timed timed(std::string text, Holds holds) {
  Timed result = {"(" + std::move(text) + ")"};
  for (std::size_t time = 0; time < clock_times; ++time) result.holds.at(time) = holds(time);
  return result;
}

/// Whether `goal` comes within so many steps, and `meanwhile` holds before. `otherwise` if neither decides.
template <class Meanwhile, class Goal>
bool comes(std::size_t time, Meanwhile meanwhile, Goal goal, bool otherwise,
           std::size_t steps = clock_times) {
  for (std::size_t step = 0; step <= steps; ++step, time = time_after(time)) {
    if (goal(time)) return true;
    if (!meanwhile(time)) return false;
  }
  return otherwise;
}

Timed random_timed(Random& random, int depth) {
  if (depth == 0) {
    const unsigned set = random.below(1U << clock_times);
    std::string text = "false";
    for (std::size_t time = 0; time < clock_times; ++time) {
      if (((set >> time) & 1U) != 0) text += fmt::format(" or t == {}", time);
    }
    return timed(text, [&](std::size_t time) { return ((set >> time) & 1U) != 0; });
  }
  const Timed left = random_timed(random, depth - 1);
  const Timed right = random_timed(random, static_cast<int>(random.below(static_cast<std::size_t>(depth))));
  const auto a = [&](std::size_t time) { return left.holds.at(time); };
  const auto b = [&](std::size_t time) { return right.holds.at(time); };
  const auto yes = [](std::size_t /*time*/) { return true; };
  const auto no = [](std::size_t /*time*/) { return false; };
  const auto made = [&](const std::string& pattern, auto holds) {
    return timed(fmt::format(fmt::runtime(pattern), left.text, right.text), holds);
  };
  using Time = std::size_t;
  switch (random.below(14)) {
    case 0: return made("not {}", [&](Time t) { return !a(t); });
    case 1: return made("{} and {}", [&](Time t) { return a(t) && b(t); });
    case 2: return made("{} -> {}", [&](Time t) { return !a(t) || b(t); });
    case 3: return made("{} == {}", [&](Time t) { return a(t) == b(t); });
    case 4:
      return made("exists i" + std::to_string(depth) + " < 2: {} != {}",
                  [&](Time t) { return a(t) != b(t); });
    case 5: return made("if {} then {} else t < 3", [&](Time t) { return a(t) ? b(t) : t < 3; });
    case 6: return made("next {}", [&](Time t) { return a(time_after(t)); });
    case 7: return made("always {}", [&](Time t) { return comes(t, a, no, true); });
    case 8: return made("eventually {}", [&](Time t) { return comes(t, yes, a, false); });
    case 9: return made("eventually within 2 {}", [&](Time t) { return comes(t, yes, a, false, 2); });
    case 10: return made("{} until {}", [&](Time t) { return comes(t, a, b, false); });
    case 11: return made("{} weak until {}", [&](Time t) { return comes(t, a, b, true); });
    case 12:
      return made("{} release {}",
                  [&](Time t) { return comes(t, b, [&](Time u) { return a(u) && b(u); }, true); });
    default:
      return made("respond({}, {})", [&](Time t) {
        return comes(t, [&](Time u) { return !a(u) || comes(u, yes, b, false); }, no, true);
      });
  }
}

const std::string signals =
    "param K: int = 2\nconst D = [1, 3]\nvar a, b, c: bool\nvar x: 0..9\nvar on[3]: bool\nlet twice(n) = 2 * "
    "n\n"
    "player0, player1 set(p: bool) { a = b; b = p }\n";

}  // namespace

TEST_CASE("player 0 wins the one play of a game if the guarantees hold or an assumption fails", "[random]") {
  std::array<int, 2> wins = {};
  for (const unsigned seed : scaled_seeds(400)) {
    Random random(seed);
    const Timed guaranteed = random_timed(random, seed % 2 == 0 ? 2 : 3);
    const Timed assumed = seed % 2 == 0 ? random_timed(random, 2) : Timed{"true", {true}};
    const std::string text =
        fmt::format("{}guarantee {}\nassume t < 0 or {}", clock_game, guaranteed.text, assumed.text);
    CAPTURE(text);
    // A rare formula is past the limit on size.
    if (error_of([&] { parse(text); }).find("unfolds into too many cases") != std::string::npos) continue;
    const int winner = guaranteed.holds[0] || !assumed.holds[0] ? 0 : 1;
    CHECK(solve_with(parse(text), "explicit").winner == winner);
    ++wins.at(static_cast<std::size_t>(winner));
  }
  CHECK(std::min(wins[0], wins[1]) > 80);
}

TEST_CASE("temporal operators bind as the manual says") {
  const auto [bare, enclosed] = GENERATE(table<std::string, std::string>({
      {"always eventually not a", "always (eventually (not a))"},
      {"always x + 1 < 5", "always (x + 1 < 5)"},
      {"always (x + 1) * 2 < 5", "always ((x + 1) * 2 < 5)"},
      {"always -1 < x - 3", "always (-1 < x - 3)"},
      {"always a and b", "(always a) and b"},
      {"always a -> eventually b", "(always a) -> (eventually b)"},
      {"not a until b and c", "((not a) until b) and c"},
      {"next a until x > 3 weak until b", "(next a) until ((x > 3) weak until b)"},
      {"a or b release c", "a or (b release c)"},
      {"always (a == next b)", "always (a == (next b))"},
      {"always forall i < 3: on[i] -> next a", "always (forall i < 3: (on[i] -> (next a)))"},
      {"eventually within K (a or b)", "eventually within 2 (a or b)"},
      {"eventually within twice(K) - D[0] not a", "eventually within 3 (not a)"},
      {"eventually within (K + 1) x > 2", "eventually within 3 (x > 2)"},
      {"always\n  eventually a\n  until b", "(always eventually a) until b"},
  }));
  CAPTURE(bare);
  CHECK(written_out(signals + "guarantee " + bare) == written_out(signals + "guarantee " + enclosed));
}

TEST_CASE("a safety formula gives a game of safety") {
  CHECK(written_out(signals + "guarantee always (a or x < 5)") == written_out(signals + "safe a or x < 5"));
  const std::string start = "init x == 0 and a and b and c\n";
  CHECK(arena_of(signals + start + "guarantee forall i < 2: always (on[i] or a)") ==
        arena_of(signals + start + "safe on[0] and on[1] or a"));
  const std::string brake =
      "param K: int = 6\nvar speed: int\nvar alarm: bool\ninit speed == 3 and not alarm\n"
      "guarantee always (alarm -> eventually within K speed == 0)\nfirst player1\n"
      "player0 drive(by: -1..1) { speed += by }\nplayer1 ring(on: bool) { alarm = on }";
  for (const std::string engine : {"polyhedra", "smt-fixpoint", "smt-invariant"}) {
    CHECK(solve_with(parse(brake, {{"K", "5"}}), engine).winner == 0);
    CHECK(solve_with(parse(brake, {{"K", "4"}}), engine).winner == 1);
  }
}

TEST_CASE("the lift serves every call, but only under fairness") {
  std::string text = read_file(project_file("encodings/lift.hv"));
  const Result result = solve_with(parse(text));
  CHECK(result.winner == 0);
  CHECK(result.warnings.empty());
  CHECK(solve_with(parse(text.insert(text.find("\nassume") + 1, "# "), {{"N", "3"}})).winner == 1);
}

TEST_CASE("faults in formulas are named where they are") {
  const std::map<std::string, std::string> cases = {
      {"safe a and always b", "8:12: 'always' speaks of a whole play, but one state has to decide this"},
      {"safe true\ninit a until b", "9:8: 'until' speaks of a whole play"},
      {"let soon = eventually b\nsafe true\nplayer0 go when a or soon {}",
       "10:22: 'eventually' speaks of a whole play"},
      {"safe true\nplayer0 go { a = next b }", "9:18: 'next' speaks of a whole play"},
      {"guarantee (if next a then 1 else 0) < x", "8:15: 'next' speaks of a whole play"},
      {"guarantee always (x == next x)", "8:29: expected a condition, but this is an integer"},
      {"guarantee always (a) == always (b)", "8:22: it is not clear how far 'always' reaches"},
      {"guarantee a <-> b", "for 'if and only if', write '=='"},
      {"guarantee always", "8:11: 'always' is not declared"},
      {"guarantee always\ninit a", "as a temporal operator, it needs a condition after it"},
      {"guarantee a until", "8:18: expected an expression"},
      {"guarantee eventually within 3", "8:30: expected a formula"},
      {"guarantee eventually within x a", "8:29: this must be known before the game starts"},
      {"guarantee eventually within K - 3 a", "8:29: a deadline is from 0 to 1000000000, and this is -1"},
      {"guarantee x < 3 -> next on[x]", "8:28: index out of range"},
      {"let later(p) = next p\nguarantee x < 3 -> later(on[x])", "9:29: index out of range"},
      {"assume always missing\nreach a", "8:15: 'missing' is not declared"},
      {"var u[99], v[99]: bool\nguarantee forall i < 99: (always eventually u[i]) -> always eventually v[i]",
       "9:1: the formula combines too many"},
      {"always a", "a formula follows 'guarantee' or 'assume'"},
      {"garantee always a", "did you mean 'guarantee'?"},
      {"let f(p) = next f(p)\nguarantee f(a)", "nest deeper than the limit"}};
  for (const auto& [lines, message] : cases) CHECK_THAT(parse_error(signals + lines), contains(message));
  CHECK(parse_error(signals + "guarantee next (x < 3 -> on[x])") == "no error");
  std::string deep = "guarantee ";
  for (int level = 0; level < 10'000; ++level) deep += "next ";
  CHECK_THAT(parse_error(signals + deep + "a"), contains("nested deeper than the limit"));
}

}  // namespace haven::test
