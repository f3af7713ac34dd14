#include "haven/shield.hpp"

#include <cmath>
#include <set>

#include <fmt/core.h>
#include "haven/export.hpp"
#include "haven/match.hpp"
#include "support/closed_loop.hpp"
#include "support/files.hpp"
#include "support/model_games.hpp"

namespace haven::test {
namespace {

using ShieldMoves = std::vector<Shield::Move>;

constexpr std::string_view unstable_plant = R"(
  var x: real
  init x == 0.5
  safe -10 <= x <= 10
  player0 push(u: real) when -1 <= u <= 1 { x = 2 * x + u }
  player1 noise(d: real) when -0.25 <= d <= 0.25 { x += d })";

constexpr std::string_view pendulum_plant = R"(
  var th, w: real
  init th == 0 and w == 0
  safe -0.5 <= th <= 0.5
  player0 torque(u: real) when -1 <= u <= 1 { let old = th; th += 0.1 * w; w += old + u }
  player1 shake(d: real) when -0.1 <= d <= 0.1 { w += d })";

/// Both the header and the Shield have to hold, and to have had something to do.
void require_holds(const Game& game, const std::string& engine, const std::string& margin = "",
                   const terms::Number& error = 0) {
  CAPTURE(engine, margin);
  const Options options = {.engine = engine, .limits = {.seconds = 120}};
  const Shield shield(game, options, {.margin = margin, .progress = true});
  const Sandbox sandbox;
  sandbox.write("s.h", export_c(game, options, "haven", {shield.certificate(), margin, true}).value());
  const CompiledHeader header(game, sandbox.path("s.h"));
  const LoopSettings settings = {.steps = 4000, .margin = error};
  for (const LoopReport& report :
       {run_loop(game, header, settings), run_loop(game, *pilot_for(shield), settings)}) {
    CHECK(report.fault.empty());
    CHECK(report.steps == settings.steps);
    CHECK(report.corrections > 0);
  }
}

/// Judges a shield of a random model at each position of hers. Returns where its picks lead.
std::map<NaiveArena::Code, NaiveArena::Code> judge_positions(const Shield& shield, const NaiveArena& arena,
                                                             bool allows_all) {
  std::map<NaiveArena::Code, NaiveArena::Code> picks;
  const auto code_of = [](const Shield::Move& move) {
    return NaiveArena::Code{static_cast<long>(move.kind), std::get<std::int64_t>(move.arguments.at(0))};
  };
  for (const auto& [code, position] : arena.positions) {
    const Shield::State state = {code[0], code[1], code[2]};
    CAPTURE(code);
    std::set<NaiveArena::Code> safe;
    for (const auto& [request, next] : position.requests) {
      const bool wins = next && arena.positions.at(*next).is_won;
      if (shield.is_safe(state, {static_cast<std::size_t>(request[0]), {request[1]}})) safe.insert(request);
      if (safe.contains(request) || (allows_all && position.is_won)) REQUIRE(safe.contains(request) == wins);
    }
    if (position.requests.empty()) continue;
    std::set<NaiveArena::Code> listed;
    for (const Shield::Move& move : shield.allowed(state)) listed.insert(code_of(move));
    REQUIRE(listed == safe);
    for (const auto& [request, next] : position.requests) {
      const auto corrected = shield.correct(state, {static_cast<std::size_t>(request[0]), {request[1]}});
      if (corrected) REQUIRE(safe.contains(code_of(*corrected)));
      for (const NaiveArena::Code& rival : safe) {
        if (rival[0] != request[0]) continue;
        REQUIRE(code_of(corrected.value())[0] == request[0]);
        REQUIRE(std::abs(code_of(corrected.value())[1] - request[1]) <= std::abs(rival[1] - request[1]));
      }
    }
    if (const auto move = shield.pick(state)) picks[code] = position.requests.at(code_of(*move)).value();
  }
  return picks;
}

}  // namespace

