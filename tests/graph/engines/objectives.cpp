#include <nlohmann/json.hpp>

#include "api/loaded_game.hpp"
#include "graph/engines/attractor.hpp"
#include "graph/engines/parity.hpp"
#include "graph/proof/checker.hpp"
#include "haven/graph_builder.hpp"
#include "support/files.hpp"
#include "support/graph_games.hpp"

namespace haven::test {
namespace {

using nlohmann::json;

Result solve_fully(const Game& game) {
  Options options;
  options.certificate = options.strategy = options.validate = true;
  return solve(game, options);
}

const graph::Game& inside(const Game& game) { return std::get<graph::Game>(api::GameAccess::unwrap(game)); }

}  // namespace

TEST_CASE("every objective on graphs agrees with a naive solver") {
  for (unsigned seed = 0; seed < 400; ++seed) {
    Random random(seed);
    for (const SolvedGame& expected :
         random_solved_games(random, random_graph(random, 1 + random.below(12)))) {
      CAPTURE(seed, expected.text);
      const Game game = parse(expected.text);
      const Result result = solve_fully(game);
      REQUIRE(result.reason.empty());
      REQUIRE(to_bits(result.strategy->at(0).region) == expected.region);
      REQUIRE(result.winner == (has(expected.region, 0) ? 0 : 1));
      REQUIRE((result.validation->agrees && result.validation->exact));
      REQUIRE(check(game, result.certificate).valid);
    }
  }
}

TEST_CASE("Zielonka's algorithm and tangle learning each prove their answers, and agree") {
  std::int64_t tangles = 0;
  for (unsigned seed = 0; seed < 1500; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const std::size_t size = 2 + random.below(seed % 10 == 0 ? 400 : 40);
    GraphBuilder builder;
    std::vector<std::uint32_t> priorities;
    for (std::size_t vertex = 0; vertex < size; ++vertex) {
      builder.add_vertex(static_cast<int>(random.below(2)));
      priorities.push_back(random.below(seed % 2 == 0 ? size : 5));
    }
    for (std::size_t edge = 0; edge < (5 * size) / 2; ++edge) {
      builder.add_edge(edge % size, random.below(size));
    }
    const Game built = builder.max_parity(priorities);
    const graph::Game& game = inside(built);
    Budget budget;
    Statistics stats;
    std::vector<graph::VertexSet> regions;
    for (const auto method : {graph::ParityMethod::zielonka, graph::ParityMethod::tangle_learning}) {
      const auto& parity = std::get<graph::Parity>(*game.objective);
      const graph::Certificate certificate = {
          0, solve_parity(game.arena, parity.priorities, budget, stats, method), {}};
      REQUIRE(find_flaw(game, certificate, budget).value_or("").empty());
      regions.push_back(certificate.solution.won_by_1);
    }
    REQUIRE(regions[0] == regions[1]);
    if (stats.counters().contains("tangles")) tangles += stats.counters().at("tangles");
  }
  CHECK(tangles > 500);
}

TEST_CASE("a parity game with very many nested priorities needs no deep stack") {
  constexpr std::size_t size = 200'000;
  GraphBuilder builder;
  std::vector<std::uint32_t> priorities;
  for (std::size_t vertex = 0; vertex < size; ++vertex) {
    builder.add_vertex(0);
    priorities.push_back(static_cast<std::uint32_t>(vertex));
    if (vertex > 0) builder.add_edge(vertex, vertex - 1);
  }
  builder.add_edge(0, 1);
  CHECK(solve(builder.max_parity(priorities)).won == std::array<std::size_t, 2>{0, size});
}

TEST_CASE("no certificate for one objective passes for another with different regions") {
  int rejected = 0;
  for (unsigned seed = 0; seed < 300; ++seed) {
    Random random(seed);
    const NaiveGraph graph = random_graph(random, 2 + random.below(7));
    const auto games = random_solved_games(random, graph);
    const auto others = random_solved_games(random, graph);
    for (std::size_t index = 0; index < games.size(); ++index) {
      if (games[index].region == others[index].region) continue;
      CAPTURE(games[index].text, others[index].text);
      REQUIRE_FALSE(check(parse(others[index].text), solve_with(parse(games[index].text)).certificate).valid);
      ++rejected;
    }
  }
  CHECK(rejected > 500);
}

TEST_CASE("a damaged strategy is rejected, with a vertex") {
  const auto flaw = [](const std::string& name, const std::function<void(json&)>& damage) {
    const Game game = load(project_file("encodings/objectives/" + name + ".hv"));
    json certificate = json::parse(solve_with(game).certificate);
    damage(certificate);
    return check(game, certificate.dump()).flaw;
  };
  const auto redirect = [](const std::string& from, const std::string& to) {
    return [=](json& certificate) {
      for (json& move : certificate["moves"]) {
        if (move[move.size() - 2] == from) move.back() = to;
      }
    };
  };
  CHECK(flaw("safety", redirect("home", "storm")) == "a play can leave the region of player 0 from 'home'");
  CHECK(flaw("safety", redirect("home", "road")) == "the move of player 0 at 'home' is not an edge");
  CHECK(flaw("safety", redirect("home", "moon")) == "'moon' is not a vertex of this game");
  CHECK(flaw("safety", [](json& it) { it["moves"].erase(0); }) == "player 0 has no move at 'home'");
  CHECK(flaw("safety", [](json& it) { it["regions"][0].erase(0); }) ==
        "the initial vertex 'home' is not in the region of player 0");
  CHECK(flaw("safety", [](json& it) { it["winner"] = 1; }) ==
        "no initial vertex is in the region of player 1");
  CHECK_THAT(flaw("reachability", redirect("port", "ferry")), contains("can be lost on a cycle"));
  CHECK_THAT(flaw("cobuchi", redirect("down", "main")), contains("can be lost on a cycle through 'down'"));
  CHECK_THAT(flaw("parity", redirect("request", "request")),
             contains("can be lost on a cycle through 'request'"));
  CHECK_THAT(flaw("muller", redirect("middle", "left")), contains("player 0"));
  CHECK_THAT(flaw("automaton", redirect("decide", "listen")), contains("player 0"));
  CHECK_THAT(flaw("reach-each", [](json& it) { it["updates"].erase(0); }), contains("has no update"));
}

TEST_CASE("a wrong order of vertices cannot hide a losing cycle") {
  const Game game = parse("player0 a, b\na -> b\nb -> a\ninit a\nreach false");
  graph::Certificate certificate = {0, graph::Solution(2), {}};
  certificate.solution.moves = {1, 0};
  certificate.solution.order = {0, 1};
  Budget budget;
  CHECK_THAT(find_flaw(inside(game), certificate, budget).value(), contains("makes no progress at 'a'"));
}

TEST_CASE("the attractor gives layers, stops at one, and keeps to a subgame") {
  const Game loaded = load(project_file("encodings/attractor.hv"));
  Options options;
  options.layers = options.strategy = true;
  const Result result = solve(loaded, options);
  CHECK(*result.layers ==
        std::vector<std::vector<std::string>>{{"1", "2", "11"}, {"3", "10"}, {"5", "9"}, {"4"}});
  CHECK(result.strategy->at(1).region == std::vector<std::string>{"6", "7", "8"});

  const graph::Game& game = inside(loaded);
  const auto vertex = [&](const char* name) { return game.names.find(name).value(); };
  Budget budget;
  graph::Attractor attractor(game.arena, budget);
  graph::Vertices moves(game.arena.size());
  attractor.start(0);
  for (const char* target : {"1", "2", "11"}) attractor.add(vertex(target));
  attractor.grow(graph::Everywhere(), moves, 1);
  CHECK(attractor.members().size() == 5);
  attractor.grow(graph::Everywhere(), moves);
  CHECK(attractor.layer(vertex("4")) == 3);
  attractor.start(0);
  attractor.add(vertex("1"));
  attractor.grow([&](graph::Vertex any) { return any != vertex("2"); }, moves);
  CHECK((attractor.contains(vertex("4")) && !attractor.contains(vertex("10"))));
}

TEST_CASE("the examples are won by player 0, and safety gives all winning moves") {
  for (const std::string name :
       {"safety", "reachability", "buchi", "cobuchi", "reach-each", "parity", "muller", "automaton"}) {
    CHECK(solve(load(project_file("encodings/objectives/" + name + ".hv"))).winner == 0);
  }
  const Result result = solve_fully(load(project_file("encodings/objectives/safety.hv")));
  CHECK(result.strategy->at(0).moves.at(0).successors == std::vector<std::string>{"home", "garden"});
}

TEST_CASE("the graph builder makes games of each objective, and refuses misuse") {
  GraphBuilder builder;
  const auto middle = builder.add_vertex(0, "middle");
  const auto left = builder.add_vertex(1);
  const auto right = builder.add_vertex(1);
  for (const auto side : {left, right}) {
    builder.add_edge(middle, side, "out");
    builder.add_edge(side, middle);
  }
  builder.add_initial(middle);
  builder.add_label(left, "port");
  CHECK(solve(builder.safety({middle, left})).won == std::array<std::size_t, 2>{2, 1});
  CHECK(solve(builder.reachability({})).winner == 1);
  CHECK(solve(builder.buchi({right})).winner == 0);
  CHECK(solve(builder.cobuchi({left, right})).winner == 1);
  CHECK(solve(builder.reach_each({{left}, {right}})).winner == 0);
  CHECK(solve(builder.max_parity({1, 2, 3})).winner == 0);
  CHECK(solve(builder.min_parity({1, 2, 3})).winner == 1);
  CHECK(solve(builder.muller({{middle, left, right}})).winner == 0);
  CHECK(solve(builder.muller({{left, right}})).winner == 1);
  CHECK(evaluate(builder.graph(), "<out> port") == std::vector<std::string>{"middle"});
  CHECK_THAT(error_of([&] { builder.add_edge(middle, 3); }), contains("there is no vertex 3"));
  CHECK_THAT(error_of([&] { builder.add_vertex(0, "middle"); }), contains("already a vertex"));
  CHECK_THAT(error_of([&] { solve(builder.graph()); }), contains("no objective"));
}

}  // namespace haven::test
