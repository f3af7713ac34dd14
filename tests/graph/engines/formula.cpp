#include <fmt/core.h>

#include "base/text.hpp"
#include "support/files.hpp"
#include "support/graph_games.hpp"

namespace haven::test {
namespace {

std::string forced(const std::string& set) {
  return fmt::format("(player0 and <> {0} or player1 and [] {0})", set);
}

/// A random formula of CTL over the label p, with the vertices at which it holds.
std::pair<std::string, Bits> random_ctl(Random& random, const NaiveGraph& graph, Bits label, int depth) {
  if (depth == 0) return {"p", label};
  const auto [left_text, left] = random_ctl(random, graph, label, depth - 1);
  const auto [right_text, right] =
      random_ctl(random, graph, label, static_cast<int>(random.below(static_cast<std::size_t>(depth))));
  NaiveGraph hers = graph;
  std::ranges::fill(hers.owners, 0);
  const Bits all = graph.all();
  const Bits goes_on = hers.forces(0, all, all);
  const auto iterate = [&](Bits start, const std::function<Bits(Bits)>& step) {
    for (std::size_t round = 0; round <= graph.size(); ++round) start = step(start);
    return start;
  };
  const auto some = [&](Bits set) { return hers.forces(0, set, all); };
  const auto every = [&](Bits set) { return hers.forces(1, set, all); };
  const std::vector<std::pair<std::string, Bits>> choices = {
      {"not {0}", all & ~left},
      {"({0} and {1})", left & right},
      {"({0} -> {1})", (all & ~left) | right},
      {"EX {0}", some(left)},
      {"AX {0}", every(left)},
      {"EF {0}", iterate(0, [&](Bits x) { return left | some(x); })},
      {"AF {0}", iterate(0, [&](Bits x) { return left | (goes_on & every(x)); })},
      {"EG {0}", iterate(all, [&](Bits x) { return left & (some(x) | ~goes_on); })},
      {"AG {0}", iterate(all, [&](Bits x) { return left & every(x); })},
      {"E[{0} U {1}]", iterate(0, [&](Bits x) { return right | (left & some(x)); })},
      {"A({0} U {1})", iterate(0, [&](Bits x) { return right | (left & goes_on & every(x)); })},
      {"[(true true)*] {0}", iterate(all, [&](Bits x) { return left & every(every(x)); })},
      {"<true+ | true?> {0}", iterate(0, [&](Bits x) { return left | some(x); })}};
  const auto& [pattern, holds] = choices[random.below(choices.size())];
  return {fmt::format(fmt::runtime(pattern), left_text, right_text), holds};
}

}  // namespace

TEST_CASE("the mu-terms for safety, Buchi and parity give the regions of the games") {
  for (unsigned seed = 0; seed < 200; ++seed) {
    Random random(seed);
    const NaiveGraph graph = random_graph(random, 1 + random.below(12));
    std::string arena = to_hv(graph) + "label p: " + to_hv(random_bits(random, graph.size(), 70)) + "\n";
    for (std::size_t vertex = 0; vertex < graph.size(); ++vertex) {
      arena += fmt::format("priority {}: v{}\n", random.below(4), vertex);
    }
    std::vector<std::string> cases;
    for (const char level : {'0', '1', '2', '3'}) {
      cases.push_back(fmt::format("priority({}) and {}", level, forced(std::string("X") + level)));
    }
    const std::map<std::string, std::string> terms = {
        {"safe p", "nu X. p and " + forced("X")},
        {"reach not p", "not nu X. p and not " + forced("not X")},
        {"buchi not p", "nu Y. mu X. not p and " + forced("Y") + " or " + forced("X")},
        {"parity max", "mu X3. nu X2. mu X1. nu X0. " + join(cases, " or ")},
        {"parity min", "nu X0. mu X1. nu X2. mu X3. " + join(cases, " or ")}};
    for (const auto& [objective, term] : terms) {
      CAPTURE(arena, objective);
      const Game game = parse(arena + objective);
      Options options;
      options.strategy = true;
      REQUIRE(evaluate(game, term) == solve(game, options).strategy->at(0).region);
    }
  }
}

TEST_CASE("CTL agrees with naive iteration") {
  for (unsigned seed = 0; seed < 600; ++seed) {
    Random random(seed);
    const NaiveGraph graph = random_graph(random, 1 + random.below(10));
    const Bits label = random_bits(random, graph.size(), 50);
    const auto [formula, holds] = random_ctl(random, graph, label, 3);
    CAPTURE(seed, formula);
    REQUIRE(to_bits(evaluate(parse(to_hv(graph) + "label p: " + to_hv(label)), formula)) == holds);
  }
}

TEST_CASE("modalities follow actions and regular expressions over them") {
  const Game game = load(project_file("encodings/vending.hv"));
  const auto holds = [&](const std::string& formula) { return join(evaluate(game, formula)); };
  CHECK(holds("<coin> true") == "idle");
  CHECK(holds("<coin.tea> serving") == "idle");
  CHECK(holds("<coffee | kick | take> not serving") == "paid, full_of_coffee, full_of_tea");
  CHECK(holds("[not kick] serving") == "paid, broken");
  CHECK(holds("<(coin tea take)+> init") == "idle");
  CHECK(holds("<take? coin> paid") == "idle, full_of_coffee, full_of_tea");
  CHECK(holds("<(coin* | take) tea> true") == "idle, paid");
  CHECK(holds("[(not kick)*] <> true") == "idle, paid, full_of_coffee, full_of_tea");
  CHECK(holds("nu X. <coin coffee take> X") == "idle");
  CHECK(holds("nu X. <true* tea> X") == "idle, paid, full_of_coffee, full_of_tea");
  CHECK(holds("mu X. [true* tea] X") == "broken");

  const auto error = [&](const std::string& formula) { return error_of([&] { evaluate(game, formula); }); };
  CHECK_THAT(error("mu X. not X"), contains("<formula>:1:11: 'X' is negated"));
  CHECK_THAT(error("nu X. X -> idle"), contains("'X' is negated"));
  CHECK_THAT(error("EF borken"), contains("did you mean 'broken'?"));
  CHECK_THAT(error("<cofee> true"), contains("did you mean 'coffee'?"));
  CHECK_THAT(error("E[idle U"), contains("expected a formula"));
  CHECK_THAT(error(std::string(5000, '!') + "idle"), contains("nested deeper"));
}

}  // namespace haven::test