TEST_CASE("shields of random models allow only winning moves, and correct to the nearest") {
  int judged = 0;
  for (unsigned seed = 0; judged < 30; ++seed) {
    Random random(seed);
    const SolvedModel model = random_model(random);
    if (model.winner != 0) continue;
    const bool is_finite = !model.has_open_argument[0] && !model.has_open_argument[1];
    const std::string engine =
        std::array{"smt-fixpoint", "explicit", "polyhedra", "automata", "bdd", "sat"}.at(
            random.below(is_finite ? 6 : 4));
    CAPTURE(seed, model.text, engine);
    const Game game = parse(model.text);
    const Result result = solve_with(game, engine, 1);
    if (!result.winner || result.certificate.find("\"rank") != std::string::npos) continue;
    const Shield shield(game, {}, {.certificate = result.certificate});
    const auto picks = judge_positions(shield, model.arena, model.is_safety && engine == "smt-fixpoint");
    for (const NaiveArena::Code& start : model.arena.initial) {
      if (model.is_safety && !model.arena.positions.at(start).requests.empty())
        REQUIRE(picks.contains(start));
    }
    const LoopReport report = run_loop(game, *pilot_for(Shield(game, {}, {result.certificate, "", true})),
                                       {.steps = 200, .seconds = 0.05});
    REQUIRE(report.fault.empty());
    ++judged;
  }
}

TEST_CASE("a shield takes exact numbers, and corrects a real argument to the edge of the safe ones") {
  const Shield shield(parse(unstable_plant), {.engine = "polyhedra"});
  const Shield::State state = shield.state({{"x", 0.7}});
  CHECK(shield.is_safe(state, shield.move("push", {{"u", -0.9}})));
  CHECK_FALSE(shield.is_safe(state, {0, {-0.8999999999999999}}));
  CHECK(shield.correct(state, {0, {1}}) == Shield::Move{0, {-0.9}});
  CHECK(shield.correct(state, {0, {-0.95}}) == Shield::Move{0, {-0.95}});
  CHECK(shield.correct(state, {0, {-1e300}}) == Shield::Move{0, {-1.0}});
  CHECK(shield.pick(state) == Shield::Move{0, {-0.95}});
  CHECK(shield.pick({"3/4"}) == Shield::Move{0, {-1.0}});
  CHECK_FALSE(shield.pick({"0.75000000000000000000000001"}));
  CHECK_FALSE(shield.pick(shield.state({{"x", 0}, {"turn", "player1"}})));
  CHECK_FALSE(shield.has_memory());
  CHECK_THAT(error_of([&] { return shield.allowed(state); }), contains("takes a real number"));
  CHECK_THAT(error_of([&] { return shield.state({{"xx", 0}}); }), contains("'xx' is no variable"));
  CHECK_THAT(error_of([&] { return shield.move("push"); }), contains("'u' needs a value"));
  CHECK_THAT(error_of([&] { return shield.pick({std::nan("")}); }), contains("'x' takes a number"));
  CHECK_THAT(error_of([&] { return shield.pick({}); }), contains("a state has 1 value"));
  CHECK_THAT(error_of([&] { return shield.is_safe(state, {1}); }), contains("1 kind of move"));
}

TEST_CASE("a shield finds the one safe point, whatever its denominator") {
  const Shield shield(
      parse("var x: real\ninit x == 1\nsafe turn == player1 -> x == 0\n"
            "player0 aim(a, b: real) when 3 * a == 7 * b - 1 and a + b == x { x = 3 * a + 3 * b - 3 * x }\n"
            "player1 set(y: real) { x = y }"));
  CHECK(shield.pick({"1/3"}) == Shield::Move{0, {"2/15", 0.2}});
  const Shield third(
      parse("var x: real\nsafe true\nplayer0 cut(a: real) when 3 * a == x {}\nplayer1 rest {}"));
  CHECK(third.allowed({1}) == ShieldMoves{{0, {"1/3"}}});
}

TEST_CASE("a shield plays Nim on heaps of any size") {
  const Game game = load(project_file("encodings/nim.hv"));
  const Shield shield(game);
  const std::int64_t first = 123'456'789'012'345;
  const std::int64_t second = 98'765'432'109'876;
  CHECK(shield.allowed({first, second, 0, false}) == ShieldMoves{{0, {first ^ second}}});
  CHECK(shield.allowed({7, 5, 6, true}) == ShieldMoves{{1, {0, 4}}, {1, {1, 4}}, {1, {2, 4}}});
  CHECK(shield.correct({7, 5, 6, true}, {1, {2, 1}}) == Shield::Move{1, {2, 4}});
  CHECK(shield.allowed({1, 2, 3, true}).empty());
  require_holds(game, "auto");
}

