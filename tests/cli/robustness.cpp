#include <fmt/core.h>

#include "support/files.hpp"
#include "support/test.hpp"

namespace haven::test {

TEST_CASE("every command's help has an example") {
  for (const char* command :
       {"", "solve", "check", "sweep", "play", "export", "convert", "draw", "eval", "reproduce"}) {
    CHECK_THAT(Sandbox().run(fmt::format("haven {} --help", command)).out,
               contains(fmt::format("Example: haven {}", command)));
  }
}

TEST_CASE("the examples of the library run") {
  const Sandbox sandbox;
  const std::string examples = R"("$BINARIES"/examples/)";
  CHECK_THAT(sandbox.run(examples + R"(solve "$ROOT/encodings/water-tank.hv")").out,
             contains("player 0 wins"));
  CHECK(sandbox.run(examples + "shield").out == "wait\nwait\npump\npump\nwait\n");
  CHECK(sandbox.run(examples + "build_graph").out == "home -> home\nroad -> home\n");
  CHECK(sandbox.run(examples + "sweep").out ==
        "DEMAND     winner\n2, ..., 3  player 0\n3.5, 4     player 1\n");
}

TEST_CASE("a full disk leaves the old file, and no half of a new one") {
  const Sandbox sandbox;
  for (const char* command : {"convert game.hv --to pg -o", "export game.hv -o", "draw game.hv -o",
                              "solve game.hv --engine explicit -p N=5 -p DEADLINE=5 --certificate"}) {
    const Outcome outcome = sandbox.run(fmt::format(
        R"(cp "$ROOT/encodings/arbiter.hv" game.hv; echo old >out; (ulimit -f 1; haven {} out); echo $?; cat out; ls -A | grep -c haven)",
        command));
    CAPTURE(command, outcome.err);
    CHECK(outcome.out == "2\nold\n0\n");
  }
  CHECK(sandbox.run("haven solve game.hv >/dev/full").status == 2);
}

TEST_CASE("no process outlives a command, however that ends") {
  const Sandbox sandbox;
  // Every worker has the file's name on its command line.
  const std::string start =
      R"(game=$PWD/endless.hv; cp "$ROOT/encodings/cinderella.hv" "$game"; left() { pgrep -fc "^haven .*$game"; }; set -m; )";
  for (const char* command : {"solve", "sweep -o rows.csv", "export -o out", "play"}) {
    for (const char* signal : {"INT", "KILL"}) {
      const Outcome outcome =
          sandbox.run(start + fmt::format(R"(haven {} "$game" -p C=1.99999999999999999999999 & first=$!
        until [ $(left) -gt 1 ]; do sleep 0.01; done; kill -{} $first; wait $first; echo $?
        for try in $(seq 500); do [ $(left) = 0 ] && break; sleep 0.01; done; left)",
                                          command, signal));
      CAPTURE(command, signal, outcome.err);
      CHECK(outcome.out == (signal[0] == 'I' ? "130\n0\n" : "137\n0\n"));
    }
  }
  CHECK_FALSE(sandbox.has("out"));
  CHECK(
      sandbox
          .run(start +
               R"(haven convert "$ROOT/encodings/arbiter.hv" -p N=5 -p DEADLINE=4 --to pg | head -c 6; left)")
          .out == "parity0\n");
}

TEST_CASE("input that would expand without end is refused, in little memory") {
  const Sandbox sandbox;
  sandbox.write("word.hv", "alphabet l\nplayer0 l*\ninit l{1000000000}\nsafe l*\n");
  sandbox.write("gates.aig", "aig 16000000 0 0 1 16000000\n2\n");
  for (const char* command :
       {R"(solve "$ROOT/encodings/cinderella.hv" -p N=1000000000)",
        R"(solve "$ROOT/encodings/scale.hv" -p N=1000000000)", "solve word.hv", "solve gates.aig"}) {
    const Outcome outcome = sandbox.run(fmt::format("haven {} --memory 400 --timeout 60", command));
    CAPTURE(command, outcome.err);
    CHECK(outcome.status == 2);
  }
}

}  // namespace haven::test
