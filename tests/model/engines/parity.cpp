#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "haven/match.hpp"
#include "solvers/smt.hpp"
#include "support/model_games.hpp"
#include "support/seeds.hpp"
#include "support/test.hpp"

namespace haven::test {
namespace {

/// A program with a counter. Each place has an owner, two priorities that a bound on the counter tells apart,
/// and some edges that test and change the counter.
class CounterProgram {
 public:
  static constexpr int top = 40;

  explicit CounterProgram(Random& random) : start_(static_cast<int>(random.below(top + 1))) {
    const std::size_t count = 2 + random.below(4);
    const auto number = [&](std::size_t bound) { return static_cast<int>(random.below(bound)); };
    for (std::size_t index = 0; index < count; ++index) {
      Place& place =
          places_.emplace_back(Place{number(2), number(top), {number(priorities), number(priorities)}});
      for (int edges = 2 + number(2); edges > 0; --edges) {
        place.edges.push_back({random.below(count), number(3) - 1, random.percent(30) ? number(top) : -1});
      }
    }
  }

  /// With `is_bounded`, no move takes the counter outside 0..top.
  [[nodiscard]] std::string text(bool is_bounded) const {
    std::string text = fmt::format("var at, x: int\ninit at == 0 and {}\n",
                                   is_bounded ? fmt::format("x == {}", start_) : "x >= 0");
    std::string turn = "turn player1 when false";
    std::string priority = "parity max";
    for (std::size_t index = 0; index < places_.size(); ++index) {
      const Place& place = places_[index];
      if (place.owner == 1) turn += fmt::format(" or at == {}", index);
      priority += fmt::format(" if at == {} then (if x < {} then {} else {}) else", index, place.bound,
                              place.priorities[0], place.priorities[1]);
      for (const Edge& edge : place.edges) {
        text += fmt::format(
            "player{} go when at == {} and x > {} and x + {} >= 0 {} {{ at = {}; x += {} }}\n", place.owner,
            index, edge.above, edge.change,
            is_bounded ? fmt::format("and x + {} <= {}", edge.change, top) : "", edge.target, edge.change);
      }
    }
    return text + turn + "\n" + priority + " 0\n";
  }

  /// Of the bounded game, by the nested fixpoint of Emerson and Jutla.
  [[nodiscard]] int winner() const {
    std::vector<States> sets(priorities);
    return fixpoint(priorities - 1, sets)[static_cast<std::size_t>(start_)] ? 0 : 1;
  }

 private:
  static constexpr int priorities = 5;
  using States = std::vector<bool>;
  struct Edge {
    std::size_t target;
    int change;
    int above;
  };
  struct Place {
    int owner;
    int bound;
    std::array<int, 2> priorities;
    std::vector<Edge> edges = {};
  };

  [[nodiscard]] States step(const std::vector<States>& sets) const {
    States result;
    for (const Place& place : places_) {
      for (int x = 0; x <= top; ++x) {
        const States& wanted = sets[static_cast<std::size_t>(place.priorities.at(x < place.bound ? 0 : 1))];
        const bool can = std::ranges::any_of(place.edges, [&](const Edge& edge) {
          const int next = x + edge.change;
          return x > edge.above && next >= 0 && next <= top &&
                 wanted[(edge.target * (top + 1)) + static_cast<std::size_t>(next)] == (place.owner == 0);
        });
        result.push_back(can == (place.owner == 0));
      }
    }
    return result;
  }

  States fixpoint(int priority, std::vector<States>& sets) const {
    if (priority < 0) return step(sets);
    States& set = sets[static_cast<std::size_t>(priority)];
    set.assign(places_.size() * (top + 1), priority % 2 == 0);
    for (States next = fixpoint(priority - 1, sets); next != set; next = fixpoint(priority - 1, sets))
      set = next;
    return set;
  }

  int start_;
  std::vector<Place> places_;
};

constexpr const char* errands = R"(
param STEP: int = 1
var x, goal: int
var blocked: bool
init x == 0 and goal == 0 and not blocked
assume always eventually not blocked
guarantee always eventually x == goal
player0 wait {}
player0 walk(by: -1..1) when not blocked and by * by <= STEP { x += by }
player1 block(on: bool, place: int) { blocked = on; if x == goal { goal = place } }
)";

}  // namespace

TEST_CASE("polyhedra agrees with a naive solver on parity games with a counter", "[random]") {
  const solvers::SmtSession shared_for_speed;
  std::array<int, 2> wins = {};
  for (const unsigned seed : scaled_seeds(80)) {
    Random random(seed);
    const CounterProgram program(random);
    CAPTURE(seed, program.text(true));
    const Result result = solve_with(parse(program.text(true)), "polyhedra");
    CAPTURE(result.reason);
    REQUIRE(result.winner == program.winner());
    ++wins.at(static_cast<std::size_t>(program.winner()));
  }
  CHECK(std::min(wins[0], wins[1]) > 15);
}

