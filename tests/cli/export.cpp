// Each header is compiled, as C and as C++, with a program that plays the game by its own copy of the rules.
#include "support/files.hpp"
#include "support/test.hpp"

namespace haven::test {
namespace {

void require_passes(const std::string& arguments, const std::string& body, const std::string& game = "") {
  const Sandbox sandbox;
  sandbox.write("game", game);
  sandbox.write(
      "main.c",
      "#include <assert.h>\n#include <stdlib.h>\n#include <string.h>\n#include \"s.h\"\nint main(void) {\n" +
          body + "\nreturn 0;\n}\n");
  const Outcome outcome = sandbox.run("haven export " + arguments +
                                      " -o s.h && c++ -x c++ -Wall -Werror -fsyntax-only main.c && "
                                      "cc -std=c99 -Wall -Wextra -pedantic -Werror -fsanitize=undefined "
                                      "-fno-sanitize-recover=all main.c && ./a.out");
  CAPTURE(arguments, outcome.err);
  REQUIRE(outcome.status == 0);
}

}  // namespace

TEST_CASE("an exported model keeps the tank safe, and its shield allows all that it can") {
  require_passes(R"("$ROOT/encodings/water-tank.hv" --prefix tank)", R"(
    int64_t state[TANK_VAR_COUNT] = {5 * TANK_SCALE, 0};
    int64_t *level = &state[TANK_VAR_level];
    for (int round = 0; round < 10000; ++round) {
      tank_move move = {rand() % TANK_MOVE_COUNT, {0}};
      const int64_t after = *level + (move.kind == TANK_MOVE_pump ? 3 * TANK_SCALE : 0);
      assert(tank_is_safe(state, &move) == (2 * after >= 5 * TANK_SCALE && after <= 10 * TANK_SCALE));
      if (!tank_is_safe(state, &move)) assert(tank_pick(state, &move));
      *level += (move.kind == TANK_MOVE_pump ? 3 * TANK_SCALE : 0) - rand() % (5 * TANK_SCALE / 2 + 1);
      assert(*level >= 0 && *level <= 10 * TANK_SCALE);
    }
    tank_move move;
    const int64_t extremes[] = {TANK_LIMIT, -TANK_LIMIT, INT64_MAX, INT64_MIN};
    for (int i = 0; i < 4; ++i) {
      *level = extremes[i];
      assert(!tank_pick(state, &move));
    })");
}

TEST_CASE("a thermostat in doubles with coarse readings stays in its band, given a margin") {
  require_passes(
      "game --margin 0.01 --scale 5000", R"(
    double x = 20, lowest = x, highest = x;
    assert(HAVEN_SCALE == 5000);
    for (int round = 0; round < 100000; ++round) {
      const int cools = round / 50 % 2;
      int64_t state[HAVEN_VAR_COUNT] = {(int64_t)(x * 100 + cools) * 50};
      haven_move move = {HAVEN_MOVE_switch, {!cools}};
      assert(haven_correct(state, &move));
      x = 0.9 * x + 3 * (double)move.arguments[0] + (cools ? -0.4 : 0.4) * (rand() % 4 ? 1 : rand() % 100 / 100.0);
      lowest = x < lowest ? x : lowest, highest = x > highest ? x : highest;
    }
    assert(18 <= lowest && lowest < 18.05 && 21.95 < highest && highest <= 22);)",
      "var x: real\nvar on: bool\ninit x == 20 and not on\nsafe 18 <= x <= 22\nplayer0 switch(heat: bool) { "
      "on = heat }\n"
      "player1 weather(d: real) when -0.4 <= d <= 0.4 { x = 0.9 * x + (if on then 3 else 0) + d }");
}

TEST_CASE("a header is made from each stored proof of player 0 for a model of one size") {
  const Sandbox sandbox;
  for (const std::string proof :
       {"counter.hv.automata", "counter.hv.explicit", "counter.hv.bdd", "clients.hv.bdd", "tug.hv.stages",
        "reduced.rpg.learn-window", "week.hv.control"}) {
    const Outcome outcome = sandbox.run(
        "rm -f s.h; P=\"$ROOT\"/tests/stored/" + proof +
        R"(; haven export "${P%.*}" --certificate "$P.json" -o s.h && cc -std=c99 -Wall -Werror -fsyntax-only s.h)");
    CAPTURE(proof, outcome.err);
    CHECK(outcome.status == 0);
  }
}

TEST_CASE("an exported model serves every client, whichever engine proved it") {
  for (const std::string engine : {"smt-fixpoint", "bdd", "sat", "explicit"}) {
    require_passes(R"("$ROOT/encodings/arbiter.hv" --engine )" + engine, R"(
      int64_t state[HAVEN_VAR_COUNT] = {0};
      for (int round = 0; round < 10000; ++round) {
        for (int i = 0; i < 3; ++i) state[i] += state[i] > 0 || rand() % 2;
        assert(state[0] <= 3 && state[1] <= 3 && state[2] <= 3);
        haven_move move = {HAVEN_MOVE_serve, {rand() % 5 - 1}};
        if (!haven_is_safe(state, &move)) assert(haven_pick(state, &move));
        assert(move.arguments[0] >= 0 && move.arguments[0] < 3);
        state[move.arguments[0]] = 0;
      })");
  }
}

