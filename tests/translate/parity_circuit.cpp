#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "haven/match.hpp"
#include "solvers/smt.hpp"
#include "support/files.hpp"
#include "support/graph_games.hpp"
#include "support/model_games.hpp"
#include "support/seeds.hpp"

namespace haven::test {
namespace {

/// A graph as a model whose one variable is the vertex. Each edge is a move, or a value of a move's argument.
std::string graph_as_model(const NaiveGraph& graph, const std::string& objective, std::size_t start) {
  std::string text = fmt::format("var v: 0..{}\ninit v == {}\n{}\nturn player1 when false", graph.size() - 1,
                                 start, objective);
  std::array<std::string, 2> edges = {"false", "false"};
  std::string moves;
  for (std::size_t from = 0; from < graph.size(); ++from) {
    const int owner = graph.owners[from];
    if (owner == 1) text += fmt::format(" or v == {}", from);
    for (const unsigned to : graph.successors[from]) {
      if ((from + to) % 3 == 0) {
        moves += fmt::format("player{0} edge_{1}_{2} when v == {1} {{ v = {2} }}\n", owner, from, to);
      } else {
        edges.at(static_cast<std::size_t>(owner)) += fmt::format(" or (v == {} and to == {})", from, to);
      }
    }
  }
  for (const std::size_t player : {0U, 1U}) {
    moves +=
        fmt::format("player{} go(to: -1..{}) when {} {{ v = to }}\n", player, graph.size(), edges.at(player));
  }
  return text + "\n" + moves;
}

struct RandomParityGame {
  RandomParityGame(Random& random, std::size_t most_vertices)
      : graph(random_graph(random, 1 + random.below(most_vertices))) {
    const unsigned count = 1 + random.below(9);
    const bool is_min = random.percent(25);
    objective = is_min ? "parity min" : "parity max";
    for (std::size_t vertex = 0; vertex < graph.size(); ++vertex) {
      const unsigned written = random.below(count);
      priorities.push_back(is_min ? 8 - written : written);
      objective += fmt::format(" if v == {} then {} else", vertex, written);
    }
    objective += " 0";
    region = naive_parity(graph, priorities);
  }

  [[nodiscard]] Game from(std::size_t start) const { return parse(graph_as_model(graph, objective, start)); }
  [[nodiscard]] int winner(std::size_t start) const { return has(region, start) ? 0 : 1; }

  NaiveGraph graph;
  std::vector<unsigned> priorities;
  std::string objective;
  Bits region = 0;
};

void require_bdd_verdict(const Game& game, int winner, bool explains) {
  Options options;
  options.engine = "bdd";
  options.certificate = options.validate = true;
  options.explain = explains;
  const Result result = solve(game, options);
  CAPTURE(result.reason);
  REQUIRE(result.winner == winner);
  REQUIRE(result.validation.value().agrees);
  REQUIRE(check(game, result.certificate).valid);
  options.check = options.certificate = options.validate = options.explain = false;
  REQUIRE(solve(game, options).winner == winner);
}

/// For a game whose states are v = 0 and v = 1. Those are the nodes 2 and 3.
std::string flaw_of_layers(const std::string& game, int winner, const std::string& layers) {
  return check(parse(game),
               fmt::format(R"({{"format": 1, "kind": "model", "winner": {}, "via": "parity circuit",
      "leaves": [1, 0], "order": [0], "nodes": [[0, 1, 0], [0, 0, 1]], "layers": {}}})",
                           winner, layers))
      .flaw;
}

}  // namespace

TEST_CASE("bdd agrees with a naive solver on parity games as models", "[random]") {
  const solvers::SmtSession shared_for_speed;
  for (const unsigned seed : scaled_seeds(400)) {
    Random random(seed);
    const RandomParityGame sample(random, 24);
    const std::size_t start = random.below(sample.graph.size());
    CAPTURE(seed, graph_as_model(sample.graph, sample.objective, start));
    require_bdd_verdict(sample.from(start), sample.winner(start), seed % 4 == 0);
  }
}

TEST_CASE("bdd agrees with a naive solver on Muller games as models", "[random]") {
  for (const unsigned seed : scaled_seeds(60)) {
    Random random(seed);
    const NaiveGraph graph = random_graph(random, 2 + random.below(6));
    std::vector<Bits> labels;
    std::string objective;
    for (const char* name : {"a", "b", "c"}) {
      labels.push_back(random_bits(random, graph.size(), 40));
      objective += fmt::format("let {} = false", name);
      for (std::size_t vertex = 0; vertex < graph.size(); ++vertex) {
        if (has(labels.back(), vertex)) objective += fmt::format(" or v == {}", vertex);
      }
      objective += "\n";
    }
    objective += "muller {a, b, c}, {a}, {b}, {a, c}";
    CAPTURE(seed, graph_as_model(graph, objective, 0));
    require_bdd_verdict(parse(graph_as_model(graph, objective, 0)),
                        has(naive_muller(graph, labels, {7, 1, 2, 5}), 0) ? 0 : 1, false);
  }
}

