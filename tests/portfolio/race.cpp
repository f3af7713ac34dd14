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
      {{"a", never_ends, portfolio::Role::sprinter}, {"b", never_ends}, {"c", takes_a_while}}, options);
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
      portfolio::race({{"a", never_ends, portfolio::Role::sprinter}, {"b", never_listens}}, options);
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
    return portfolio::conclude(game, words::Certificate(words::WinningSet{game.safe}), Options(), budget);
  };
  const Result result = portfolio::race({{"liar", lies}}, Options());
  CHECK_FALSE(result.winner);
  CHECK_THAT(result.reason, contains("its certificate failed the check"));
}

}  // namespace haven::test
