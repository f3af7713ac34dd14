#include <fmt/core.h>

#include "support/test.hpp"

namespace haven::test {
namespace {

std::string warning_of(const std::string& text, const std::string& engine = "auto",
                       const Parameters& parameters = {}) {
  const Result result = solve_with(parse(text, parameters), engine);
  REQUIRE((result.winner == 0 || result.conditions));
  return result.warnings.empty() ? "" : result.warnings.at(0);
}

}  // namespace

TEST_CASE("a win that rests on a range gets a warning, from every engine") {
  const std::string engine = GENERATE("explicit", "polyhedra", "smt-fixpoint", "smt-invariant", "bdd", "sat",
                                      "learn-window", "automata");
  const auto queue = [&](const std::string& arrival, const std::string& service = "") {
    return warning_of(
        fmt::format("var jobs: 0..40\ninit jobs == 0\nsafe jobs <= 40\nplayer0 serve {{ {} }}\nplayer1 {}",
                    service, arrival),
        engine);
  };
  INFO(engine);
  CHECK_THAT(queue("submit { jobs += 1 }"),
             contains("move 'submit' would take 'jobs' out of its range at 'jobs = 40"));
  CHECK_THAT(queue("submit(k: 1..100) { jobs += k }"), contains("move 'submit' would take 'jobs'"));
  CHECK(queue("submit when jobs < 40 { jobs += 1 }").empty());
  // The proof's set may hold a full queue, but no play gets there.
  CHECK(queue("submit { jobs += 1 }", "jobs = 0").empty());
}

TEST_CASE("the warning on ranges sees far states, real arguments, other objectives and free parameters") {
  const std::string engine = GENERATE("smt-fixpoint", "bdd");
  CHECK_THAT(
      warning_of("var t: 0..1000000\ninit t == 0\nsafe t >= 0\nplayer0 wait {}\nplayer1 tick { t += 1 }",
                 engine),
      contains("'t = 1000000"));
  CHECK_THAT(
      warning_of("var t: 0..3\ninit t == 0\nreach t == 9\nplayer0 wait {}\nplayer1 tick { t += 1 }", engine),
      contains("'tick'"));
  CHECK_THAT(warning_of("var t: 0..3\ninit t == 0\nsafe t >= 0\nplayer0 wait {}\nplayer1 tick(d: real) when "
                        "d > 0 { if d > 7 { t += 1 } }"),
             contains("'tick'"));
  CHECK_THAT(
      warning_of(
          "param K: int = 1\nvar t: 0..3\ninit t == 0\nsafe t <= K\nplayer0 wait {}\nplayer1 tick { t += 1 }",
          "auto", {{"K", "free"}}),
      contains("'tick'"));
  CHECK(warning_of(
            "var t: 0..3\ninit t == 0\nsafe t >= 0\nplayer0 wait {}\nplayer0 up { t += 1 }\nplayer1 wait {}")
            .empty());
}

}  // namespace haven::test