TEST_CASE("polyhedra proves a winner of most parity games with an unbounded counter") {
  const solvers::SmtSession shared_for_speed;
  int decided = 0;
  for (unsigned seed = 0; seed < 50; ++seed) {
    Random random(seed);
    const std::string text = CounterProgram(random).text(false);
    CAPTURE(seed, text);
    const Result result = solve_with(parse(text), "polyhedra", 1);
    REQUIRE((result.winner || result.reason == "the time limit was reached"));
    decided += result.winner ? 1 : 0;
  }
  CHECK(decided > 40);
}

TEST_CASE("a rank may wait while the environment stalls") {
  CHECK(by_polyhedra(errands).winner == 0);
  CHECK(by_polyhedra(errands, {{"STEP", "0"}}).winner == 1);
  CHECK_THAT(by_polyhedra(errands, {{"STEP", "free"}}).explanation, contains("STEP >= 1"));
}

TEST_CASE("a rank may wait for several assumptions in turn") {
  const std::string links = R"(
var queue[2]: int
var up[2]: bool
init forall i < 2: queue[i] == 0 and not up[i]
assume forall i < 2: always eventually up[i]
guarantee forall i < 2: always (queue[i] > 0 -> eventually queue[i] == 0)
player0 send(i: 0..1) when up[i] and queue[i] > 0 { queue[i] -= 1 }
player0 idle {}
player1 step(on[2]: bool, i: 0..1, size: int) when size >= 0 {
  for j < 2 { up[j] = on[j] }
  if queue[i] == 0 { queue[i] = size }
}
)";
  CHECK(by_polyhedra(links).winner == 0);
}

TEST_CASE("a strategy for a fair environment makes progress") {
  Match match(parse(errands));
  match.play(match.pick());
  match.play("block true 7");
  for (int round = 0; round < 30 && match.position().find("x = 7,") == std::string::npos; ++round) {
    match.play(match.pick());
    if (match.position().find("x = 7,") == std::string::npos)
      match.play(round % 3 == 0 ? "block false 0" : "block true 0");
  }
  CHECK_THAT(match.position(), contains("x = 7,"));
}

TEST_CASE("polyhedra finds lexicographic ranks") {
  const std::string digits = R"(
var d[4], fresh[4]: int
init true
reach d[0] <= 0
player1 offer(value[4]: int) { for i < 4 { fresh[i] = value[i] } }
player0 lower(k: 0..3) when k == 3 or d[k + 1] <= 0 { d[k] -= 1; for i < 4 { if i > k { d[i] = fresh[i] } } }
)";
  CHECK(by_polyhedra(digits).stats.at("loops") > 0);
}

TEST_CASE("polyhedra finds the least of two counters as a rank") {
  CHECK(by_polyhedra("var p, q: int\ninit true\nturn player1\nreach p <= 0 or q <= 0 or p == q\n"
                     "player1 step(any: int) { if p < q { p -= 1; q = any } else { q -= 1; p = any } }")
            .winner == 0);
}

TEST_CASE("each condition on a nested recurrence is checked") {
  using nlohmann::json;
  // She moves from x to x + 1 or back to 0, and x is the priority up to 4.
  const Game game = parse(
      "var x: 0..4\ninit x == 0\nturn player0\nparity max x\nplayer0 up { x += 1 }\nplayer0 back when x > 0 "
      "{ x = 0 }");
  const auto flaw = [&](const std::string& set, const std::string& visits, int priority,
                        const std::vector<int>& way) {
    json inner = json::array();
    for (const int place : way) inner.push_back({{"extend", fmt::format("(= x {})", place)}});
    const json stage = {{"recur", set}, {"visits", visits}, {"priority", priority}, {"stages", inner}};
    const json certificate = {{"format", 1},
                              {"kind", "model"},
                              {"winner", 0},
                              {"variables", json::array({json::array({"x", "Int"})})},
                              {"stages", json::array({stage})}};
    return check(game, certificate.dump()).flaw;
  };
  CHECK(flaw("(<= x 2)", "(= x 2)", 2, {1, 0}).empty());
  CHECK(flaw("(<= x 4)", "(= x 4)", 4, {3, 2, 1, 0}).empty());
  CHECK_THAT(flaw("(<= x 1)", "(= x 0)", 0, {1}), contains("passes a priority that outweighs its visits"));
  CHECK_THAT(flaw("(<= x 3)", "(= x 2)", 2, {1, 0, 3}),
             contains("at the state 'x = 3', layer 0.2 passes a priority"));
  CHECK_THAT(flaw("(<= x 1)", "(= x 0)", 2, {1}), contains("counts on a priority that does not win"));
  CHECK_THAT(flaw("(<= x 1)", "(= x 1)", 1, {0}), contains("counts on a priority that does not win"));
  CHECK_THAT(flaw("(<= x 2)", "(= x 2)", 2, {1}), contains("do not force a visit"));
}

}  // namespace haven::test
