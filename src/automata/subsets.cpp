#include "automata/subsets.hpp"

#include <algorithm>

namespace haven::automata {

Subsets::Subsets(const Nfa& nfa, Budget& budget)
    : nfa_(nfa),
      budget_(budget),
      dfa_(nfa.letters(), 0),
      in_closure_(nfa.size(), false),
      targets_by_letter_(nfa.letters()) {
  std::vector<State> initial = {0};
  close(initial);
}

void Subsets::expand(State state) {
  expanded_[state] = true;
  budget_.poll(nfa_.letters());
  for (const State member : subsets_[state]) {
    for (const NfaArc& arc : nfa_.arcs(member)) {
      if (arc.read != epsilon) targets_by_letter_[arc.read].push_back(arc.target);
    }
  }
  for (Letter letter = 0; letter < nfa_.letters(); ++letter) {
    if (!targets_by_letter_[letter].empty()) dfa_.set_next(state, letter, close(targets_by_letter_[letter]));
  }
}

State Subsets::close(std::vector<State>& members) {
  closure_.clear();
  while (!members.empty()) {
    budget_.poll();
    const State member = members.back();
    members.pop_back();
    if (in_closure_[member]) continue;
    in_closure_[member] = true;
    closure_.push_back(member);
    for (const NfaArc& arc : nfa_.silent_arcs(member)) members.push_back(arc.target);
  }
  for (const State member : closure_) in_closure_[member] = false;
  std::erase_if(closure_, [&](State member) { return !nfa_.is_significant(member); });
  std::ranges::sort(closure_);
  const auto [state, is_new] = subsets_.insert(closure_);
  if (is_new) {
    const bool accepts = std::ranges::any_of(closure_, [&](State member) { return nfa_.accepting(member); });
    dfa_.set_accepting(dfa_.add_state(), accepts);
    expanded_.push_back(false);
  }
  return state;
}

std::optional<Dfa> Subsets::complete(std::size_t max_states) && {
  for (State state = 0; state < dfa_.size(); ++state) {
    if (dfa_.size() > max_states) return std::nullopt;
    if (!expanded_[state]) expand(state);
  }
  return std::move(dfa_);
}

Dfa determinise(const Nfa& nfa, Budget& budget) {
  auto dfa = Subsets(nfa, budget).complete(sink);
  if (!dfa) throw Stopped(Limit::memory);
  return std::move(*dfa);
}

}  // namespace haven::automata
