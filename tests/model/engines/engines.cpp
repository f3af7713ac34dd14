#include "model/engines/engines.hpp"

#include "api/loaded_game.hpp"
#include "portfolio/conclude.hpp"
#include "solvers/smt.hpp"
#include "support/files.hpp"
#include "support/model_games.hpp"
#include "terms/evaluate.hpp"

namespace haven::test {
namespace {

const model::Game& inside(const Game& game) { return std::get<model::Game>(api::GameAccess::unwrap(game)); }

void require_proved(const Game& game, const std::string& engine, int winner) {
  const Result result = solve_with(game, engine);
  CAPTURE(engine, result.reason);
  REQUIRE(result.winner == winner);
  REQUIRE(check(game, result.certificate).valid);
}

Game encoding(const std::string& name, const Parameters& parameters = {}) {
  return load(project_file("encodings/" + name + ".hv"), parameters);
}

}  // namespace

TEST_CASE("every model engine agrees with enumeration") {
  const solvers::SmtSession shared_for_speed;
  std::array<int, 2> wins = {};
  for (unsigned seed = 0; seed < 120; ++seed) {
    Random random(seed);
    const SolvedModel expected = random_model(random);
    CAPTURE(seed, expected.text);
    const Game game = parse(expected.text);
    ++wins.at(static_cast<std::size_t>(expected.winner));
    for (const std::string engine : {"explicit", "smt-fixpoint", "smt-invariant"}) {
      require_proved(game, engine, expected.winner);
    }
    if (expected.winner == attacker(inside(game))) {
      require_proved(game, "smt-unroll", expected.winner);
      continue;
    }
    REQUIRE_FALSE(solve_with(game, "smt-unroll", 0.03).winner);
    Budget budget;
    Statistics stats;
    const model::Certificate certificate = model::smt_fixpoint(inside(game), budget, stats);
    const terms::Term region = std::get<model::Invariant>(certificate.proof).set;
    for (const auto& [state, winner] : expected.winners) {
      REQUIRE(holds(region, {state.begin(), state.end()}) == (winner == expected.winner));
    }
    const Validation validation = validate(inside(game), certificate, 1000, budget);
    REQUIRE((validation.agrees && validation.exact));
  }
  CHECK(std::min(wins[0], wins[1]) > 25);
}

TEST_CASE("the reductions of .rpg programs keep the winner") {
  const solvers::SmtSession shared_for_speed;
  std::array<int, 2> wins = {};
  for (unsigned seed = 0; seed < 200; ++seed) {
    Random random(seed);
    const SolvedModel expected = random_rpg(random);
    CAPTURE(seed, expected.text);
    ++wins.at(static_cast<std::size_t>(expected.winner));
    const Game game = parse(expected.text);
    require_proved(game, "smt-fixpoint", expected.winner);
    REQUIRE(solve_with(game, "explicit", 0.02).winner != 1 - expected.winner);
  }
  CHECK(std::min(wins[0], wins[1]) > 40);
}

TEST_CASE("each shipped model has its known answer on both sides of its threshold") {
  struct Threshold {
    std::string game;
    Parameters won;
    Parameters lost;
  };
  const std::vector<Threshold> thresholds = {
      {"cinderella", {{"C", "2"}}, {{"C", "1.9"}}},
      {"grid/box", {{"WIDTH", "2"}}, {{"WIDTH", "1"}}},
      {"grid/box-limited", {{"PUSH", "0"}}, {{"WIDTH", "40"}}},
      {"grid/box-solitary", {{"WIDTH", "1"}}, {{"WIDTH", "0"}}},
      {"grid/square", {{"SIDE", "2"}}, {{"SIDE", "1"}}},
      {"grid/diagonal", {{"DISTANCE", "1"}}, {{"DISTANCE", "0"}}},
      {"grid/evasion", {{"GAP", "1"}}, {{"GAP", "0"}}},
      {"grid/follow", {{"DISTANCE", "2"}}, {{"DISTANCE", "1"}}},
      {"grid/repair-lock", {{"HELD", "1"}}, {{"START", "2"}, {"HELD", "1"}}},
      {"cops-and-robber", {{"N", "4"}}, {{"N", "4"}, {"COPS", "2"}}},
      {"arbiter", {{"N", "4"}, {"DEADLINE", "4"}}, {{"N", "4"}, {"DEADLINE", "3"}}},
      {"water-tank", {{"CAPACITY", "5.5"}}, {{"CAPACITY", "5.49"}}},
      {"water-tank", {{"PUMP", "5/2"}}, {{"PUMP", "2.4"}}},
      {"take-away", {{"TOKENS", "41"}}, {{"TOKENS", "40"}}},
      {"conveyor", {{"CHOICES", "2"}}, {{"CHOICES", "1"}}}};
  for (const Threshold& threshold : thresholds) {
    CAPTURE(threshold.game);
    require_proved(encoding(threshold.game, threshold.won), "auto", 0);
    require_proved(encoding(threshold.game, threshold.lost), "auto", 1);
  }
}

TEST_CASE("the conveyor, whose attractor never closes, is solved by learning and by acceleration") {
  require_proved(encoding("conveyor"), "smt-invariant", 0);
  require_proved(encoding("conveyor"), "smt-fixpoint", 0);
  for (const std::string engine : {"explicit", "smt-unroll"}) {
    CHECK_FALSE(solve_with(encoding("conveyor"), engine, 0.3).winner);
  }
}

TEST_CASE("smt-invariant copes with infinitely many moves of the defender") {
  require_proved(
      parse(
          "var placed: bool\nvar x: int\ninit not placed and x == 1\nsafe x != 0\nturn player1 when placed\n"
          "player0 place(at: int) when at >= 20 { x = at; placed = true }\n"
          "player1 shift(way: -1..1) { x += 4 * way }"),
      "smt-invariant", 0);
}

TEST_CASE("numbers stay exact past 64 bits") {
  const std::string doubling = "var x: int\ninit x == 1\nturn player1\nplayer1 double { x = 2 * x }\n";
  require_proved(parse(doubling + "safe x < 100000000000000000000000"), "explicit", 1);
  CHECK_FALSE(solve_with(parse(doubling + "safe x > 0"), "explicit").winner);
  require_proved(parse(doubling + "safe x > 0"), "smt-fixpoint", 0);
  require_proved(parse("var x: real\ninit x == 0.1 + 0.2\nturn player0\nsafe x == 0.3\nplayer0 stay {}"),
                 "explicit", 0);
}

TEST_CASE("validation of a model samples soundly, and catches a planted answer") {
  Options options;
  options.validate = true;
  options.limits.vertices = 2000;
  for (const std::string capacity : {"2", "1.5"}) {
    const Validation validation =
        solve(encoding("cinderella", {{"C", capacity}}), options).validation.value();
    CHECK((validation.agrees && validation.sampled && !validation.exact));
  }
  const Game game = encoding("grid/box-limited");
  Budget budget;
  const model::Certificate planted = {0, model::Invariant{!inside(game).targets}};
  CHECK_THAT(validate(inside(game), planted, 1000, budget).disagreement,
             contains("'x = 1, y = 0, turn = player0' to player 0"));
}

TEST_CASE("all objectives are solved on finite models, and parity on an infinite one") {
  const std::string fork =
      "var at: {middle, left, right}\ninit at == middle\nturn player0\n"
      "let is_left = at == left\nlet is_right = at == right\n"
      "player0 out(side: bool) when at == middle { at = if side then left else right }\n"
      "player0 back when at != middle { at = middle }\n";
  const std::map<std::string, int> winners = {
      {"buchi is_left", 0},
      {"cobuchi at != middle", 1},
      {"reach each is_left, is_right", 0},
      {"reach each is_left, is_left and is_right", 1},
      {"parity max if at == middle then 1 else 2", 0},
      {"parity min if at == middle then 1 else 2", 1},
      {"muller {is_left, is_right}", 0},
      {"let is_middle = at == middle\nmuller {is_left, is_right}, {is_middle}", 1},
      {"automaton max { a: 1 -> b if is_left, a\n b: 1 -> c if is_right, b\n c: 2 -> a }", 0},
      {"automaton max { a: 1 -> b if is_left, a\n b: 1 -> c if is_right, a\n c: 2 -> a }", 1}};
  for (const auto& [objective, winner] : winners) {
    CAPTURE(objective);
    require_proved(parse(fork + objective), "auto", winner);
  }
  require_proved(parse("var x: int\ninit x == 0\nturn player0\nplayer0 up { x += 1 }\nparity max x % 3"),
                 "auto", 0);
}

TEST_CASE("the .rpg corpus is read, and no verdict on it is wrong") {
  if (!shared_file("corpus/arithmetic")) return;
  const Outcome outcome =
      Sandbox().run(R"(python3 "$SHARED/tools/score.py" arithmetic --haven haven --timeout 0.5)");
  CHECK_THAT(outcome.out, contains("0 wrong, 0 failed"));
  require_proved(load(*shared_file("corpus/arithmetic/rpg/bm22-watertank-double-safety.rpg")), "auto", 0);
}

}  // namespace haven::test
