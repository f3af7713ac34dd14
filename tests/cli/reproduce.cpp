#include <regex>

#include "support/files.hpp"
#include "support/test.hpp"

namespace haven::test {

TEST_CASE("reproduce shows the published experiments, and writes those of the preprint too") {
  const Sandbox sandbox;
  const Outcome outcome = sandbox.run("haven reproduce --out results --fixpoint-timeout 0.2");
  CHECK(outcome.status == 0);
  const auto has_line = [&](const std::string& pattern) {
    return std::regex_search(outcome.out, std::regex("\n" + pattern));
  };
  CHECK(has_line(R"(follow +\| +99\.89/[0-9.]+ +337[/=]\d+ +7=7 .*\| +-/[0-9.]+ )"));
  CHECK(has_line(R"(box +\| +0\.29/[0-9.]+ +32[/=]\d+ +4=4 .*\| +0\.09/[0-9.]+ +15[/=])"));
  CHECK(has_line(R"(sat +\| +7\.8 \| +[0-9.]+ +\d+ +5\n)"));
  CHECK(has_line(R"(GAVS\+ +\| +failed \|)"));
  CHECK(has_line(R"(30000 +\| +280 +[0-9.]+ \| +22 +[0-9.]+ \| +- +- \|)"));
  CHECK(has_line("motion-planning +player 0 +player 0 +yes"));
  CHECK(has_line("scalability m = 50000 +player 0 +player 0 +yes"));
  CHECK_THAT(outcome.out, contains("timeout") && contains("read off") && contains("another machine") &&
                              contains("learn-sat found the printed DFA sizes") && !contains("authors' log"));

  CHECK_THAT(sandbox.read("results/table1.csv"),
             contains("\nevasion,rpni,printed,1.37,,142,12,1,115,14,11\n"));
  CHECK_THAT(sandbox.read("results/table1.tex"), contains("\\multicolumn{7}{c}{RPNI learner"));
  CHECK_THAT(sandbox.read("results/motion-planning.md"), contains("| TuLiP"));
  CHECK_THAT(sandbox.read("results/scalability.svg"),
             contains("<svg") && contains("printed TuLiP") && contains("haven rpni"));

  CHECK_THAT(
      sandbox.read("results/games.csv"),
      contains("game,algorithm,source,seconds,game_size,iterations,DFA_size,positive,negative,existential,"
               "universal\nbox,sat,haven,") &&
          contains("\nfollow,sat,prototype,99.01,"));
  CHECK_THAT(sandbox.read("results/scale.md"), contains("| 100000 | fixpoint  | haven"));
  CHECK_THAT(sandbox.read("results/games.tex"), contains("program-repair & rpni & haven"));
  CHECK_THAT(sandbox.read("results/scale.svg"), contains("<svg") && contains("prototype rpni"));
}

TEST_CASE("reproduce refuses bad options before it runs anything") {
  const Sandbox sandbox;
  sandbox.write("file", "");
  for (const std::string options : {"--out file/results", "--fixpoint-timeout 0", "--fixpoint-timeout nan"}) {
    CAPTURE(options);
    const Outcome outcome = sandbox.run("haven reproduce " + options);
    CHECK(outcome.status == 2);
    CHECK(outcome.out.empty());
  }
}

}  // namespace haven::test
