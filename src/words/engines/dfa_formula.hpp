// A propositional formula whose models are the automata with a given number of states, a sink aside, that
// are consistent with a sample. It lives in one incremental solver and grows with the sample.
//
// A variable says for each state, letter and target whether the transition exists. For each prefix of a
// sample word, variables mark the state that it reaches. Marks are only pushed forward, so the true state
// is always marked and that alone fixes whether the word is accepted (Heule and Verwer, ICGI 2010).
// Only automata numbered breadth-first are models (Ulyantsev, Zakirzyanov and Shalyto, LATA 2015). That
// also rules out unreachable states, which loses nothing once the smaller sizes have been refuted.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "base/numbering.hpp"
#include "solvers/sat.hpp"
#include "words/engines/sample.hpp"

namespace haven::words {

class DfaFormula {
 public:
  /// Keeps a reference to `budget`.
  DfaFormula(std::size_t letters, std::size_t states, Budget& budget);

  [[nodiscard]] std::size_t states() const { return states_; }

  /// A consistent automaton, if there is one. Each call's sample must extend the last call's.
  std::optional<Dfa> solve(const Sample& sample);

 private:
  using Literal = solvers::Literal;
  /// A letter, or a pair of symbols that stands for one after the other.
  using Symbol = std::uint32_t;

  /// "From this state of `words` and this state of the automaton, both accept some word", for each pair.
  struct CommonWord {
    struct Step {
      std::size_t from;
      std::size_t to;
      Literal taken;
    };
    std::size_t implication;
    Literal first_claim;
    std::vector<Step> steps;
  };

  /// Targets run from 0 to `states_`, which is the sink.
  [[nodiscard]] Literal transition(Symbol symbol, std::size_t source, std::size_t target) const {
    return tables_[symbol] + static_cast<Literal>((source * (states_ + 1)) + target);
  }
  [[nodiscard]] Literal accepting(std::size_t state) const {
    return first_accepting_ + static_cast<Literal>(state);
  }

  void add_letter();
  void break_symmetry();
  void add(const Implication& implication, std::size_t index);
  Literal accepts(const Word& word);
  std::vector<Symbol> compress(const Word& word);
  Symbol compose(Symbol first, Symbol second);
  Literal marks_after(Literal marks, Symbol symbol);
  void push_marks(Literal before, Symbol symbol, Literal after);
  void require_all(Literal premise, const Dfa& words);
  void require_some(Literal premise, const Dfa& words, std::size_t implication);
  void forbid_circular_claims(const CommonWord& common, const Dfa& words, const Dfa& model);
  [[nodiscard]] Dfa model() const;

  std::size_t letters_;
  std::size_t states_;
  Budget& budget_;
  solvers::Sat sat_;
  Literal first_accepting_;
  Literal initial_marks_;
  std::vector<Literal> tables_;  ///< The first transition variable of each symbol.
  PairNumbering compositions_;
  PairNumbering prefixes_;  ///< The first mark of a shorter prefix, and a symbol.
  std::vector<Literal> prefix_marks_;
  SequenceNumbering<Letter> words_;
  std::vector<Literal> word_accepted_;
  std::vector<CommonWord> common_words_;
  std::size_t positives_added_ = 0;
  std::size_t negatives_added_ = 0;
  std::size_t implications_added_ = 0;
};

}  // namespace haven::words
