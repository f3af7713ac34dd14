// Faults that the random tester has found with hostile names.
#include "haven/convert.hpp"
#include "haven/match.hpp"
#include "support/test.hpp"

namespace haven::test {

TEST_CASE("a graph with a vertex called false keeps its winner as .hv") {
  const std::string arena = "player0 \"false\"\n\"false\" -> \"false\"\ninit \"false\"\n";
  CHECK(solve_with(parse(convert(parse(arena + "safe not {}"), Format::hv))).winner == 0);
  CHECK(solve_with(parse(convert(parse(arena + "reach {}"), Format::hv))).winner == 1);
}

TEST_CASE("a play tells vertices apart whose names differ only in outer spaces") {
  Match match(parse("player0 s, \" a\", a\ns -> a, \" a\"\n\" a\" -> s\ninit s\nsafe not a\n"));
  CHECK(match.is_safe(match.pick()));
  CHECK_FALSE(match.is_safe(" a"));
  CHECK(match.play(match.pick()) == "\" a\"");
  CHECK(match.winner() == 0);
}

TEST_CASE("a play of a .rpg game reads back names with spaces, brackets and equals signs") {
  const Game game = parse(R"(type Safety
input |a = (1)| Bool
output |x[0] y| Int
loc |go, | 1  loc |=| 0
init |go, |
trans |go, | if (and |a = (1)| (> |x[0] y| 0)) then sys (((|x[0] y| 6)) |go, | () |=|) else sys (() |go, | () |=|)
trans |=| |=|
)");
  Match match(game, {}, "|x[0] y| = 1, loc = |go, |, turn = player1");
  CHECK(match.play("inputs(|a = (1)| = true)") == "inputs(|a = (1)| = true)");
  match.play(match.pick());
  CHECK(match.position() == "|a = (1)| = false, |x[0] y| = 6, loc = |go, |, turn = player1");
}

}  // namespace haven::test
