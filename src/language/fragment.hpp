// Transducers under construction, one for each part of a regular expression. A set of words is the
// transducer that copies them.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "automata/nfa.hpp"
#include "base/budget.hpp"

namespace haven::language {

/// State 0 is the entry and has no incoming arc; state 1 is the exit and has no outgoing one. So a fragment
/// can be placed between any two states of another without ε-arcs.
class Fragment {
 public:
  using Letter = automata::Letter;

  /// Copies any one of `letters`, which may include epsilon.
  static Fragment one_of(std::span<const Letter> letters);
  static Fragment copying(const automata::Dfa& set);
  static Fragment sequence(std::span<const Fragment> parts);
  static Fragment choice(std::span<const Fragment> parts);
  /// Rewrites any word of one set into any word of the other.
  static Fragment rewriting(const Fragment& from, const Fragment& to);

  /// No `most` means any number.
  [[nodiscard]] Fragment repeated(std::size_t least, std::optional<std::size_t> most) const;

  [[nodiscard]] std::size_t size() const { return arcs_.size() + states_; }
  [[nodiscard]] bool is_set() const;

  [[nodiscard]] automata::Transducer to_transducer(std::size_t letters) const;
  /// Minimal. For a set.
  [[nodiscard]] automata::Dfa to_dfa(std::size_t letters, Budget& budget) const;

 private:
  using State = automata::State;
  static constexpr State entry = 0;
  static constexpr State exit = 1;

  State add_state() { return states_++; }
  void link(State from, State to) { arcs_.push_back({from, automata::epsilon, automata::epsilon, to}); }
  void place(const Fragment& part, State from, State to);

  State states_ = 2;
  std::vector<automata::TransducerArc> arcs_;
};

}  // namespace haven::language
