#include "automata/transducer.hpp"

#include "automata/minimise.hpp"
#include "automata/subsets.hpp"
#include "base/numbering.hpp"

namespace haven::automata {
namespace {

/// The same states and arcs, with the letter `label(arc)` out of `letters`.
template <class Label>
Nfa relabel(const Transducer& relation, std::size_t letters, Label label) {
  std::vector<bool> accepting(relation.size());
  for (State state = 0; state < relation.size(); ++state) accepting[state] = relation.accepting(state);
  std::vector<NfaArc> arcs;
  arcs.reserve(relation.arcs().size());
  for (const TransducerArc& arc : relation.arcs()) arcs.push_back({arc.source, label(arc), arc.target});
  return {letters, std::move(accepting), std::move(arcs)};
}

}  // namespace

// The product of the transducer with the positions in `word` is an automaton for what can be written.
Dfa image(const Transducer& relation, std::span<const Letter> word, Budget& budget) {
  PairNumbering pairs;  // A state of the relation, and how many letters have been read.
  std::vector<bool> accepting;
  std::vector<NfaArc> arcs;
  pairs.insert(0, 0);
  for (State node = 0; node < pairs.size(); ++node) {
    const auto [state, position] = pairs[node];
    accepting.push_back(position == word.size() && relation.accepting(state));
    const auto follow = [&](std::span<const TransducerArc> steps, State after) {
      budget.poll(1 + steps.size());
      for (const auto& step : steps) {
        arcs.push_back({node, step.write, pairs.insert(step.target, after).number});
      }
    };
    follow(relation.silent_arcs(state), position);
    if (position < word.size()) follow(relation.arcs(state, word[position]), position + 1);
  }
  return minimise(determinise(Nfa(relation.letters(), std::move(accepting), std::move(arcs)), budget),
                  budget);
}

// The product of the transducer with `targets`, which follows what is written, is an automaton for what is
// read.
Nfa preimage(const Transducer& relation, const Dfa& targets, Budget& budget) {
  PairNumbering pairs;
  std::vector<bool> accepting;
  std::vector<NfaArc> arcs;
  pairs.insert(0, 0);
  for (State node = 0; node < pairs.size(); ++node) {
    const auto [state, target_state] = pairs[node];
    budget.poll(1 + relation.arcs(state).size());
    accepting.push_back(relation.accepting(state) && targets.accepting(target_state));
    for (const TransducerArc& step : relation.arcs(state)) {
      const State after = step.write == epsilon ? target_state : targets.next(target_state, step.write);
      if (after != sink) arcs.push_back({node, step.read, pairs.insert(step.target, after).number});
    }
  }
  return {relation.letters(), std::move(accepting), std::move(arcs)};
}

Transducer inverse(const Transducer& relation) {
  std::vector<bool> accepting(relation.size());
  for (State state = 0; state < relation.size(); ++state) accepting[state] = relation.accepting(state);
  std::vector<TransducerArc> arcs(relation.arcs().begin(), relation.arcs().end());
  for (TransducerArc& arc : arcs) std::swap(arc.read, arc.write);
  return {relation.letters(), std::move(accepting), std::move(arcs)};
}

Nfa domain(const Transducer& relation) {
  return relabel(relation, relation.letters(), [](const TransducerArc& arc) { return arc.read; });
}

Nfa range(const Transducer& relation) {
  return relabel(relation, relation.letters(), [](const TransducerArc& arc) { return arc.write; });
}

// Taken as an automaton whose letters are pairs, a transducer can be determinised and minimised like any
// other. That may make it exponentially larger, so the attempt ends after a few times the original number of
// states.
Transducer reduce(Transducer relation, Budget& budget) {
  constexpr std::size_t max_growth_factor = 4;
  constexpr std::size_t always_allowed_states = 64;
  constexpr std::size_t max_table_entries = std::size_t{1} << 23U;
  PairNumbering labels;
  const auto label = [&](const TransducerArc& arc) {
    return arc.read == epsilon && arc.write == epsilon ? epsilon : labels.insert(arc.read, arc.write).number;
  };
  for (const TransducerArc& arc : relation.arcs()) label(arc);
  const Nfa over_pairs = relabel(relation, labels.size(), label);
  const std::size_t max_states = std::min((max_growth_factor * relation.size()) + always_allowed_states,
                                          max_table_entries / (labels.size() + 1));
  const std::optional<Dfa> deterministic = Subsets(over_pairs, budget).complete(max_states);
  if (!deterministic) return relation;

  const Dfa minimal = minimise(*deterministic, budget);
  std::vector<bool> accepting;
  std::vector<TransducerArc> arcs;
  for (State state = 0; state < minimal.size(); ++state) {
    accepting.push_back(minimal.accepting(state));
    for (Letter pair = 0; pair < labels.size(); ++pair) {
      const State target = minimal.next(state, pair);
      if (target != sink) arcs.push_back({state, labels[pair].first, labels[pair].second, target});
    }
  }
  return {relation.letters(), std::move(accepting), std::move(arcs)};
}

}  // namespace haven::automata
