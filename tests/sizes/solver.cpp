#include <regex>

#include "haven/draw.hpp"
#include "haven/match.hpp"
#include "support/files.hpp"
#include "support/seeds.hpp"
#include "support/sized_games.hpp"

namespace haven::test {
namespace {

Game for_every_size(const std::string& name, Parameters parameters = {}) {
  parameters["N"] = "free";
  return load(project_file("encodings/" + name + ".hv"), parameters);
}

Game of_size(const std::string& name, std::size_t size) {
  return load(project_file("encodings/" + name + ".hv"), {{"N", std::to_string(size)}});
}

}  // namespace

TEST_CASE("the shipped games are decided for every size") {
  const auto [name, parameters, wins,
              loses] = GENERATE(table<std::string, Parameters, std::string, std::string>({
      {"philosophers", {}, "Player 0 wins when\n  N % 2 == 0\n", "Player 1 wins when\n  N % 2 == 1\n"},
      {"philosophers", {{"PATIENCE", "3"}}, "Player 0 wins for all values", "Player 1 wins for no value"},
      {"sentries", {}, "Player 0 wins when\n  N <= 7\n", "Player 1 wins when\n  N >= 8\n"},
      {"caches", {{"SHARING", "true"}}, "N <= 3\n", "not (copy[i] == dirty and copy[j] != absent)"},
      {"odometer", {}, "Player 1 wins for all values", "the binary number, with cell 0 as its lowest digit"},
  }));
  const Game game = for_every_size(name, parameters);
  const Result result =
      solve(game, {.limits = {.seconds = 120, .vertices = 3000}, .certificate = true, .validate = true});
  CHECK_THAT(result.explanation, contains(wins) && contains(loses));
  CHECK(result.conditions->undecided_when == "false");
  CHECK(result.validation->agrees);
  CHECK(result.validation->vertices > 100);
  CHECK(result.warnings.empty());
  CHECK_THAT(check(game, result.certificate).claim, contains(wins));
}

TEST_CASE("a proof for every size gives each small size the winner that enumeration does", "[random]") {
  std::array<int, 2> wins = {};
  for (const unsigned seed : scaled_seeds(60)) {
    Random random(1000 + seed);
    const std::string text = random_sized_model(random);
    CAPTURE(seed, text);
    const Result result = solve_with(parse(text, {{"N", "free"}}), "auto", 0.4);
    CAPTURE(result.reason);
    if (result.reason == "the time limit was reached" && !result.conditions) continue;
    REQUIRE(result.conditions);
    for (const char* size : {"3", "4"}) {
      const Game game = parse(text, {{"N", size}});
      const CheckResult claim = check(game, result.certificate);
      if (claim.flaw.starts_with("no case shows") && result.conditions->undecided_when != "false") continue;
      CAPTURE(size, claim.flaw);
      REQUIRE(claim.valid);
      REQUIRE(claim.winner == solve_with(game, "explicit").winner);
      ++wins.at(static_cast<std::size_t>(claim.winner));
    }
  }
  CHECK(std::min(wins[0], wins[1]) > 8);
}

TEST_CASE("a large size is solved without its arrays, and other engines still get them") {
  const Game huge = of_size("philosophers", 1'000'000'000'001);
  const Result result = solve_with(huge);
  CHECK(result.winner == 1);
  CHECK(result.engine == "sizes");
  CHECK(check(huge, result.certificate).valid);
  CHECK_THAT(check(of_size("philosophers", 200), result.certificate).flaw,
             contains("no case shows that player 1 wins for N = 200"));
  CHECK_THAT(error_of([&] { solve_with(huge, "bdd"); }), contains("more variables than the limit"));
  const Game large = of_size("sentries", 120);
  const Result expanded = solve_with(large, "explicit");
  CHECK(expanded.winner == 1);
  CHECK(check(large, expanded.certificate).valid);
}

TEST_CASE("a damaged proof for every size is refused") {
  const auto flaw = [](const std::string& name, const std::string& from, const std::string& to) {
    const Game game = for_every_size(name);
    const std::string proof = solve_with(game).certificate;
    const std::string damaged = std::regex_replace(proof, std::regex(from), to);
    REQUIRE(damaged != proof);
    return check(game, damaged).flaw;
  };
  CHECK_THAT(flaw("philosophers", R"("accepting": \[)", R"("accepting": [0, )"),
             contains("is in the winning set but is not safe"));
  CHECK_THAT(flaw("philosophers", R"(, \[\d+, "hunger=1", \d+\])", ""), contains("in case"));
  CHECK_THAT(flaw("odometer", "from_right", "from_left"), contains("cannot force a lower rank"));
  CHECK_THAT(flaw("odometer", R"("wheel=0", 1\]\]\}\})", R"("wheel=1", 1]]}})"),
             contains("cannot force a lower rank"));
  CHECK_THAT(flaw("odometer", R"("moves": 2)", R"("moves": 1)"), contains("cannot force a lower rank"));
  CHECK_THAT(check(for_every_size("sentries"), solve_with(for_every_size("odometer")).certificate).flaw,
             contains("is not a letter"));
  CHECK_THAT(
      check(for_every_size("sentries"), solve_with(of_size("sentries", 3), "explicit").certificate).flaw,
      contains("not for every size"));
}

TEST_CASE("a match follows a proof for every size to its end") {
  const auto [name, size, winner] = GENERATE(table<std::string, std::size_t, int>(
      {{"philosophers", 6, 0}, {"philosophers", 5, 1}, {"odometer", 6, 1}, {"sentries", 7, 0}}));
  Match match(of_size(name, size), {.engine = "sizes"});
  Random random(1);
  for (int moves = 0; moves < 200 && match.ending().empty(); ++moves) {
    REQUIRE(match.winner() == winner);
    const std::vector<std::string> options = match.moves();
    match.play(match.turn() == winner ? match.pick() : options[random.below(options.size())]);
  }
  CHECK(match.ending().empty() == (winner == 0));
}

TEST_CASE("a range that stops player 1 at every size gets its warning") {
  const Game game = parse(
      "param N: int = 2\nvar load[N]: 0..2\ninit forall i < N: load[i] == 0\nsafe forall i < N: load[i] <= "
      "2\n"
      "player0 wait {}\nplayer1 add(k: 0..N-1) { load[k] += 1 }\nplayer1 wait {}",
      {{"N", "free"}});
  const Result result = solve_with(game);
  REQUIRE(result.warnings.size() == 1);
  CHECK_THAT(result.warnings[0], contains("'add'") && contains("load = [2]"));
}

TEST_CASE("the set for every size is drawn with conditions on its edges") {
  CHECK_THAT(draw(for_every_size("caches")), contains("== dirty") && contains("asker == i"));
  CHECK_THAT(error_of([] { draw(for_every_size("odometer")); }), contains("no automaton"));
}

TEST_CASE("one exported header serves every size, and its shield allows no losing move") {
  const Sandbox sandbox;
  sandbox.write("main.c", R"(#include <assert.h>
#include "waiter.h"
#include "sentry.h"
static bool may_eat(int n, const int32_t *hunger, const int32_t *eats) {
  bool waits[1000], fine = true;
  for (int i = 0; i < n; ++i) waits[i] = hunger[i] > 0 && !eats[i];
  for (int i = 0; i < n; ++i) {
    fine = fine && !(eats[i] && eats[(i + 1) % n]) && !(waits[i] && (hunger[i] == 2 || waits[(i + 1) % n]));
  }
  return fine;
}
int main(void) {
  assert(!waiter_wins(0) && !waiter_wins(1) && !waiter_wins(1001) && sentry_wins(7) && !sentry_wins(8));
  for (int n = 2; n <= 1000; n = n < 8 ? n + 2 : 5 * n) {
    int32_t turn = 0, hunger[1000] = {0}, eats[1000];
    const int32_t *state[WAITER_VAR_COUNT];
    state[WAITER_VAR_turn] = &turn;
    state[WAITER_VAR_hunger] = hunger;
    waiter_move move = {WAITER_MOVE_serve, {eats}};
    for (int round = 0; round < 300; ++round) {
      for (int i = 0; i < n; ++i) hunger[i] += hunger[i] > 0 || rand() % 3 > 0;
      for (int i = 0; i < n; ++i) eats[i] = rand() % 2;
      assert(waiter_is_safe(n, state, &move) == may_eat(n, hunger, eats));
      if (!waiter_is_safe(n, state, &move)) assert(waiter_pick(n, state, &move) && may_eat(n, hunger, eats));
      for (int i = 0; i < n; ++i) hunger[i] *= !eats[i];
    }
    hunger[0] = 7;
    assert(!waiter_pick(n, state, &move) && !waiter_is_safe(n, state, &move));
  }
  int32_t turn = 0, ajar[7] = {0, 0, 0, 0, 1}, at = 0, rounds = 0, step = 0;
  const int32_t *state[SENTRY_VAR_COUNT] = {ajar, &at, &rounds, &turn};
  sentry_move move = {0, {&step}};
  assert(sentry_pick(7, state, &move) && step == -1);
  at = 7;
  assert(!sentry_pick(7, state, &move));
  return 0;
}
)");
  const Outcome outcome = sandbox.run(
      R"(haven export "$ROOT/encodings/philosophers.hv" --free N --prefix waiter -o waiter.h &&
         haven export "$ROOT/encodings/sentries.hv" --free N --prefix sentry -o sentry.h &&
         c++ -x c++ -Wall -Werror -fsyntax-only main.c &&
         cc -std=c99 -Wall -Wextra -pedantic -Werror -fsanitize=undefined -fno-sanitize-recover=all main.c && ./a.out)");
  CAPTURE(outcome.err);
  CHECK(outcome.status == 0);
}

}  // namespace haven::test
