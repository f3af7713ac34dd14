#include <future>

#include "haven/match.hpp"
#include "support/files.hpp"
#include "support/test.hpp"

namespace haven::test {
namespace {

template <class Action>
auto on_another_thread(Action action) {
  return std::async(std::launch::async, action);
}

}  // namespace

TEST_CASE("a game that one thread loaded has the same winner on others, and on several at once",
          "[threads]") {
  const int winner = GENERATE(0, 1);
  const Game game =
      on_another_thread([&] {
        return load(project_file("encodings/cinderella.hv"), {{"C", winner == 0 ? "3" : "1.25"}});
      }).get();
  const std::string engine = GENERATE("polyhedra", "smt-fixpoint");
  const auto solve_it = [&] { return solve_with(game, engine, 300); };
  std::array futures = {on_another_thread(solve_it), on_another_thread(solve_it),
                        on_another_thread(solve_it)};
  for (auto& future : futures) {
    const Result result = future.get();
    CHECK(result.winner == winner);
    CHECK(check(game, result.certificate).valid);
  }
}

TEST_CASE("a match can move to another thread while the first goes on solving", "[threads]") {
  const Game tank = load(project_file("encodings/water-tank.hv"));
  Match first(tank);
  Match second(tank);
  const auto play_on = [](Match& match) {
    for (int move = 0; move < 60; ++move) match.play(match.pick());
    return match.winner();
  };
  auto elsewhere = on_another_thread([&] { return play_on(first); });
  CHECK(play_on(second) == 0);
  CHECK(solve_with(tank).winner == 0);
  CHECK(elsewhere.get() == 0);
}

}  // namespace haven::test
