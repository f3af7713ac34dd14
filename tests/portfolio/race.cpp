#include "portfolio/race.hpp"

#include <sys/wait.h>

#include <csignal>

#include "api/loaded_game.hpp"
#include "portfolio/conclude.hpp"
#include "support/files.hpp"
#include "support/word_games.hpp"

namespace haven::test {
namespace {

Result never_ends(Budget& budget, Statistics& stats) {
  stats.set("iterations", 7);
  while (true) budget.enforce();
}

Result never_listens(Budget& /*budget*/, Statistics& /*stats*/) {
  while (true) pause();
}

Result crashes(Budget& /*budget*/, Statistics& /*stats*/) { _exit(raise(SIGKILL)); }

Result hoards(Budget& /*budget*/, Statistics& /*stats*/) {
  std::vector<std::string> hoard;
  while (hoard.size() < 2000) hoard.emplace_back(1U << 20U, 'x');
  while (true) pause();
}

Result takes_a_while(Budget& budget, Statistics& /*stats*/) {
  for (const auto start = Clock::now(); seconds_since(start) < 0.03;) budget.enforce();
  Result result;
  result.winner = 1;
  result.certificate = std::string(1'000'000, 'c');
  return result;
}

Options forking() {
  Options options;
  options.fork = true;
  options.jobs = 1;
  options.limits.seconds = 60;
  return options;
}

bool has_children() { return waitpid(-1, nullptr, WNOHANG) != -1; }

}  // namespace

TEST_CASE("an engine that never stops starves no other") {
  Options options = forking();
  options.fork = GENERATE(false, true);
  const Result result = portfolio::race(
      {{"a", never_ends, {.is_often_instant = true}}, {"b", never_ends}, {"c", takes_a_while}}, options);
  CHECK(result.engine == "c");
  CHECK(result.certificate.size() == 1'000'000);
  CHECK_FALSE(has_children());
}

TEST_CASE("a worker's crash loses only its engine") {
  CHECK(portfolio::race({{"a", crashes}, {"b", takes_a_while}}, forking()).winner == 1);
  CHECK_THAT(portfolio::race({{"a", crashes}}, forking()).reason, contains("its worker died"));
}

TEST_CASE("with workers the limits hold even for an engine that ignores them") {
  Options options = forking();
  options.limits.megabytes = 300;
  CHECK(portfolio::race({{"a", hoards}}, options).reason == "the memory limit was reached");
  options.limits.seconds = 0.3;
  const Result result =
      portfolio::race({{"a", never_ends, {.is_often_instant = true}}, {"b", never_listens}}, options);
  CHECK(result.reason == "the time limit was reached");
  CHECK(result.stats.at("a.iterations") == 7);
  CHECK_FALSE(has_children());
}

TEST_CASE("progress is reported, and cancelling ends the race") {
  std::atomic<bool> cancel = false;
  Options options = forking();
  options.fork = GENERATE(false, true);
  options.limits.cancel = &cancel;
  options.progress = [&](const std::string& line) { cancel = line.find("automata") != std::string::npos; };
  CHECK(solve(parse(undecided_game), options).reason == "interrupted");
  CHECK_FALSE(has_children());
}

TEST_CASE("a certificate that fails the check gives no verdict") {
  const Game loaded = load(project_file("encodings/scale.hv"));
  const auto& game = std::get<words::Game>(api::GameAccess::unwrap(loaded));
  const auto lies = [&](Budget& budget, Statistics& /*stats*/) {
    return portfolio::conclude({&api::GameAccess::unwrap(loaded), Options()},
                               {words::Certificate(words::WinningSet{game.safe})}, budget);
  };
  const Result result = portfolio::race({{"liar", lies}}, Options());
  CHECK_FALSE(result.winner);
  CHECK_THAT(result.reason, contains("its certificate failed the check"));
}

TEST_CASE("what is checked is the certificate's text, and not the engine's objects") {
  const Game loaded =
      parse("var x: int\ninit x == 0\nsafe x >= 0\nplayer0 up(k: 0..1) { x += k }\nplayer1 wait {}");
  const api::AnyGame& any = api::GameAccess::unwrap(loaded);
  const auto& game = std::get<model::Game>(any);
  // In memory this set wins, but no reader could make sense of a move's argument in it.
  const terms::Term argument = game.moves[0].arguments[0];
  const terms::Term set =
      (!game.targets) & (at_most(argument, terms::constant(5)) | at_most(terms::constant(0), argument));
  const auto unwritable = [&](Budget& budget, Statistics& /*stats*/) {
    return portfolio::conclude({&any, Options()}, {model::Certificate{0, model::Invariant{set}}}, budget);
  };
  CHECK_THAT(portfolio::race({{"a", unwritable}}, Options()).reason, contains("cannot be read back"));
}

TEST_CASE("bad input that only an engine can see ends the race, with its position") {
  Options options = forking();
  options.fork = GENERATE(false, true);
  const auto refuses = [](Budget& /*budget*/, Statistics& /*stats*/) -> Result {
    throw InputError("no good", 3, 4);
  };
  try {
    portfolio::race({{"a", refuses}, {"b", never_ends}}, options);
    FAIL("it answered");
  } catch (const InputError& error) {
    CHECK(error.line() == 3);
    CHECK(error.column() == 4);
  }
  CHECK_FALSE(has_children());
}

TEST_CASE("the log tells who runs and why, also from workers") {
  Options options = forking();
  options.fork = GENERATE(false, true);
  std::string log;
  options.limits.log = {GENERATE(1, 2), [&](const std::string& line) { log += line + "\n"; }};
  REQUIRE(solve(load(project_file("encodings/cinderella.hv")), options).winner == 0);
  CHECK_THAT(log, contains("bdd stays out: a circuit needs a finite range for 'bucket[0]'"));
  CHECK_THAT(log, contains("running polyhedra in process"));
  CHECK_THAT(log, contains(": found an answer in "));
  CHECK_THAT(log, contains(" bytes of certificate in "));
  CHECK((log.find("polyhedra: iteration 1") != std::string::npos) == (options.limits.log.verbosity == 2));

  options.limits.seconds = 0.1;
  REQUIRE_FALSE(solve(parse(undecided_game), options).winner);
  CHECK_THAT(log, contains("automata was still searching"));
  CHECK_THAT(log, contains("the winner is unknown: the time limit was reached"));
}

}  // namespace haven::test
