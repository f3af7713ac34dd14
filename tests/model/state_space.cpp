#include <fmt/core.h>

#include "support/test.hpp"

namespace haven::test {

TEST_CASE("a maze has the same winner when its walls are remembered, as a clock leaves it without ranges") {
  std::array<int, 2> wins = {};
  for (unsigned seed = 0; seed < 30; ++seed) {
    Random random(seed);
    std::string walls = "a < 0 or b < 0 or a > 8 or b > 8";
    for (int wall = 0; wall < 32; ++wall) {
      const unsigned cell = 1 + random.below(79);
      walls += fmt::format(" or a == {} and b == {}", cell / 9, cell % 9);
    }
    const auto winner = [&](const std::string& place, const std::string& clock) {
      return solve_with(parse(fmt::format("var x, y: {}\nvar t: {}\nlet wall(a, b) = {}\ninit x == 0 and y "
                                          "== 0 and t == 0\nreach x == 8 and y == 8\n"
                                          "player0 go(i, j: -1..1) when abs(i) + abs(j) == 1 and not wall(x "
                                          "+ i, y + j) {{ x += i; y += j }}\n"
                                          "player1 tick {{ t = (t + 1) % 5 }}",
                                          place, clock, walls)),
                        "explicit")
          .winner.value();
    };
    CAPTURE(seed);
    const int expected = winner("0..8", "0..4");
    REQUIRE(winner("int", "int") == expected);
    ++wins.at(static_cast<std::size_t>(expected));
  }
  CHECK(std::min(wins[0], wins[1]) > 3);
}

}  // namespace haven::test
