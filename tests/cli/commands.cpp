#include <nlohmann/json.hpp>

#include "support/files.hpp"
#include "support/word_games.hpp"

namespace haven::test {

using nlohmann::json;

TEST_CASE("solve prints a verdict and writes a certificate that check accepts") {
  const Sandbox sandbox;
  sandbox.write("game.hv", read_file(project_file("encodings/scale.hv")));
  const Outcome plain = sandbox.run("haven solve -p N=5 game.hv --certificate proof.json");
  CHECK(plain.status == 0);
  CHECK_THAT(plain.out, contains("Player 0 (the system) wins.") && contains("the certificate was checked"));
  CHECK(sandbox.run("haven check game.hv proof.json -p N=5").out ==
        "The certificate is valid: player 0 wins.\n");
  const Outcome wrong = sandbox.run("haven check game.hv proof.json -p N=1");
  CHECK(wrong.status == 1);
  CHECK_THAT(wrong.out,
             contains("'s l l' is in the winning set but is not safe") && contains("give the same -p"));

  const json report =
      json::parse(sandbox.run("haven solve - --json -p N=1 --no-check --engine automata <game.hv").out);
  CHECK(report["format"] == 1);
  CHECK(report["kind"] == "words");
  CHECK(report["winner"] == 1);
  CHECK(report["engine"] == "automata");
  CHECK(report["checked"] == false);
  CHECK(report["seconds"].is_number());
  CHECK(report["stats"]["iterations"] == 2);
}

TEST_CASE("bad usage exits with 2 and loses nothing") {
  const Sandbox sandbox;
  const std::string game = read_file(project_file("encodings/scale.hv"));
  sandbox.write("game.hv", game);
  sandbox.write("proof.json", "precious");
  const std::map<std::string, std::string> cases = {
      {"", "Usage"},
      {"slove game.hv", "did you mean 'solve'?"},
      {"solve", "GAME is required"},
      {"solve missing.hv", "missing.hv: cannot read"},
      {"solve .", "cannot read"},
      {"solve /dev/null", "there is no game"},
      {"solve /dev/zero", "not a text file"},
      {"solve game.hv --engine learnsat", "did you mean 'learn-sat'?"},
      {"solve game.hv --timeout nan", "expected a positive number"},
      {"solve game.hv --memory -1", "expected a positive integer"},
      {"solve game.hv -p N", "NAME=VALUE"},
      {"solve game.hv -p N=x --certificate proof.json", "takes an integer"},
      {"solve game.hv --certificate nowhere/proof.json", "cannot write"},
      {"solve game.hv --certificate /dev/full", "No space left"},
      {"solve game.hv --certificate game.hv", "would overwrite the game"},
      {"solve game.hv >/dev/full", "cannot write to standard output"},
      {"check game.hv proof.json", "proof.json:1:1"}};
  for (const auto& [arguments, message] : cases) {
    CAPTURE(arguments);
    const Outcome outcome = sandbox.run("haven " + arguments);
    CHECK(outcome.status == 2);
    CHECK(outcome.out.empty());
    CHECK_THAT(outcome.err, contains(message));
  }
  CHECK(sandbox.read("proof.json") == "precious");
  CHECK(sandbox.read("game.hv") == game);
}

TEST_CASE("a refusal says what to do instead") {
  const Sandbox sandbox;
  sandbox.write("lost.aag", "aag 1 1 0 1 0\n2\n2\n");
  sandbox.write("tank.hv",
                "param MOST: real = 1\nvar x: real\ninit x == 0\nsafe x < 2\nplayer0 empty { x = 0 }\n"
                "player1 rain(r: real) when 0 <= r <= MOST { x += r }");
  sandbox.write(
      "row.hv",
      "param N: int = 3\nvar lit[N]: bool\ninit not lit[0]\nsafe not lit[0]\nplayer0, player1 wait {}");
  const std::map<std::string, std::string> cases = {
      {"draw lost.aag", "try --show arena"},
      {"solve tank.hv --strategy", "use 'haven play'"},
      {"solve row.hv --free N --layers", "for graphs only"},
      {"export tank.hv --free MOST", "set MOST with -p"},
      {"export row.hv -p N=20 --engine sizes", "give --free N and no -p N"},
      {"export row.hv -p N=1000000", "hint: --free N gives one header"},
      {"convert tank.hv --to pg --vertices 1000", "the move 'rain' has a real argument"}};
  for (const auto& [arguments, message] : cases) {
    CAPTURE(arguments);
    const Outcome outcome = sandbox.run("haven " + arguments);
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, contains(message));
  }
}

TEST_CASE("limits end in unknown, wherever the command is") {
  const Sandbox sandbox;
  sandbox.write("game.hv", undecided_game);
  sandbox.write("huge.hv", "alphabet a, b\nsafe .* a .{40}");
  const std::map<std::string, std::string> cases = {
      {"haven solve game.hv --timeout 0.3", "time limit"},
      {"haven solve game.hv --memory 1", "memory limit"},
      {"haven solve huge.hv --timeout 0.2", "time limit"},
      {"haven solve huge.hv --memory 40", "memory limit"},
      {"mkfifo silent; haven solve silent --timeout 0.1", "time limit"}};
  for (const auto& [command, reason] : cases) {
    CAPTURE(command);
    const Outcome outcome = sandbox.run(command + " --json --certificate proof.json");
    CHECK(outcome.status == 3);
    CHECK(json::parse(outcome.out)["winner"].is_null());
    CHECK_THAT(json::parse(outcome.out)["reason"].get<std::string>(), contains(reason));
  }
  CHECK_FALSE(sandbox.has("proof.json"));
}

}  // namespace haven::test