TEST_CASE("a stored certificate is checked, and has to be hers") {
  const std::string path = project_file("encodings/water-tank.hv");
  const std::string certificate = Shield(load(path)).certificate();
  CHECK(Shield(load(path), {}, {certificate}).allowed({2}) == ShieldMoves{{0}});
  const Game lost = load(path, {{"DEMAND", "4"}});
  CHECK_THAT(error_of([&] { return Shield(lost, {}, {certificate}); }), contains("certificate is invalid"));
  CHECK_THAT(error_of([&] { return Shield(lost, {}, {solve_with(lost).certificate}); }),
             contains("player 0 loses"));
  CHECK_THAT(error_of([&] { return Shield(load(path), {}, {certificate, "0.1"}); }),
             contains("certificate is invalid"));
}

TEST_CASE("shields with a margin hold against hostile errors, and those without do not") {
  const Game game = parse(pendulum_plant);
  require_holds(game, "polyhedra", "0.001", terms::Number(1, 1000));
  CHECK_FALSE(run_loop(game, *pilot_for(Shield(game)), {.margin = terms::Number(1, 1000)}).fault.empty());
  require_holds(load(project_file("encodings/water-tank.hv")), "auto", "0.1", terms::Number(1, 10));
  CHECK_THAT(error_of([&] { return Shield(game, {}, {.margin = "0.3"}); }),
             contains("no strategy with this margin"));
  CHECK_THAT(error_of([&] { return Shield(game, {}, {.margin = "-1"}); }), contains("positive number"));
}

TEST_CASE("a stored certificate with a margin stays valid, and allows nothing at an impossible reading") {
  const Shield shield(load(project_file("tests/stored/tank.hv")), {},
                      {read_file(project_file("tests/stored/tank.hv.margin")), "0.1"});
  CHECK(shield.allowed({2.55}) == ShieldMoves{{0}});
  CHECK(shield.allowed({2.6}).size() == 2);
  CHECK(shield.allowed({10.1}) == ShieldMoves{{1}});
  CHECK(shield.allowed({10.11}).empty());
}

TEST_CASE("shields choose several real and unbounded arguments") {
  require_holds(parse(unstable_plant), "polyhedra");
  require_holds(parse(R"(
    var x, y: real
    var n: int
    init x == 0 and y == 0 and n == 0
    safe -2 <= x <= 2 and -2 <= y <= 2 and -5 <= n <= 5
    player0 push(a, b: real, i, j: int) when a + b <= 3 and a - b <= 3 and i + j >= 0 { x += a; y += b; n += i - 2 * j }
    player1 shake(a, b: real, k: -3..3) when -1 <= a <= 1 and -1 <= b <= 1 { x += a; y += b; n += k })"),
                "auto");
}

TEST_CASE("shields of liveness make progress, on every form of proof") {
  const std::string bounded = R"(
    var x: 0..12
    var far: bool
    init x == 0 and not far
    buchi x == 0 and far
    player0 go(d: -2..2) { far = (far and x != 0) or x >= 9; x += d }
    player1 wind(d: -1..1) when x != 0 or d == 0 { x += d })";
  for (const std::string engine : {"explicit", "bdd", "polyhedra"}) require_holds(parse(bounded), engine);
  for (const std::string goal : {"buchi -1 <= x <= 1", "reach 100 <= x <= 102", "cobuchi -4 <= x <= 4"}) {
    for (const std::string type : {"int", "real"}) {
      CAPTURE(goal, type);
      const Game game = parse(
          fmt::format("var x: {0}\ninit x >= 30\n{1}\nplayer0 go(d: {0}) when -2 <= d <= 2 {{ x += d }}\n"
                      "player1 wind(d: {0}) when -1 <= d <= 1 {{ x += d }}",
                      type, goal));
      require_holds(game, "polyhedra");
      CHECK(run_loop(game, *pilot_for(Shield(game, {.engine = "polyhedra"}, {.progress = true})),
                     {.steps = 2000})
                .successes > 0);
    }
  }
}