TEST_CASE("bdd agrees with enumeration on parity models with arithmetic", "[random]") {
  const std::array<std::string, 4> objectives = {"parity max (x + 3 + y) % 5", "buchi x > y",
                                                 "cobuchi flag or x < 1",
                                                 "parity min abs(x) + (if flag then 1 else 0)"};
  for (const unsigned seed : scaled_seeds(300)) {
    Random random(seed);
    const SolvedModel model = random_model(random);
    if (model.has_open_argument[0] || model.has_open_argument[1]) continue;
    std::string text = model.text;
    const std::size_t line = text.find(model.is_safety ? "safe not" : "reach");
    text.replace(line, text.find('\n', line) - line, objectives.at(seed % objectives.size()));
    CAPTURE(seed, text);
    const Game game = parse(text);
    require_bdd_verdict(game, solve_with(game, "explicit").winner.value(), false);
  }
}

TEST_CASE("each condition on the layers of a parity proof can fail") {
  const std::string cycle = "var v: 0..1\ninit v == 0\nturn player0\nplayer0 flip { v = 1 - v }\n";
  const std::string even = cycle + "parity max if v == 0 then 2 else 1";
  CHECK(flaw_of_layers(even, 0, "[[2, 2], [1, 1]]").empty());
  CHECK(flaw_of_layers(even, 0, "[]") == "the last layer lacks the initial state 'v = 0'");
  CHECK(flaw_of_layers(even, 1, "[[3, 1]]") == "the last layer has no initial state");
  CHECK(flaw_of_layers(even, 0, "[[2, 1], [1, 1]]") ==
        "the state 'v = 0' of layer 1 does not let player 0 force layer 1");
  CHECK(flaw_of_layers(even, 1, "[[3, 2], [1, 0]]") ==
        "the state 'v = 0' of layer 2 does not let player 1 force layer 0");
  CHECK_THAT(flaw_of_layers(even, 0, "[[1, 1]]"),
             contains("'v = 1' of layer 1 closes a loop, but its priority"));
  CHECK_THAT(flaw_of_layers(even, 1, "[[3, 2], [1, 1]]"),
             contains("over layer 2, which has the higher priority 2"));
  CHECK_THAT(flaw_of_layers(cycle + "safe true", 0, "[[1, 1]]"), contains("it is for a parity objective"));
  CHECK_THAT(flaw_of_layers(even + "\nvar w: bool", 0, "[]"), contains("it is for a circuit with 1 latches"));

  const std::string stuck = "var v: 0..1\ninit v == 0\nturn player0\nparity max 0\nplayer0 up { v += 1 }";
  CHECK_THAT(flaw_of_layers(stuck, 0, "[[1, 1]]"),
             contains("'v = 1' of layer 1 does not let player 0 force"));
  CHECK(flaw_of_layers(stuck, 1, "[[3, 0], [1, 1]]").empty());
  const std::string negative = "var v: 0..1\ninit v == 0\nturn player0\nparity max -2 * v\nplayer0 stay {}";
  CHECK(flaw_of_layers(negative, 0, "[[2, 1]]").empty());
  CHECK_THAT(flaw_of_layers(negative, 0, "[[1, 1]]"), contains("has no valid priority"));
}

TEST_CASE("a malformed parity proof is refused with its position") {
  const Game game = load(project_file("tests/stored/clients.hv"));
  const auto valid = nlohmann::json::parse(solve_with(game, "bdd").certificate);
  const auto error_with = [&](const std::string& path, const nlohmann::json& value) {
    nlohmann::json damaged = valid;
    damaged[nlohmann::json::json_pointer(path)] = value;
    return error_of([&] { check(game, damaged.dump()); });
  };
  CHECK_THAT(error_with("/order/0", valid["order"][1]), contains("in the order already"));
  CHECK_THAT(error_with("/order/0", 1000), contains("expected the index of a variable"));
  CHECK_THAT(error_with("/order", {0, 1}), contains("the order lacks the leaf 2"));
  CHECK_THAT(error_with("/nodes/0/0", valid["leaves"][0]), contains("expected the index of a latch"));
  CHECK_THAT(error_with("/nodes/0/1", 2), contains("an earlier node"));
  CHECK_THAT(error_with("/layers/0/1", valid["layers"].size() + 1), contains("the number of a layer"));
}