TEST_CASE("an exported model keeps track of its deadline") {
  require_passes("game", R"(
    int64_t state[HAVEN_VAR_COUNT] = {0};
    int age = 0, oldest = 0;
    for (int step = 0; step < 10000; ++step) {
      age = state[HAVEN_VAR_stopped] ? 0 : age + (age > 0 || state[HAVEN_VAR_alarm]);
      if (age > oldest) oldest = age;
      haven_move move = {HAVEN_MOVE_run, {0}};
      const bool is_hers = state[HAVEN_VAR_turn] == 0;
      if (is_hers && !haven_is_safe(state, &move)) assert(haven_pick(state, &move));
      assert(haven_remember(state));
      if (is_hers) state[HAVEN_VAR_stopped] = move.kind == HAVEN_MOVE_stop;
      else state[HAVEN_VAR_alarm] = rand() % 4 == 0;
      state[HAVEN_VAR_turn] = is_hers;
    }
    assert(oldest == 5);)",
                 "var alarm, stopped: bool\ninit not alarm and not stopped\n"
                 "guarantee always (alarm -> eventually within 5 stopped)\nplayer0 run { stopped = false }\n"
                 "player0 stop { stopped = true }\nplayer1 ring(on: bool) { alarm = on }");
}

TEST_CASE("an exported game on words keeps the robot from the wall") {
  require_passes("game", R"(
    int word[400] = {HAVEN_LETTER_s, HAVEN_LETTER_l, HAVEN_LETTER_l}, next[400], length = 3;
    for (int round = 0; round < 300; ++round) {
      int size = length + rand() % 4 - 1;
      next[0] = HAVEN_LETTER_e;
      for (int at = 1; at < size; ++at) next[at] = HAVEN_LETTER_l;
      const bool is_safe = haven_is_safe(word, length, next, size);
      assert(is_safe == (size >= 4 && (size == length || size == length + 1)));
      if (!is_safe) size = haven_pick(word, length, next, 400);
      assert(size >= 4 && next[0] == HAVEN_LETTER_e && next[size - 1] == HAVEN_LETTER_l);
      memcpy(word, next, sizeof word);
      word[0] = HAVEN_LETTER_s;
      length = size - (rand() % 3 > 0);
    })",
                 "alphabet s, e, l\nplayer0 s l*\nplayer1 e l*\nmove s:e l* _:l?\nmove e:s l* l:_?\ninit s l "
                 "l+\nsafe (s | e) l l+\n");
}

TEST_CASE("an exported circuit follows its input") {
  require_passes(R"("$ROOT/fuzz/seeds/aiger/won.aag")", R"(
    bool armed = false;
    for (int round = 0; round < 1000; ++round) {
      bool input = rand() % 2, control = rand() % 2;
      assert(haven_is_safe(&armed, &input, &control) == (!armed || input == control));
      haven_pick(&armed, &input, &control);
      assert(!armed || input == control);
      armed = input;
    })");
}

TEST_CASE("an exported graph stays out of the ditch, and its names stay text") {
  require_passes("game", R"(
    int32_t vertex = 0;
    for (int round = 0; round < 1000; ++round) {
      const int32_t wish = rand() % 5 - 1;
      assert(haven_is_safe(vertex, wish) == (wish == 1));
      vertex = haven_pick(vertex);
      assert(vertex == 1);
      vertex = rand() % 2 * 3;
    }
    assert(strcmp(haven_vertex_names[1], "*/ \\ $@ ?\?/ \303\251") == 0 && HAVEN_VERTEX_COUNT == 4);)",
                 "player0 COUNT\nplayer1 \"*/ \\ $@ ?\?/ é\", ditch\nplayer0 3\nCOUNT -> ditch, \"*/ \\ $@ "
                 "?\?/ é\"\n3 -> \"*/ \\ $@ ?\?/ é\"\n"
                 "\"*/ \\ $@ ?\?/ é\" -> COUNT, 3\ninit COUNT\nsafe not ditch\n");
}

TEST_CASE("what cannot be exported is refused, with the reason") {
  const Sandbox sandbox;
  const std::map<std::string, std::string> refusals = {
      {"nim.hv --margin 0.1", "real numbers"},
      {"water-tank.hv --margin tiny", "positive number"},
      {"water-tank.hv --margin 0.1 --scale 10", "at least 500"},
      {"water-tank.hv --scale 0", "positive integer"},
      {R"(water-tank.hv --certificate "$ROOT/tests/stored/tug.hv.stages.json")", "certificate is invalid"},
      {"take-away.hv --prefix 9", "--prefix"}};
  for (const auto& [arguments, reason] : refusals) {
    const Outcome outcome = sandbox.run("haven export -o s.h \"$ROOT\"/encodings/" + arguments);
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, contains(reason));
  }
  CHECK_THAT(sandbox.run(R"(haven export -o s.h "$ROOT/encodings/water-tank.hv" -p DEMAND=4)").err,
             contains("player 0 loses"));
  CHECK_THAT(sandbox.run(R"(haven export -o s.h "$ROOT/encodings/water-tank.hv" --margin 3)").err,
             contains("no strategy with this margin"));
  CHECK_FALSE(sandbox.has("s.h"));
}

}  // namespace haven::test
