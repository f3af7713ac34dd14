#include "words/engines/dfa_formula.hpp"

#include <cassert>

#include "automata/search.hpp"

namespace haven::words {
namespace {

using solvers::Literal;

Literal nth(Literal first, std::size_t offset) { return first + static_cast<Literal>(offset); }

/// Calls `visit(state, letter, target)` for each transition.
template <class Visit>
void for_each_transition(const Dfa& dfa, Visit visit) {
  for (State state = 0; state < dfa.size(); ++state) {
    for (Letter letter = 0; letter < dfa.letters(); ++letter) {
      if (const State target = dfa.next(state, letter); target != sink) visit(state, letter, target);
    }
  }
}

}  // namespace

DfaFormula::DfaFormula(std::size_t letters, std::size_t states, Budget& budget)
    : letters_(letters),
      states_(states),
      budget_(budget),
      first_accepting_(sat_.new_variables(states + 1)),
      initial_marks_(sat_.new_variables(states + 1)) {
  sat_.add({-accepting(states_)});
  for (std::size_t state = 0; state <= states_; ++state) {
    sat_.add({state == 0 ? initial_marks_ : -nth(initial_marks_, state)});
    sat_.prefer(-accepting(state));
  }
  while (tables_.size() < letters_) add_letter();
  break_symmetry();
}

// The solver is told to prefer the sink wherever the sample leaves a transition open. Conjectures then accept
// few words, which spares most negative counterexamples.
void DfaFormula::add_letter() {
  const auto letter = static_cast<Symbol>(tables_.size());
  tables_.push_back(sat_.new_variables(states_ * (states_ + 1)));
  for (std::size_t source = 0; source < states_; ++source) {
    budget_.poll(states_ * states_);
    std::vector<Literal> targets;
    for (std::size_t target = 0; target <= states_; ++target) {
      const Literal chosen = transition(letter, source, target);
      for (const Literal other : targets) sat_.add({-chosen, -other});
      targets.push_back(chosen);
    }
    sat_.add(targets);
    for (const Literal chosen : targets) sat_.prefer(chosen == targets.back() ? chosen : -chosen);
  }
}

// Order the transitions by source, then by letter. The states are numbered breadth-first if each is entered
// from a smaller state, and is first entered later than the state before it. As the loop goes through the
// transitions, `entered[target]` says that one of those so far leads to `target`.
void DfaFormula::break_symmetry() {
  const Literal never = accepting(states_);
  std::vector<Literal> entered(states_, never);
  for (std::size_t source = 0; source + 1 < states_; ++source) {
    for (Letter letter = 0; letter < letters_; ++letter) {
      budget_.poll(states_);
      for (std::size_t target = states_ - 1; target > source; --target) {
        const Literal enters = transition(letter, source, target);
        if (target > source + 1) sat_.add({-enters, entered[target - 1]});
        const Literal now = sat_.new_variables();
        sat_.add({-now, entered[target], enters});
        sat_.add({now, -entered[target]});
        sat_.add({now, -enters});
        entered[target] = now;
      }
    }
    sat_.add({entered[source + 1]});
  }
}

std::optional<Dfa> DfaFormula::solve(const Sample& sample) {
  assert(positives_added_ <= sample.positive.size() && negatives_added_ <= sample.negative.size() &&
         implications_added_ <= sample.implications.size());
  while (positives_added_ < sample.positive.size()) sat_.add({accepts(sample.positive[positives_added_++])});
  while (negatives_added_ < sample.negative.size()) sat_.add({-accepts(sample.negative[negatives_added_++])});
  for (; implications_added_ < sample.implications.size(); ++implications_added_) {
    add(sample.implications[implications_added_], implications_added_);
  }
  while (sat_.solve(budget_)) {
    Dfa dfa = model();
    bool is_consistent = true;
    for (const CommonWord& common : common_words_) {
      const Implication& implication = sample.implications[common.implication];
      if (!dfa.accepts(implication.word) || shortest_in_both(implication.successors, dfa, budget_)) continue;
      forbid_circular_claims(common, implication.successors, dfa);
      is_consistent = false;
    }
    if (is_consistent) return dfa;
  }
  return std::nullopt;
}

void DfaFormula::add(const Implication& implication, std::size_t index) {
  const Literal premise = accepts(implication.word);
  if (!implication.lists_all && implication.is_universal) {
    require_all(premise, implication.successors);
  } else if (!implication.lists_all) {
    require_some(premise, implication.successors, index);
  } else if (implication.is_universal) {
    for (const Word& successor : implication.listed) sat_.add({-premise, accepts(successor)});
  } else {
    std::vector<Literal> clause = {-premise};
    for (const Word& successor : implication.listed) clause.push_back(accepts(successor));
    sat_.add(clause);
  }
}

Literal DfaFormula::accepts(const Word& word) {
  const auto [number, is_new] = words_.insert(word);
  if (!is_new) return word_accepted_[number];
  Literal marks = initial_marks_;
  for (const Symbol symbol : compress(word)) marks = marks_after(marks, symbol);
  const Literal accepted = sat_.new_variables();
  for (std::size_t state = 0; state <= states_; ++state) {
    sat_.add({-nth(marks, state), -accepting(state), accepted});
    sat_.add({-nth(marks, state), accepting(state), -accepted});
  }
  word_accepted_.push_back(accepted);
  return accepted;
}

// Shortens a long word by replacing each pair of neighbours with one symbol, over and over. A new symbol has
// its own transition variables, which compose those of its two halves. Long counterexamples are nearly always
// periodic and so have few distinct pairs: l^100000 needs 17 new symbols in place of 100,000 prefixes. A
// symbol takes as many clauses as `states_` prefixes, so the pairing stops when it no longer saves any.
std::vector<DfaFormula::Symbol> DfaFormula::compress(const Word& word) {
  constexpr std::size_t short_enough = 32;
  std::vector<Symbol> symbols = word;
  while (symbols.size() > short_enough) {
    budget_.poll(symbols.size());
    PairNumbering distinct;
    for (std::size_t at = 0; at + 1 < symbols.size(); at += 2) distinct.insert(symbols[at], symbols[at + 1]);
    if (distinct.size() * states_ > symbols.size() / 2) break;
    std::vector<Symbol> paired;
    for (std::size_t at = 0; at < symbols.size(); at += 2) {
      paired.push_back(at + 1 < symbols.size() ? compose(symbols[at], symbols[at + 1]) : symbols[at]);
    }
    symbols = std::move(paired);
  }
  return symbols;
}

DfaFormula::Symbol DfaFormula::compose(Symbol first, Symbol second) {
  const auto [number, is_new] = compositions_.insert(first, second);
  const auto both = static_cast<Symbol>(letters_ + number);
  if (!is_new) return both;
  // A row of a table has the layout of a prefix's marks.
  tables_.push_back(sat_.new_variables(states_ * (states_ + 1)));
  for (std::size_t source = 0; source < states_; ++source) {
    push_marks(transition(first, source, 0), second, transition(both, source, 0));
  }
  return both;
}

Literal DfaFormula::marks_after(Literal marks, Symbol symbol) {
  if (marks == initial_marks_) return transition(symbol, 0, 0);
  const auto [number, is_new] = prefixes_.insert(static_cast<std::uint32_t>(marks), symbol);
  if (is_new) {
    prefix_marks_.push_back(sat_.new_variables(states_ + 1));
    push_marks(marks, symbol, prefix_marks_.back());
  }
  return prefix_marks_[number];
}

void DfaFormula::push_marks(Literal before, Symbol symbol, Literal after) {
  budget_.poll(states_ * states_);
  sat_.add({-nth(before, states_), nth(after, states_)});
  for (std::size_t source = 0; source < states_; ++source) {
    for (std::size_t target = 0; target <= states_; ++target) {
      sat_.add({-nth(before, source), -transition(symbol, source, target), nth(after, target)});
    }
  }
}

// If `premise` holds, the automaton accepts all of `words`. This marks the pairs of states that the two
// automata reach on a common prefix. Every state of `words` leads to a word, so no such prefix may lead to
// the sink.
void DfaFormula::require_all(Literal premise, const Dfa& words) {
  const Literal first = sat_.new_variables(words.size() * (states_ + 1));
  const auto marks = [&](State state) { return nth(first, state * (states_ + 1)); };
  sat_.add({-premise, marks(0)});
  for (State state = 0; state < words.size(); ++state) {
    sat_.add({-nth(marks(state), states_)});
    for (std::size_t conjectured = 0; words.accepting(state) && conjectured < states_; ++conjectured) {
      sat_.add({-nth(marks(state), conjectured), accepting(conjectured)});
    }
  }
  for_each_transition(words, [&](State state, Letter letter, State target) {
    for (std::size_t source = 0; source < states_; ++source) {
      budget_.poll(states_);
      for (std::size_t conjectured = 0; conjectured <= states_; ++conjectured) {
        sat_.add({-nth(marks(state), source), -transition(letter, source, conjectured),
                  nth(marks(target), conjectured)});
      }
    }
  });
}

// If `premise` holds, the automaton accepts one of `words`. A claim needs support: both of its states accept,
// or an edge leads to another claim. Claims on a cycle could support each other with no common word at all.
// `forbid_circular_claims` rules that out when a model does it, which is far cheaper than the paper's copy of
// all variables for each length of the common word.
void DfaFormula::require_some(Literal premise, const Dfa& words, std::size_t implication) {
  CommonWord common = {implication, sat_.new_variables(words.size() * states_), {}};
  std::vector<std::vector<Literal>> supports(words.size() * states_);
  for_each_transition(words, [&](State state, Letter letter, State target) {
    for (std::size_t source = 0; source < states_; ++source) {
      budget_.poll(states_);
      for (std::size_t conjectured = 0; conjectured < states_; ++conjectured) {
        const CommonWord::Edge edge = {(state * states_) + source, (target * states_) + conjectured,
                                       sat_.new_variables()};
        sat_.add({-edge.taken, transition(letter, source, conjectured)});
        sat_.add({-edge.taken, nth(common.first_claim, edge.to)});
        supports[edge.from].push_back(edge.taken);
        common.edges.push_back(edge);
      }
    }
  });
  for (std::size_t pair = 0; pair < supports.size(); ++pair) {
    if (words.accepting(static_cast<State>(pair / states_))) {
      supports[pair].push_back(accepting(pair % states_));
    }
    supports[pair].push_back(-nth(common.first_claim, pair));
    sat_.add(supports[pair]);
  }
  sat_.add({-premise, common.first_claim});
  common_words_.push_back(std::move(common));
}

// In `model`, the claims support each other in a cycle: none of the pairs that are reachable from the initial
// one accepts. The new clause says that the initial claim needs one of them to accept, or an edge out of
// them. In answer set solving this is called a loop formula (Lin and Zhao, 2004).
void DfaFormula::forbid_circular_claims(const CommonWord& common, const Dfa& words, const Dfa& model) {
  std::vector<Literal> clause = {-common.first_claim};
  std::vector<bool> is_reached(words.size() * states_, false);
  PairNumbering reached;
  reached.insert(0, 0);
  for (std::size_t done = 0; done < reached.size(); ++done) {
    const auto [state, conjectured] = reached[done];
    is_reached[(state * states_) + conjectured] = true;
    if (words.accepting(state)) clause.push_back(accepting(conjectured));
    for (Letter letter = 0; letter < letters_; ++letter) {
      if (words.next(state, letter) == sink || model.next(conjectured, letter) == sink) continue;
      reached.insert(words.next(state, letter), model.next(conjectured, letter));
    }
  }
  for (const CommonWord::Edge& edge : common.edges) {
    if (is_reached[edge.from] && !is_reached[edge.to]) clause.push_back(edge.taken);
  }
  sat_.add(clause);
}

Dfa DfaFormula::model() const {
  Dfa dfa(letters_, states_);
  for (State source = 0; source < states_; ++source) {
    dfa.set_accepting(source, sat_.holds(accepting(source)));
    for (Letter letter = 0; letter < letters_; ++letter) {
      if (sat_.holds(transition(letter, source, states_))) continue;
      State target = 0;
      while (!sat_.holds(transition(letter, source, target))) ++target;
      dfa.set_next(source, letter, target);
    }
  }
  return dfa;
}

}  // namespace haven::words
