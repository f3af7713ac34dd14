// The program among other programs, huge files and its own installation.
#include <fmt/core.h>

#include "support/files.hpp"
#include "support/test.hpp"

namespace haven::test {
namespace {

/// Has a game, and puts stand-ins for other programs first on the PATH.
class Surroundings : public Sandbox {
 public:
  Surroundings() { write("game.hv", "param N: int = 1\nplayer0 a\na -> a\ninit a\nsafe a\n"); }
  void stand_in(const std::string& name, const std::string& script) const {
    write(name, "#!/bin/sh\n" + script + "\n");
    REQUIRE(run("chmod +x " + name).status == 0);
  }
  [[nodiscard]] Outcome run_here(const std::string& script) const {
    return run("PATH=$PWD:$PATH; " + script);
  }
};

}  // namespace

TEST_CASE("dot and its children end with haven") {
  const Surroundings here;
  here.stand_in("dot", "sleep 600 & echo $$,$! >pids; wait");
  const std::map<std::string, std::string> endings = {{"--timeout 2 & wait $!", "3"},
                                                      {"& started; kill -INT $!; wait $!", "130"},
                                                      {"& started; kill -KILL $!; wait $!", "137"}};
  for (const auto& [ending, status] : endings) {
    CAPTURE(ending);
    const Outcome outcome = here.run_here(fmt::format(R"(rm -f pids; set -m
        started() {{ until [ -s pids ]; do sleep 0.01; done; }}
        left() {{ ps -o stat= -p $(cat pids) | grep -vc Z; }}
        haven draw game.hv -o out.svg {}; echo $?
        for try in $(seq 500); do [ $(left) = 0 ] && break; sleep 0.01; done; left)",
                                                      ending));
    CHECK(outcome.out == status + "\n0\n");
    CHECK(here.has("pids"));
    CHECK_FALSE(here.has("out.svg"));
  }
}

TEST_CASE("an error says what became of dot, even if SIGCHLD is ignored") {
  const Surroundings here;
  const std::string draw = "env --ignore-signal=CHLD haven draw game.hv --to svg";
  CHECK_THAT(here.run_here(draw).out, contains("<svg"));
  CHECK_THAT(here.run("PATH=$BINARIES haven draw game.hv --to svg").err,
             contains("dot was not found; on Debian"));
  here.write("dot", "");
  CHECK_THAT(here.run("PATH=$PWD:$BINARIES haven draw game.hv --to svg").err, contains("Permission denied"));
  here.stand_in("dot", "echo half; echo no fonts >&2; exit 7");
  CHECK(here.run_here(draw).err == "haven: no SVG, as dot failed with status 7:\n  no fonts\n");
  here.stand_in("dot", "kill -KILL $$");
  CHECK(here.run_here(draw).err == "haven: no SVG, as dot died (Killed)\n");
}

TEST_CASE("a job array fits the cluster, and asks for its memory") {
  const Surroundings here;
  here.stand_in("squeue", "");
  here.stand_in("sbatch", R"(echo "$@" >request; cat >>request; echo 42)");
  const auto request = [&](const std::string& scontrol, const std::string& options) {
    here.stand_in("scontrol", scontrol);
    CHECK(here.run_here("haven sweep game.hv -p N=1..3000 --out rows.csv --slurm " + options).status == 3);
    return here.read("request");
  };
  CHECK_THAT(request("exit 1", "--jobs 2000"), contains("--array=1-1000\n") && contains("TASK_ID/1000\""));
  CHECK_THAT(request("echo 'MaxArraySize    = 5001'", "--jobs 2000"), contains("--array=1-2000\n"));
  CHECK_THAT(request("echo 'MaxArraySize    = 11'", "--memory 700"),
             contains("--array=1-10 --mem=700\n") && contains("'--memory' '700'"));
  CHECK_THAT(request("echo 'SchedulerParameters = defer,max_array_tasks=7'", ""), contains("--array=1-7\n"));
  CHECK_THAT(request("echo 'MaxArraySize = 0'", ""), !contains("--array") && !contains("--shard"));
  here.stand_in("sbatch", "echo invalid partition >&2; exit 1");
  CHECK_THAT(here.run_here("haven sweep game.hv -p N=1 --out rows.csv --slurm").err,
             contains("not submitted, as sbatch failed with status 1:\n  invalid partition"));
}