TEST_CASE("a shield keeps the goal's memory for a user who sees only her own variables") {
  Shield shield(
      parse("var x: -2..2\ninit x == 0\nreach each x == 2, x == -2\nplayer0 go(d: -1..1) { x += d }\nplayer1 "
            "rest {}"));
  REQUIRE(shield.has_memory());
  for (int play = 0; play < 2; ++play) {
    std::set<std::int64_t> visited;
    std::int64_t x = 0;
    for (int step = 0; step < 20; ++step) {
      const auto move = shield.pick({x});
      if (!move) break;
      shield.play({x}, *move);
      visited.insert(x += std::get<std::int64_t>(move->arguments[0]));
    }
    CHECK(visited.size() == 5);
    CHECK_FALSE(shield.pick({x}));
    shield.reset();
  }
  CHECK_THAT(error_of([&] { shield.play({2}, {0, {1}}); }), contains("not legal"));
}

TEST_CASE("a shield keeps track of a deadline, also from a first state that it has to be told") {
  const std::string rules =
      "var alarm, stopped: bool\nguarantee always (alarm -> eventually within 5 stopped)\nfirst player1\n"
      "player0 run { stopped = false }\nplayer0 stop { stopped = true }\nplayer1 ring(on: bool) { alarm = on "
      "}\n";
  const auto runs_allowed = [](Shield& shield) {
    int count = 0;
    for (; count < 10 && shield.is_safe({false, false}, {0}); ++count) shield.play({false, false}, {0});
    return count;
  };
  Shield known(parse(rules + "init alarm and not stopped"));
  CHECK(runs_allowed(known) == 1);
  Shield unknown(parse(rules + "init not stopped"));
  CHECK_THAT(error_of([&] { return runs_allowed(unknown); }), contains("'observe'"));
  unknown.observe({true, false});
  CHECK(runs_allowed(unknown) == 1);
  unknown.reset();
  unknown.observe({false, false});
  CHECK(runs_allowed(unknown) == 10);
  require_holds(parse(rules + "init not stopped"), "auto");
}

TEST_CASE("shields of graphs follow strategies with memory") {
  const Game game = parse(
      "player0 hub, left, right\nhub -> left, right\nleft -> hub\nright -> hub\ninit hub\nreach each left, "
      "right");
  Shield shield(game);
  std::set<Shield::Value> visited;
  Shield::Value vertex = "hub";
  for (int step = 0; step < 3; ++step) {
    const Shield::Move move = shield.pick({vertex}).value();
    shield.play({vertex}, move);
    visited.insert(vertex = move.arguments[0]);
  }
  CHECK(visited.size() == 3);
  for (const std::string name : {"muller", "reach-each", "automaton", "buchi"}) {
    const Game stored = load(project_file("encodings/objectives/" + name + ".hv"));
    const Sandbox sandbox;
    sandbox.write("s.h", export_c(stored).value());
    CHECK(run_loop(stored, CompiledHeader(stored, sandbox.path("s.h")), {}).fault.empty());
  }
}

TEST_CASE("a shield of a circuit follows its input") {
  const Shield shield(load(project_file("fuzz/seeds/aiger/won.aag")));
  CHECK(shield.allowed({true, true}) == ShieldMoves{{0, {1}}});
  CHECK(shield.allowed({false, true}).size() == 2);
  CHECK(shield.correct({true, false}, {0, {true}}) == Shield::Move{0, {0}});
}

TEST_CASE("a header computes with constants beyond 64 bits") {
  const Game game = parse(R"(
    var x, y: real
    init x == 0 and y == 0
    safe -1 <= 1.000000000000000000000000000001 * x + 0.999999999999999999999999999999 * y <= 1
    player0 push(u: real) when -1 <= u <= 1 { x += u }
    player1 shift(d: real) when -0.5 <= d <= 0.5 and -9 <= y + d <= 9 { y += d })");
  CHECK_THAT(export_c(game).value(), contains("HAVEN_LIMBS_"));
  require_holds(game, "auto");
}

TEST_CASE("a match corrects a move") {
  const Match match(parse(unstable_plant));
  CHECK(match.correct("push -1") == "push -1");
  CHECK(match.correct("push 1") == "push(u = -0.5)");
  CHECK(match.is_safe(match.correct("pull")));
}

}  // namespace haven::test
