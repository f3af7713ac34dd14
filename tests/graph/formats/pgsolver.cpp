#include <fmt/core.h>

#include "support/files.hpp"
#include "support/test.hpp"

namespace haven::test {
namespace {

std::string solution_of(const std::string& text) {
  Options options;
  options.solution = true;
  return solve(parse(text), options).solution;
}

const std::string records = "0 2 0 1,2;\n1 1 1 0;\n2 3 1 2;\n";
const std::string solution = "paritysol 3;\n0 0 1;\n1 0;\n2 1 2;\n";

}  // namespace

TEST_CASE("every variant of PGSolver's format reads alike") {
  for (const std::string& text : std::vector<std::string>{
           records, "parity 2;\n" + records, "parity 3;" + records,
           "parity 99999999999999999999999;\n" + records, "parity 2;\nstart 1;\n" + records,
           "2 3 1 2;1 1 1 0;0 2 0 1,2;", "0 7 1 9;\n" + records,
           "\xEF\xBB\xBFparity 2;\r\n0\t2 0 1 , 2 \"a; b\nc\" ;\r\n1 1 1 0\"\";2 3\n1 2;",
           "0 2 0 1,2;" + std::string(200'000, ' ') + "1 1 1 0 \"" + std::string(100'000, 'x') +
               "\";2 3 1 2;"}) {
    CAPTURE(text.substr(0, 80));
    CHECK(solution_of(text) == solution);
  }
  CHECK(solution_of("9000000000000000000 4000000000 0 5;\n5 1 1 9000000000000000000;") ==
        "paritysol 9000000000000000000;\n5 0;\n9000000000000000000 0 5;\n");
  CHECK(solve(parse("start 2;" + records)).winner == 1);
  CHECK(solve(parse("8 0 0 8; 3 1 0 3;")).winner == 1);
  CHECK(evaluate(parse("8 0 0 3 \"x y\"; 3 1 0 3;"), "\"x y\" and priority(0) and EX 3") ==
        std::vector<std::string>{"8"});
}

TEST_CASE("faults in PGSolver files are reported with their line") {
  CHECK_THAT(parse_error("parity 3;\n0 2 0 1;\n\n1 1 1 0,7;\n2 0 0 2;"),
             contains("game:4:1: vertex 1 has the successor 7, which is not defined"));
  CHECK(parse_error("parity 3;\n0 2 0 1;\n1 1 1 0,\n\n") ==
        "game:3:9: expected the id of a successor, but the file ends\n  1 1 1 0,\n          ^");
  CHECK_THAT(parse_error("0 2 0 0"), contains("1:8: expected ',' or ';', but the file ends"));
  CHECK_THAT(parse_error("0 2 2 0;"), contains("1:5: expected the owner, 0 or 1"));
  CHECK_THAT(parse_error("parity 1;\n0 -2 0 0;"), contains("2:3: expected a priority, found '-'"));
  CHECK_THAT(parse_error("0 2 0 99999999999999999999;"), contains("1:7: expected the id of a successor"));
  CHECK_THAT(parse_error("0 2 0 0 \"open;\n1 2 0 0;"),
             contains("the quote that opens on line 1 is not closed"));
  CHECK_THAT(parse_error("parity 1;\nstart 4;\n0 2 0 0;"),
             contains("2:1: the start vertex 4 is not defined"));
  CHECK_THAT(parse_error("parity 0;\n"), contains("there is no game"));
  CHECK_THAT(parse_error("0 2 0 0;" + std::string(300'000, ' ') + "x"),
             contains("game:1:300009: expected the id"));
}

TEST_CASE("PGSolver solutions are checked like certificates") {
  const Game game = parse(records);
  CHECK(check(game, solution).valid);
  CHECK(check(game, "paritysol;2 1 2;0 0 1;1 0;").valid);
  CHECK_THAT(check(game, "paritysol 2;0 0 2;1 0;2 1 2;").flaw,
             contains("can leave the region of player 0 from '0'"));
  CHECK_THAT(check(game, "paritysol 2;0 0 1;1 0;2 0;").flaw, contains("lost on a cycle through '2'"));
  CHECK_THAT(error_of([&] { check(game, "paritysol 2;\n0 0 1;\n1", {}, "s"); }),
             contains("s:3:2: expected the winner"));
}

TEST_CASE("compressed games are read from files and pipes, and damaged ones refused") {
  const Sandbox sandbox;
  sandbox.write("game", records);
  for (const std::string packer : {"gzip", "bzip2"}) {
    CAPTURE(packer);
    const auto run = [&](const std::string& script) {
      return sandbox.run(fmt::format("pack={}\n{}", packer, script));
    };
    CHECK(run("$pack <game >packed; haven solve packed --solution one && haven check packed one").status ==
          0);
    CHECK(run("(head -c 9 game | $pack; tail -c +10 game | $pack) | haven solve - --solution two").status ==
          0);
    CHECK(sandbox.read("one") == solution);
    CHECK(sandbox.read("two") == solution);
    CHECK_THAT(run("head -c -3 packed | haven solve -").err, contains("the compressed data ends too early"));
    CHECK_THAT(run("(head -c 12 packed; cat game game) | haven solve -").err,
               contains("the compressed data"));
  }
  const Outcome bomb = sandbox.run(
      "gzip <game >bomb; head -c 4000000 /dev/zero | tr '\\0' ' ' | gzip >part\n"
      "for copy in $(seq 100); do cat part; done >>bomb; haven solve bomb");
  CHECK_THAT(bomb.err, contains("grows past the limit"));
}

TEST_CASE("the corpus of parity games has the recorded regions") {
  const auto score = shared_file("tools/score.py");
  if (!score) return;
  const Outcome outcome =
      Sandbox().run(R"(python3 "$SHARED/tools/score.py" graphs --haven haven --timeout 60)");
  CHECK_THAT(outcome.out, contains("60 solved, 0 unknown, 0 wrong, 0 failed"));
}

}  // namespace haven::test