// The files are sparse: their first megabyte is text, and the rest takes no room. A reader that went on past
// that would complain of a zero byte, or run into the memory limit.
TEST_CASE("a file past its limit is refused before it is read") {
  const Surroundings here;
  REQUIRE(here.run(R"(huge() { (printf "$3"; yes '' | head -c 1M) >$1; truncate -s $2M $1; }
      huge proof.json 1025 '{'; huge rows.csv 1025 'N,'; huge big.hv 257 'var'
      huge big.aag 257 'aag 0 0 0 0 0'; huge big.aig 257 'aig 0 0 0 0 0')")
              .status == 0);
  const std::map<std::string, int> limits = {{"check game.hv proof.json", 1024},
                                             {"check game.hv - <proof.json", 1024},
                                             {"sweep game.hv -p N=1 -o rows.csv", 1024},
                                             {"solve big.hv", 256},
                                             {"sweep big.hv -p N=1", 256},
                                             {"draw big.aag", 256},
                                             {"export big.aig", 256}};
  for (const auto& [command, megabytes] : limits) {
    CAPTURE(command);
    const Outcome outcome = here.run("haven " + command + " --memory 200");
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, contains(fmt::format("longer than the limit of {} MB", megabytes)));
  }
}

TEST_CASE("JSON has the kind of a game that was read, even if the program has to be cut short") {
  const Surroundings here;
  // The program is stuck once it has read the game, as the warning about that goes into a full pipe.
  here.write("game.hv", "alphabet a\nplayer0 a\nsafe a\n");
  const Outcome outcome =
      here.run(R"(mkfifo full; exec 3<>full; dd if=/dev/zero of=full bs=1 oflag=nonblock 2>/dev/null
      haven solve game.hv --json --timeout 1 2>&3)");
  CHECK(outcome.status == 3);
  CHECK_THAT(outcome.out,
             contains(R"("kind": "words", "winner": null, "reason": "the time limit was reached")"));
}

TEST_CASE("the option -v tells on standard error what each command does, and -vv tells more") {
  const Surroundings here;
  REQUIRE(
      here.run(R"(cp "$ROOT/encodings/water-tank.hv" tank.hv; haven solve tank.hv --certificate proof.json)")
          .status == 0);
  for (const std::string command :
       {"solve tank.hv --syntcomp", "check tank.hv proof.json", "sweep tank.hv -p PUMP=1,3", "play tank.hv",
        "export game.hv", "convert game.hv --to pg", "draw game.hv", "eval game.hv true"}) {
    CAPTURE(command);
    const Outcome quiet = here.run("haven " + command + " </dev/null");
    const Outcome verbose = here.run("haven " + command + " -v </dev/null");
    CHECK(verbose.status == quiet.status);
    CHECK(verbose.out.empty() == quiet.out.empty());
    CHECK_THAT(verbose.out, !contains(" s] "));
    CHECK(quiet.err.empty());
    CHECK_THAT(verbose.err, contains(" s] "));
  }
  const std::string solve = "haven solve tank.hv -p PUMP=2 --engine smt-fixpoint ";
  CHECK(here.run(solve + "-vv").err.size() > here.run(solve + "--verbose").err.size());
}

TEST_CASE("building the program is enough to install all of haven") {
  const Sandbox sandbox;
  REQUIRE(sandbox.run(R"(cmake --install "$BINARIES" --prefix "$PWD/usr")").status == 0);
  CHECK_THAT(sandbox.read("usr/share/man/man1/haven.1"), contains(".SS haven sweep"));
  CHECK(sandbox.has("usr/include/haven/sweep.hpp"));
}

}  // namespace haven::test
