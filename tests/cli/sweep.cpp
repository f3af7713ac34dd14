#include <fmt/core.h>

#include "base/csv.hpp"
#include "support/files.hpp"
#include "support/test.hpp"

namespace haven::test {
namespace {

/// Player 0 wins if A <= B.
const char* const game =
    "param A: int = 0\nparam B: real = 0\nassume A != 5\nvar x: real\ninit x == 1\nturn player1\n"
    "player1 go { x = x }\nsafe A <= B and x > 0\n";

class Sweeps : public Sandbox {
 public:
  Sweeps() { write("game.hv", game); }
  [[nodiscard]] std::string winners(const std::string& file) const {
    return run("cut -d, -f1-3 " + file).out;
  }
};

}  // namespace

TEST_CASE("a sweep shows where the winner changes, and has a row for each point") {
  const Sweeps sweeps;
  const Outcome outcome =
      sweeps.run("haven sweep game.hv -p A=1,5,2 -p B=0..2:0.5 --out all.csv --plot map.svg");
  CHECK(outcome.status == 0);
  CHECK(
      outcome.out ==
      "A  B            winner\n1  0, 0.5       player 1\n   1, ..., 2    player 0\n5  0, ..., 2    invalid\n"
      "2  0, ..., 1.5  player 1\n   2            player 0\nPlayer 0 wins 4 points and player 1 wins 6; 0 "
      "unknown, 5 invalid.\n");
  const auto records = read_csv(sweeps.read("all.csv"));
  CHECK(records.size() == 16);
  CHECK(records[0].fields[2] == "winner");
  CHECK_THAT(records[6].fields[7], contains("does not hold for A = 5, B = 0"));
  CHECK_THAT(sweeps.read("map.svg"), contains("<svg") && contains("player 1"));
}

TEST_CASE("a sweep resumes from its rows, however they were saved or cut") {
  const Sweeps sweeps;
  const std::string sweep = "haven sweep game.hv -p A=1..3 -p B=2 --out rows.csv";
  REQUIRE(sweeps.run(sweep + "; cp rows.csv whole.csv").status == 0);
  for (const std::string spoil :
       {"head -c -9", "head -c -1", "head -n 1", R"(sed 's/$/\r/; 1s/^/\xEF\xBB\xBF/')", "iconv -t UTF-16"}) {
    CAPTURE(spoil);
    REQUIRE(sweeps
                .run(fmt::format("sed '2s/^1,2,0,[a-z-]*/1,2,0,kept/' whole.csv | {} >rows.csv; {}", spoil,
                                 sweep))
                .status == 0);
    CHECK(sweeps.winners("rows.csv") == "A,B,winner\n1,2,0\n2,2,0\n3,2,1\n");
    CHECK((sweeps.read("rows.csv").find("kept") != std::string::npos) == (spoil != "head -n 1"));
  }
  const std::string before = sweeps.read("rows.csv");
  CHECK_THAT(sweeps.run("haven sweep game.hv -p A=1..3 --out rows.csv").err,
             contains("rows.csv:1:1: this is not a sweep over A"));
  const Outcome changed = sweeps.run("echo 'safe x < 9' >>game.hv; " + sweep);
  CHECK(changed.status == 2);
  CHECK_THAT(changed.err, contains("the game has changed"));
  CHECK(sweeps.read("rows.csv") == before);
}

TEST_CASE("a killed sweep keeps its rows, and a point that ran out of time gets more") {
  const Sweeps sweeps;
  // The nearer the capacity is to 2, the more rounds the stepmother needs.
  const std::string near = "1." + std::string(200, '9');
  const std::string endless =
      R"(haven sweep "$ROOT/encodings/cinderella.hv" --engine smt-fixpoint --jobs 1 --out rows.csv -p C=1,)" +
      near;
  CHECK(
      sweeps.run(endless + " & until grep -qs ^1, rows.csv; do sleep 0.01; done; kill -9 $!; wait").status ==
      0);
  CHECK(sweeps.run("cut -d, -f1,2 rows.csv").out == "C,winner\n1,1\n");
  CHECK(sweeps.run(endless + " --timeout 0.1").status == 3);
  CHECK(sweeps.run(endless + " --timeout 0.2").status == 3);
  CHECK(sweeps.run("cut -d, -f2,6 rows.csv").out == "winner,timeout\n1,\nunknown,0.2\n");
}

TEST_CASE("a resumed sweep retries with another engine, and checks what was unchecked") {
  const Sweeps sweeps;
  const auto rows_after = [&](const std::string& options) {
    return sweeps
        .run("haven sweep game.hv -p A=1,2 -p B=1 --out rows.csv " + options +
             " >/dev/null; cut -d, -f3,5 rows.csv")
        .out;
  };
  CHECK(rows_after("--engine bdd") == "winner,checked\nunknown,false\nunknown,false\n");
  CHECK(rows_after("--no-check") == "winner,checked\n0,false\n1,false\n");
  CHECK(rows_after("") == "winner,checked\n0,true\n1,true\n");
  CHECK(rows_after("--engine bdd") == "winner,checked\n0,true\n1,true\n");
}

TEST_CASE("shards and Slurm tasks add up to the local sweep") {
  const Sweeps sweeps;
  const std::string sweep = R"(haven sweep "it's \$(a) game.hv" -p A=0..4 -p B=1,3 --out )";
  sweeps.write("it's $(a) game.hv", game);
  sweeps.write("squeue", "#!/bin/sh\n");
  sweeps.write("sbatch",
               "#!/bin/sh\ncat >task.sh\nfor i in $TASKS; do SLURM_ARRAY_TASK_ID=$i sh task.sh >/dev/null; "
               "done\necho 42\n");
  REQUIRE(sweeps.run(sweep + "local.csv").status == 0);
  REQUIRE(sweeps.run("for i in 1 2 3; do " + sweep + "shards.csv --shard $i/3 & done; wait").status == 0);
  CHECK(sweeps.winners("shards.csv") == sweeps.winners("local.csv"));
  const std::string slurm = " PATH=$PWD:$PATH " + sweep + "slurm.csv --slurm --jobs 3";
  const Outcome cut = sweeps.run("chmod +x sbatch squeue; TASKS='1 3'" + slurm);
  CHECK(cut.status == 3);
  CHECK_THAT(cut.out, contains("not run"));
  CHECK(sweeps.run("TASKS='1 2 3'" + slurm).status == 0);
  CHECK(sweeps.winners("slurm.csv") == sweeps.winners("local.csv"));
}

TEST_CASE("a sweep with bad arguments writes nothing") {
  const Sweeps sweeps;
  for (const std::string arguments :
       {"", "-p A=3..1", "-p A=1..3:0", "-p A=x", "-p A=1,,2", "-p C=1..2", "-p A=0.5", "-p A=1..1000000000",
        "-p A=1..2000 -p B=1..2000", "-p A=1 -p A=2", "-p A=1 --shard 0/2", "-p A=1 --shard 3/2",
        "-p A=1 --plot p.svg", "-p A=1,2 --plot p.png", "-p A=1,2 --plot -", "-p A=1 --engine sat,bdd"}) {
    CAPTURE(arguments);
    CHECK(sweeps.run("haven sweep game.hv --out rows.csv " + arguments).status == 2);
    CHECK_FALSE(sweeps.has("rows.csv"));
  }
  CHECK(csv_line({"=1+1", "-3/4", "a,\"b\""}) == "'=1+1,-3/4,\"a,\"\"b\"\"\"\n");
}

}  // namespace haven::test
