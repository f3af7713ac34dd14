#include <malloc.h>

#include "haven/match.hpp"
#include "support/files.hpp"
#include "support/test.hpp"

namespace haven::test {
namespace {

/// No state comes twice, so whatever is remembered by state would grow.
constexpr const char* endless_count =
    "var n: int\ninit n == 0\nsafe n >= 0\nplayer0 up(k: int) when k == 1 { n += k }\nplayer1 wait {}";

}  // namespace

TEST_CASE("moves can be taken back across snapshots and new proofs") {
  Match match(
      parse("var n: int\ninit n == 0\nsafe n >= 0\nplayer0 up { n += 1 }\nplayer0 slip { n = -1 }\nplayer1 "
            "wait {}"));
  std::vector<std::string> positions;
  for (int move = 0; move < 600; ++move) {
    positions.push_back(match.position());
    match.play(move % 2 == 0 ? "up" : "wait");
  }
  match.play("slip");
  CHECK(match.winner() == 1);
  REQUIRE(match.undo());
  for (; !positions.empty(); positions.pop_back()) {
    REQUIRE(match.undo());
    REQUIRE(match.position() == positions.back());
  }
  CHECK_FALSE(match.undo());
  CHECK(match.winner() == 0);
}

TEST_CASE("a long match keeps little for each move") {
  if (skips_for_sanitizer()) return;
  Match match(parse(endless_count));
  const auto bytes_after = [&](int moves) {
    for (int move = 0; move < moves; ++move) match.play(match.pick());
    return static_cast<double>(mallinfo2().uordblks);
  };
  const double settled = bytes_after(1500);
  CHECK((bytes_after(3000) - settled) / 3000 < 100);
}

}  // namespace haven::test