TEST_CASE("no damaged parity proof is accepted for the wrong winner, and no order spoils a true one",
          "[random]") {
  int rejected = 0;
  for (const unsigned seed : scaled_seeds(150)) {
    Random random(seed);
    const RandomParityGame sample(random, 8);
    auto valid = nlohmann::json::parse(solve_with(sample.from(0), "bdd").certificate);
    const std::size_t latches = valid["leaves"][0];
    std::vector<std::size_t> order;
    for (std::size_t index = 0; index < (2 * latches) + valid["leaves"][1].get<std::size_t>(); ++index) {
      order.insert(order.begin() + random.below(order.size() + 1), index);
    }
    valid["order"] = order;
    CAPTURE(seed);
    REQUIRE(check(sample.from(0), valid.dump()).valid);
    for (std::size_t start = 0; start < sample.graph.size(); ++start) {
      const Game game = sample.from(start);
      for (int attempt = 0; attempt < 6; ++attempt) {
        nlohmann::json damaged = valid;
        damaged["winner"] = 1 - sample.winner(start);
        auto& layers = damaged["layers"];
        if (random.percent(50)) layers.push_back({1, layers.size() + random.below(2)});
        for (auto& layer : layers) {
          if (random.percent(20)) layer[0] = random.below(valid["nodes"].size() + 2);
          if (random.percent(30)) layer[1] = random.below(layers.size() + 1);
        }
        CAPTURE(start, damaged.dump());
        REQUIRE_FALSE(check(game, damaged.dump()).valid);
        ++rejected;
      }
    }
  }
  CHECK(rejected > 1000);
}

TEST_CASE("the strategy of a parity proof wins the loop that a play ends in", "[random]") {
  Options options;
  options.engine = "bdd";
  for (const unsigned seed : scaled_seeds(40)) {
    Random random(seed);
    const RandomParityGame sample(random, 16);
    CAPTURE(seed);
    Match match(sample.from(0), options);
    // The winner has no memory, and the loser makes one choice at each vertex, so the first repetition
    // decides.
    std::vector<unsigned long> visited;
    while (match.ending().empty()) {
      const unsigned long vertex = std::stoul(match.position().substr(std::string("v = ").size()));
      if (const auto first = std::ranges::find(visited, vertex); first != visited.end()) {
        unsigned highest = 0;
        for (auto at = first; at != visited.end(); ++at) highest = std::max(highest, sample.priorities[*at]);
        REQUIRE(static_cast<int>(highest % 2) == sample.winner(0));
        break;
      }
      visited.push_back(vertex);
      const auto moves = match.moves();
      match.play(match.turn() == sample.winner(0) ? match.pick() : moves[random.below(moves.size())]);
    }
    REQUIRE(match.winner() == sample.winner(0));
  }
}

TEST_CASE("a parity model with too many states to list is solved and explained") {
  const auto clients = [](const std::string& fair) {
    return load(project_file("tests/stored/clients.hv"), {{"N", "40"}, {"FAIR", fair}});
  };
  const Result won = solve_with(clients("true"), "auto", 120);
  CHECK(won.winner == 0);
  CHECK(won.engine == "bdd");
  CHECK_THAT(won.explanation, contains("She wins from every state."));
  const Result lost = solve_with(clients("false"), "bdd");
  CHECK(lost.winner == 1);
  CHECK_THAT(lost.explanation, contains("Whatever player 0 does, she loses") && contains("round and round"));
  CHECK_THAT(solve_with(clients("true"), "sat").reason, contains("safety and reachability only"));
}

TEST_CASE("bdd starts again on the reachable states of a token ring") {
  const std::string ring = R"(param N: int = 12
var token[N], want[N], inside[N]: bool
var stall: bool
var awaited: 0..N
init (forall i < N: token[i] == (i == 0) and not want[i] and not inside[i]) and not stall and awaited == 0
first player1
parity max if awaited == N then 2 else if stall or turn == player1 then 0 else 1
let following = if awaited == N then 0 else if inside[awaited] or not want[awaited] then awaited + 1 else awaited
player1 ask(k: 0..N-1, stalls: bool) { want[k] = true; stall = stalls }
player0 pass when not stall and forall i < N: not inside[i] {
  awaited = following
  let last = token[N-1]
  for i < N - 1 { token[N-1-i] = token[N-2-i] }
  token[0] = last
}
player0 enter(k: 0..N-1) when token[k] and want[k] { awaited = following; inside[k] = true; want[k] = false }
player0 leave { awaited = following; for i < N { inside[i] = false } })";
  std::string log;
  Options options;
  options.engine = "bdd";
  options.limits.log.write = [&](const std::string& line) { log += line; };
  const Result result = solve(parse(ring), options);
  CHECK(result.winner == 0);
  CHECK(result.checked);
  CHECK_THAT(log, contains("starting again, on the reachable states"));
}

TEST_CASE("a parity answer by bdd warns of ranges, and rests on no priority out of range") {
  const Result result = solve_with(parse("var x: 0..3\ninit x == 0\nbuchi x == 3\nplayer0 wait {}\nplayer1 "
                                         "add { x += 1 }\nplayer1 stay when x == 3 {}"),
                                   "bdd");
  CHECK(result.winner == 0);
  CHECK_THAT(fmt::format("{}", fmt::join(result.warnings, "")), contains("would take 'x' out of its range"));
  const std::string late =
      "var n: 0..30000\ninit n == 0\nturn player0\nparity max if n == 30000 then -1 else n % 4\n"
      "player0 up { n = min(n + 1, 30000) }";
  CHECK_THAT(solve_with(parse(late), "bdd").reason, contains("a priority that is out of range"));
}

}  // namespace haven::test
