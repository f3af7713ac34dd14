// Each shorthand in a move or a type is held against the same game written without it.
#include "support/same_game.hpp"

namespace haven::test {
namespace {

const std::string ring =
    "var a[3]: 0..2\nvar x, y: 0..3\nturn player0\nsafe true\ninit true\nplayer0 go(k: 0..2) ";

}  // namespace

TEST_CASE("primed assignments take effect together, at the end of the move") {
  const auto [primed, plain] = GENERATE(table<std::string, std::string>({
      {"{ x' = y; y' = x }", "{ let t = x; x = y; y = t }"},
      {"{ for i < 3 { a'[i] = a[(i + 2) % 3] } }", "{ let t = a[2]; a[2] = a[1]; a[1] = a[0]; a[0] = t }"},
      {"{ a[k]' = a[0]; a[0]' = a[k] }", "{ let t = a[k]; a[k] = a[0]; a[0] = t }"},
      {"{ x' = 1; if x > k { x' = x + 1 } else if y == 0 { y' = x } }",
       "{ if x > k { x += 1 } else { if y == 0 { y = x }; x = 1 } }"},
      {"{ y += 1; x' = y; a'[y % 3] = x; y -= k }", "{ y += 1; a[y % 3] = x; x = y; y -= k }"},
  }));
  CAPTURE(primed);
  CHECK(arena_of(ring + primed) == arena_of(ring + plain));
}

TEST_CASE("extremes over a range and products with a small factor have their values") {
  const auto [brief, plain] = GENERATE(table<std::string, std::string>({
      {"{ x = max(i < 3: a[i] + i) - min(i in 1..2, j < i: a[j] - k) }",
       "{ x = max(a[0], a[1] + 1, a[2] + 2) - min(a[0], a[1]) + k }"},
      {"{ x = k * y }", "{ x = sum(i < 2: if i < k then y else 0) }"},
      {"{ x = (x - 2 * k + 1) * (y - 2) }",
       "{ x = sum(i < 4: if y == i then (x - 2 * k + 1) * (i - 2) else 0) }"},
      {"{ x = abs(x - 2) * (y % 2) * k }",
       "{ x = if y % 2 == 0 or k == 0 then 0 else if k == 1 then abs(x - 2) else 2 * abs(x - 2) }"},
  }));
  CAPTURE(brief);
  CHECK(arena_of(ring + brief) == arena_of(ring + plain));
  CHECK(parse_error("var x: int\nsafe max(i < 5000: x + i % 7) > 0") == "no error");
}

TEST_CASE("a factor may be small by a table, a set or a guard") {
  const std::string head =
      "const GAIN = [0.5, 2]\nvar r: real\nvar m, n: int\nvar s: {-1000, 1000}\nvar h: {0.25, 4}\nvar k: "
      "0..1\n"
      "turn player0\nplayer0 stay {}\nsafe ";
  const auto holds = [&](const std::string& claim) { return solve_with(parse(head + claim)).winner == 0; };
  CHECK(holds("GAIN[k] * r == (if k == 0 then r / 2 else 2 * r)"));
  CHECK(holds("r * s == (if s < 0 then -1000 * r else 1000 * r)"));
  CHECK(holds("h * r == (if h < 1 then r / 4 else 4 * r)"));
  CHECK(holds("1 <= m - n <= 2 -> (m - n) * r == (if m == n + 1 then r else 2 * r)"));
  CHECK_FALSE(holds("1 <= m - n <= 2 -> (m - n) * r == r"));
  CHECK_THAT(parse_error(head + "0 <= m <= 256 -> m * n > 0"),
             contains("9:25: this is a product of two variables"));
}

TEST_CASE("a shared move is a move of each player, and a set a range with gaps") {
  const std::string heap = "param N: int = 4\nconst ONE = 1\nvar heap: 0..9\ninit heap == 9\nsafe true\n";
  const std::string take = " take(k: 1..4) when k != 2 and k <= heap { heap -= k }\n";
  const auto plain = arena_of(heap + "player0" + take + "player1" + take);
  CHECK(arena_of(heap + "player0, player1 take(k: {1, 3, 4}) when k <= heap { heap -= k }") == plain);
  CHECK(arena_of(heap + "player1, player0 take(k: {N, N - 1, ONE, 1}) { heap -= k }") == plain);
  CHECK(written_out(heap + "var v: {ONE, N}") == written_out(heap + "var v: {1, 4}"));
  CHECK(arena_of("var x: {-1, 0, 2, 5}\nsafe true\nplayer0, player1 go(d: -3..3) { x = 2 * d - x }") ==
        arena_of("var x: -1..5\nlet ok(v) = -1 <= v <= 0 or v == 2 or v == 5\ninit ok(x)\nsafe true\n"
                 "player0, player1 go(d: -3..3) when ok(2 * d - x) { x = 2 * d - x }"));
}

TEST_CASE("a real range holds all numbers between its ends") {
  const auto winner = [](const std::string& push, const std::string& range = "real") {
    return solve_with(parse("var p: " + range +
                            "\ninit p == 0\nsafe -1 <= p <= 1\nplayer0 thrust(u: -0.5..0.5) { p' = p + u }\n"
                            "player1 wind(w: " +
                            push + ") { p' = p + w }"))
        .winner;
  };
  CHECK(winner("-0.5..0.5") == 0);
  CHECK(winner("0..0.51") == 1);
  CHECK(winner("0..0.51", "-1.0..1") == 0);
}

TEST_CASE("faults in primes, sets and shared moves are named where they are") {
  const std::map<std::string, std::string> cases = {
      {"player0 go { x = x' + 1 }", "4:19: a primed variable cannot stand in an expression"},
      {"player0 go when a[0]' > 0 {}", "4:21: a primed variable cannot stand in an expression"},
      {"player0 go { x' += 1 }", "4:17: expected '=', found '+='"},
      {"player0 go { x' = 1; if x > 0 { x = 2 } }", "4:33: this move sets 'x' both with a prime and without"},
      {"player0 go { a[0] = 1; a'[1] = 2 }", "4:24: this move sets 'a' both with a prime and without"},
      {"player0 go(k: 0..1) { k' = 1 }", "'k' cannot be assigned to"},
      {"player0, player0 go {}", "4:10: expected 'player1', found 'player0'"},
      {"var s: {1, x}", "4:12: this must be known before the game starts"},
      {"var s: {1, true}", "4:12: expected a number, but this is a condition"},
      {"var s: 0.5..0.25", "4:8: the range 0.5..0.25 is empty"},
      {"init max(i < 0: x) > 0", "4:6: 'max' has no value over an empty range"},
      {"init min(i < 2: x > i) > 0", "expected a number, but this is a condition"}};
  for (const auto& [lines, message] : cases)
    CHECK_THAT(parse_error("var x: int\nvar a[2]: int\nsafe true\n" + lines), contains(message));
}

}  // namespace haven::test
