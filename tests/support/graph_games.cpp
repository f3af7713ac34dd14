#include "support/graph_games.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "base/text.hpp"

namespace haven::test {
namespace {

/// The nested fixpoint, one for each priority from `level` down. `good` collects what the outer ones grant.
Bits nested_fixpoint(const NaiveGraph& graph, const std::vector<unsigned>& priorities, int level, Bits good) {
  if (level < 0) return good;
  Bits with_priority = 0;
  for (std::size_t vertex = 0; vertex < graph.size(); ++vertex) {
    if (std::cmp_equal(priorities[vertex], level)) with_priority |= Bits{1} << vertex;
  }
  for (Bits guess = level % 2 == 0 ? graph.all() : 0;;) {
    const Bits next = nested_fixpoint(graph, priorities, level - 1,
                                      good | (with_priority & graph.forces(0, guess, graph.all())));
    if (std::exchange(guess, next) == next) return next;
  }
}

/// McNaughton's algorithm, on a subgame without dead ends.
Bits mcnaughton(const NaiveGraph& graph, Bits within, const std::vector<Bits>& labels,
                const std::vector<Bits>& accepted) {
  Bits present = 0;
  for (std::size_t label = 0; label < labels.size(); ++label) {
    present |= (labels[label] & within) != 0 ? Bits{1} << label : 0;
  }
  const int player = std::ranges::count(accepted, present) > 0 ? 0 : 1;
  for (std::size_t label = 0; label < labels.size(); ++label) {
    if (!has(present, label)) continue;
    const Bits rest = within & ~graph.attractor(player, labels[label] & within, within);
    const Bits rest_won = mcnaughton(graph, rest, labels, accepted);
    const Bits lost = graph.attractor(1 - player, player == 0 ? rest & ~rest_won : rest_won, within);
    if (lost != 0) return mcnaughton(graph, within & ~lost, labels, accepted) | (player == 1 ? lost : 0);
  }
  return player == 0 ? within : 0;
}

std::vector<unsigned> priorities_of(const NaiveGraph& graph, Bits set, unsigned inside, unsigned outside) {
  std::vector<unsigned> priorities(graph.size());
  for (std::size_t vertex = 0; vertex < graph.size(); ++vertex) {
    priorities[vertex] = has(set, vertex) ? inside : outside;
  }
  return priorities;
}

SolvedGame random_parity(Random& random, const NaiveGraph& graph, bool is_min) {
  std::string text;
  std::vector<unsigned> priorities;
  for (std::size_t vertex = 0; vertex < graph.size(); ++vertex) {
    const unsigned priority = random.below(6);
    text += fmt::format("priority {}: v{}\n", priority, vertex);
    priorities.push_back(is_min ? 6 - priority : priority);
  }
  return {text + (is_min ? "parity min" : "parity max"), naive_parity(graph, priorities)};
}

SolvedGame random_muller(Random& random, const NaiveGraph& graph) {
  std::string text;
  std::vector<Bits> labels;
  for (std::size_t label = 0; label < 4; ++label) {
    labels.push_back(random_bits(random, graph.size(), 25));
    text += fmt::format("label c{}: {}\n", label, to_hv(labels.back()));
  }
  std::vector<Bits> accepted;
  std::vector<std::string> written;
  for (unsigned count = 1 + random.below(12); count > 0; --count) {
    accepted.push_back(random.below(16));
    written.push_back(to_hv(accepted.back()));
    std::ranges::replace(written.back(), 'v', 'c');
  }
  return {text + "muller " + join(written), naive_muller(graph, labels, accepted)};
}

SolvedGame random_automaton(Random& random, const NaiveGraph& graph) {
  constexpr unsigned states = 3;
  const Bits label = random_bits(random, graph.size(), 50);
  std::array<unsigned, states> priority = {};
  std::array<std::array<unsigned, 2>, states> next = {};
  std::string text = "label p: " + to_hv(label) + "\nautomaton max {\n";
  for (unsigned state = 0; state < states; ++state) {
    priority.at(state) = random.below(4);
    next.at(state) = {random.below(states), random.below(states)};
    text += fmt::format("q{}: {} -> q{} if p, q{}\n", state, priority.at(state), next.at(state)[1],
                        next.at(state)[0]);
  }
  const auto enter = [&](unsigned state, unsigned vertex) {
    return (vertex * states) + next.at(state).at(has(label, vertex) ? 1 : 0);
  };
  NaiveGraph product;
  std::vector<unsigned> priorities;
  for (unsigned node = 0; node < graph.size() * states; ++node) {
    product.owners.push_back(graph.owners[node / states]);
    priorities.push_back(priority.at(node % states));
    product.successors.emplace_back();
    for (const unsigned target : graph.successors[node / states]) {
      product.successors.back().push_back(enter(node % states, target));
    }
  }
  const Bits won = naive_parity(product, priorities);
  Bits region = 0;
  for (unsigned vertex = 0; vertex < graph.size(); ++vertex) {
    region |= has(won, enter(0, vertex)) ? Bits{1} << vertex : 0;
  }
  return {text + "}", region};
}

}  // namespace

Bits NaiveGraph::forces(int player, Bits set, Bits within) const {
  Bits result = 0;
  for (std::size_t vertex = 0; vertex < size(); ++vertex) {
    const bool can =
        std::ranges::any_of(successors[vertex], [&](unsigned target) { return has(set & within, target); });
    const bool must =
        std::ranges::none_of(successors[vertex], [&](unsigned target) { return has(within & ~set, target); });
    if (owners[vertex] == player ? can : must) result |= Bits{1} << vertex;
  }
  return result & within;
}

Bits NaiveGraph::attractor(int player, Bits set, Bits within) const {
  for (std::size_t round = 0; round < size(); ++round) set |= forces(player, set, within);
  return set;
}

NaiveGraph random_graph(Random& random, std::size_t size) {
  NaiveGraph graph;
  const unsigned percent_dead_ends = random.percent(50) ? 0 : 8;
  for (std::size_t vertex = 0; vertex < size; ++vertex) {
    graph.owners.push_back(static_cast<int>(random.below(2)));
    graph.successors.emplace_back(random.percent(percent_dead_ends) ? 0 : 1 + random.below(3));
    for (unsigned& target : graph.successors.back()) target = random.below(size);
  }
  return graph;
}

Bits random_bits(Random& random, std::size_t size, unsigned percent) {
  Bits set = 0;
  for (std::size_t member = 0; member < size; ++member) {
    set |= random.percent(percent) ? Bits{1} << member : 0;
  }
  return set;
}

std::string to_hv(const NaiveGraph& graph) {
  std::string text = "init v0\n";
  for (std::size_t vertex = 0; vertex < graph.size(); ++vertex) {
    text += fmt::format("player{} v{}\n", graph.owners[vertex], vertex);
    for (const unsigned target : graph.successors[vertex]) {
      text += fmt::format("v{} -> v{}\n", vertex, target);
    }
  }
  return text;
}

std::string to_hv(Bits set) {
  std::vector<std::string> names;
  for (std::size_t member = 0; member < 64; ++member) {
    if (has(set, member)) names.push_back(fmt::format("v{}", member));
  }
  return "{" + join(names) + "}";
}

Bits to_bits(const std::vector<std::string>& vertices) {
  Bits set = 0;
  for (const std::string& name : vertices) set |= Bits{1} << std::stoul(name.substr(1));
  return set;
}

Bits naive_parity(const NaiveGraph& graph, const std::vector<unsigned>& priorities) {
  return nested_fixpoint(graph, priorities, static_cast<int>(std::ranges::max(priorities)), 0);
}

Bits naive_reach_each(const NaiveGraph& graph, const std::vector<Bits>& sets) {
  if (sets.empty()) return graph.all();
  Bits goals = 0;  // A visit to one set, from which the others can be visited.
  for (std::size_t first = 0; first < sets.size(); ++first) {
    std::vector<Bits> others = sets;
    others.erase(others.begin() + static_cast<std::ptrdiff_t>(first));
    goals |= sets[first] & naive_reach_each(graph, others);
  }
  return graph.attractor(0, goals, graph.all());
}

Bits naive_muller(const NaiveGraph& graph, const std::vector<Bits>& labels,
                  const std::vector<Bits>& accepted) {
  const Bits he_gets_stuck = graph.attractor(0, 0, graph.all());
  const Bits she_gets_stuck = graph.attractor(1, 0, graph.all());
  return he_gets_stuck | mcnaughton(graph, graph.all() & ~he_gets_stuck & ~she_gets_stuck, labels, accepted);
}

std::vector<SolvedGame> random_solved_games(Random& random, const NaiveGraph& graph) {
  const Bits few = random_bits(random, graph.size(), 20);
  const Bits many = graph.all() & ~few;
  const std::vector<Bits> sets = {few, random_bits(random, graph.size(), 40),
                                  random_bits(random, graph.size(), 40)};
  std::vector<SolvedGame> games = {
      {"safe not " + to_hv(few), graph.all() & ~graph.attractor(1, few, graph.all())},
      {"reach " + to_hv(few), graph.attractor(0, few, graph.all())},
      {"buchi " + to_hv(few), naive_parity(graph, priorities_of(graph, few, 2, 1))},
      {"cobuchi " + to_hv(many), naive_parity(graph, priorities_of(graph, many, 0, 1))},
      {fmt::format("reach each {}, {}, {}", to_hv(sets[0]), to_hv(sets[1]), to_hv(sets[2])),
       naive_reach_each(graph, sets)},
      random_parity(random, graph, false),
      random_parity(random, graph, true),
      random_muller(random, graph),
      random_automaton(random, graph)};
  for (SolvedGame& game : games) game.text.insert(0, to_hv(graph));
  return games;
}

}  // namespace haven::test
