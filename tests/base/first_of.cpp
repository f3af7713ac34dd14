#include "base/first_of.hpp"

#include "support/test.hpp"

namespace haven::test {

TEST_CASE("of two ways to an answer, the first to return counts and the other is stopped", "[threads]") {
  const auto endless = [](Budget& limits) {
    while (true) limits.enforce();
  };
  const auto instant = [](Budget&) {};
  const auto gives_up = [](Budget&) { throw GaveUp("no luck"); };
  const auto lacks_memory = [](Budget&) { throw Stopped(Limit::memory); };
  constexpr double long_delay = 1e6;
  Budget budget;
  CHECK(first_of(instant, endless, 0, budget) == 0);
  CHECK(first_of(endless, instant, 0, budget) == 1);
  CHECK(first_of(gives_up, instant, long_delay, budget) == 1);
  CHECK(first_of(lacks_memory, instant, long_delay, budget) == 1);
  CHECK_THROWS_AS(first_of(endless, gives_up, 0, budget), GaveUp);
  Budget brief({.seconds = 0.02});
  CHECK_THROWS_AS(first_of(endless, endless, 0, brief), Stopped);
}

}  // namespace haven::test
