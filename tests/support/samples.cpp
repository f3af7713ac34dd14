#include "support/samples.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "support/circuit_games.hpp"
#include "support/graph_games.hpp"
#include "support/hostile_names.hpp"
#include "support/model_games.hpp"
#include "support/word_games.hpp"

namespace haven::test {
namespace {

Conversion refused(const std::string& format) { return {format, Conversion::Outcome::refused}; }

Conversion decided(const std::string& format, const std::string& engine) {
  return {format, Conversion::Outcome::decided, engine};
}

Conversion decided_if(bool fits, const std::string& format, const std::string& engine) {
  return fits ? decided(format, engine) : refused(format);
}

Conversion decided_if_written(const std::string& format, const std::string& engine) {
  return {format, Conversion::Outcome::refused_or_decided, engine};
}

Sample model_sample(Random& random) {
  const SolvedModel model = random_model(random);
  Sample sample = {Renaming(random, {"x", "y", "flag", "k", "go"}, NameSyntax::identifier).apply(model.text),
                   model.winner,
                   {"polyhedra", "smt-fixpoint", "explicit"},
                   {decided("pg", "explicit"), decided("hv", "smt-fixpoint"),
                    decided_if(model.is_safety, "blocks", "automata")}};
  // An argument without a declared range may still get one from its guard.
  const bool has_ranges = !model.has_open_argument[0] && !model.has_open_argument[1];
  if (has_ranges) sample.complete_engines.insert(sample.complete_engines.end(), {"bdd", "sat"});
  for (const char* format : {"aag", "aig"}) {
    sample.conversions.push_back(model.is_safety && !has_ranges ? decided_if_written(format, "bdd")
                                                                : decided_if(model.is_safety, format, "bdd"));
  }
  return sample;
}

// Its variables have no ranges, so it is finite only as far as the reader's reductions make it so.
Sample rpg_sample(Random& random) {
  const SolvedModel model = random_rpg(random);
  return {Renaming(random, {"x", "d", "l0", "l1", "l2", "l3"}, NameSyntax::in_bars).apply(model.text),
          model.winner,
          {"smt-fixpoint"},
          {decided_if_written("pg", "explicit"), decided("hv", "smt-fixpoint"),
           decided_if(model.is_safety, "blocks", "automata"), refused("aag"), refused("aig")}};
}

Sample words_sample(Random& random) {
  const bool finite_safe_set = random.percent(50);
  const NaiveWordGame game = random_word_game(random, finite_safe_set);
  const std::string engine = finite_safe_set ? "automata" : "explicit";
  const bool can_lengthen = std::ranges::any_of(
      game.moves.arcs, [](const NaiveMachine::Arc& arc) { return arc.read == '_' && arc.write != '_'; });
  const bool has_one_owner = std::ranges::all_of(
      words_up_to(NaiveWordGame::max_length),
      [&](const auto& word) { return accepts(game.player0, word) != accepts(game.player1, word); });
  Sample sample = {to_blocks(game),
                   naive_winner(game),
                   {engine},
                   {can_lengthen ? decided_if_written("pg", "explicit") : decided("pg", "explicit"),
                    has_one_owner ? decided("hv", engine) : decided_if_written("hv", engine),
                    decided("blocks", engine), refused("aag"), refused("aig")}};
  if (has_one_owner && random.percent(50)) {
    // Only .hv has letters with spaces and the like. The winner above does not rely on this conversion.
    sample.text = convert(parse(sample.text), Format::hv);
    std::erase(sample.text, '"');
    sample.text = Renaming(random, {"a", "b"}, NameSyntax::in_quotes).apply(sample.text);
  } else {
    sample.text = Renaming(random, {"a", "b", "q0", "q1", "q2"}, NameSyntax::block_word).apply(sample.text);
  }
  return sample;
}

Sample circuit_sample(Random& random) {
  SmallCircuit circuit = random_circuit(random);
  circuit.names = random_circuit_names(random, circuit);
  return {circuit.text(random.percent(30)),
          circuit.winner(),
          {"bdd", "sat", "explicit"},
          {decided("pg", "explicit"), decided("hv", "bdd"), decided("aag", "bdd"), decided("aig", "sat"),
           refused("blocks")}};
}

std::vector<Conversion> graph_conversions(bool is_positional) {
  return {decided("pg", "explicit"), decided_if(is_positional, "hv", "explicit"), refused("aag"),
          refused("aig"), refused("blocks")};
}

Sample graph_sample(Random& random) {
  constexpr std::size_t most_vertices = 7;
  const auto games = random_solved_games(random, random_graph(random, 1 + random.below(most_vertices)));
  const SolvedGame& game = games[random.below(games.size())];
  std::vector<std::string> names = numbered_names("v", most_vertices);
  names.insert(names.end(), {"c0", "c1", "c2", "c3", "p", "q0", "q1", "q2"});
  const auto mentions = [&](const char* word) { return game.text.find(word) != std::string::npos; };
  return {Renaming(random, names, NameSyntax::in_quotes).apply(game.text),
          has(game.region, 0) ? 0 : 1,
          {"explicit"},
          graph_conversions(!mentions("reach each") && !mentions("muller") && !mentions("automaton"))};
}

Sample pgsolver_sample(Random& random) {
  NaiveGraph graph = random_graph(random, 1 + random.below(7));
  const Renaming renaming(random, numbered_names("v", graph.size()), NameSyntax::in_quotes);
  std::vector<unsigned> priorities;
  std::string text = fmt::format("parity {};\n", graph.size() - 1);
  for (unsigned vertex = 0; vertex < graph.size(); ++vertex) {
    if (graph.successors[vertex].empty()) graph.successors[vertex] = {vertex};
    priorities.push_back(random.below(6));
    text += fmt::format("{} {} {} {} \"{}\";\n", vertex, priorities.back(), graph.owners[vertex],
                        fmt::join(graph.successors[vertex], ","), renaming.of(fmt::format("v{}", vertex)));
  }
  return {text, has(naive_parity(graph, priorities), 0) ? 0 : 1, {"explicit"}, graph_conversions(true)};
}

}  // namespace

Sample random_sample(unsigned seed, Random& random) {
  const unsigned slot = seed % 50;
  if (slot == 0) return seed % 100 == 0 ? rpg_sample(random) : model_sample(random);
  if (slot <= 6) return words_sample(random);
  if (slot <= 16) return circuit_sample(random);
  return slot <= 21 ? pgsolver_sample(random) : graph_sample(random);
}

}  // namespace haven::test
