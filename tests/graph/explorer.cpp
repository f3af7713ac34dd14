#include "graph/explorer.hpp"

#include <fmt/core.h>

#include <atomic>

#include "api/loaded_game.hpp"
#include "base/thread_team.hpp"
#include "model/state_space.hpp"
#include "support/test.hpp"

namespace haven::test {
namespace {

/// About 100,000 states and a million edges, which is enough to start threads. `padding` widens the keys.
Game chase(long padding) {
  return parse(fmt::format(R"(var unused: 0..{}
var x, y, u, v: 0..14
init x == 0 and y == 0 and u == 14 and v == 14 and unused == 0
safe x != u or y != v
player0 run(dx, dy: -2..2) when dx == 0 or dy == 0 {{ x += dx; y += dy }}
player1 hunt(dx, dy: -1..1) {{ u += dx; v += dy }})",
                           padding));
}

/// Hides the batches of a Space, and shows their successors one vertex at a time.
class OneByOne : public graph::Space {
 public:
  explicit OneByOne(graph::Space& space) : space_(space) {}
  void list_initial(graph::Listing& listing) override { space_.list_initial(listing); }
  void list_successors(graph::Key vertex, graph::Listing& listing) override {
    space_.list_successors(vertex, listing);
  }
  Traits traits(graph::Key vertex) override { return space_.traits(vertex); }
  std::string name(graph::Key vertex) override { return space_.name(vertex); }

 private:
  graph::Space& space_;
};

/// All that the explorer has to show at a pause and at its end, as one list of numbers.
std::vector<std::uint32_t> explored(graph::Space& space, std::size_t room, Budget& budget) {
  graph::Explorer explorer(space, room, budget);
  std::vector<std::uint32_t> numbers;
  for (const std::size_t pause_at : {room * 3 / 4, room}) {
    const graph::FinitePart part = explorer.explore(pause_at) ? explorer.part() : explorer.take_part();
    numbers.push_back(part.is_cut ? 1 : 0);
    for (graph::Vertex vertex = 1; vertex < part.arena.size(); ++vertex) {
      numbers.insert(numbers.end(),
                     {part.priorities[vertex], static_cast<std::uint32_t>(part.arena.owner(vertex))});
      for (const auto words : {explorer.key(vertex), part.arena.successors(vertex)}) {
        numbers.insert(numbers.end(), words.begin(), words.end());
      }
    }
  }
  return numbers;
}

std::unique_ptr<graph::Space> space_of(const Game& game, Budget& budget) {
  return model::make_space(std::get<model::Game>(api::GameAccess::unwrap(game)), budget);
}

}  // namespace

TEST_CASE("exploring in batches, on any number of threads, gives the graph that one by one does",
          "[threads]") {
  const auto [padding, room] = GENERATE(std::pair(0L, 120'000UL), std::pair(1'000'000L, 90'000UL));
  const Game game = chase(padding);
  Budget budget;
  const auto space = space_of(game, budget);
  REQUIRE(space->batches() != nullptr);
  OneByOne plain(*space);
  const auto expected = explored(plain, room, budget);
  CHECK(expected.size() > 1'000'000);
  for (const unsigned threads : {1U, 3U}) {
    budget.allow_threads(threads);
    CHECK((explored(*space, room, budget) == expected));
  }
}

TEST_CASE("an exploration on several threads keeps to its limits", "[threads]") {
  const Game game = parse(R"(var x[4]: 0..9999
init forall i < 4: x[i] == 0
safe true
player0 raise(d[4]: 0..1) { for i < 4 { x[i] += d[i] } }
player1 lift(d[4]: 0..1) { for i < 4 { x[i] += d[i] } })");
  std::atomic<bool> cancel = false;
  Budget budget(Limits{.cancel = &cancel});
  budget.allow_threads(3);
  int ticks = 0;
  budget.on_tick([&] { cancel = ++ticks >= 4; });
  const auto space = space_of(game, budget);
  graph::Explorer explorer(*space, graph::max_size, budget);
  CHECK_THROWS_WITH(explorer.explore(), "interrupted");
}

TEST_CASE("a team runs each task once, and passes on what one throws", "[threads]") {
  ThreadTeam team(3);
  std::vector<int> runs(500, 0);
  const auto count = [&](std::size_t task, std::size_t /*member*/) { ++runs[task]; };
  team.run(runs.size(), count);
  CHECK_THROWS_AS(team.run(100,
                           [](std::size_t task, std::size_t /*member*/) {
                             if (task % 7 == 6) throw GaveUp("seven");
                           }),
                  GaveUp);
  team.run(runs.size(), count);
  CHECK(std::ranges::count(runs, 2) == 500);
}

TEST_CASE("a table of keys keeps its numbers when it turns from hashing to an array") {
  graph::KeyTable table({1, 12});
  Random random(1);
  std::vector<std::uint32_t> order;
  for (int step = 0; step < 1000; ++step) {
    const std::array key = {random.below(4096)};
    const auto number = static_cast<std::uint32_t>(std::ranges::find(order, key[0]) - order.begin());
    const bool is_new = number == order.size();
    if (is_new) order.push_back(key[0]);
    REQUIRE(table.find(key) == (is_new ? graph::no_vertex : number));
    const Numbered inserted = table.insert(key);
    REQUIRE((inserted.number == number && inserted.is_new == is_new && table[number][0] == key[0]));
  }
}

}  // namespace haven::test
