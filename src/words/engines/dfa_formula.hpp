// A propositional formula whose models are the automata of one size that are consistent with a sample. The
// size does not count the sink. The formula lives in one incremental SAT solver, and grows with the sample.
//
// For each state, letter and target, a variable says whether the automaton has that transition. For each
// prefix of a sample word and each state, a variable, called a mark, says that the prefix may lead there.
// Clauses only pass marks forward along transitions. So the state that a prefix really reaches is always
// marked, and it is enough to demand that every marked state at the end of a word accepts, or rejects (Heule
// and Verwer, ICGI 2010).
//
// Renumbering the states gives the same language, so only automata that are numbered breadth-first are models
// (Ulyantsev, Zakirzyanov and Shalyto, LATA 2015). That also rules out unreachable states, which is harmless,
// as the smaller sizes have been tried before.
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

  /// The encoding of "the automaton accepts some successor", for an existential implication with too many
  /// successors to list. It has a variable, called a claim, for each pair of a state of the successors'
  /// automaton and a state of the conjecture. The claim says that the two accept a common word from there.
  struct CommonWord {
    /// A letter leads from one pair of states to another.
    struct Edge {
      std::size_t from;
      std::size_t to;
      /// The claim of `from` relies on this edge.
      Literal taken;
    };
    std::size_t implication;
    Literal first_claim;
    std::vector<Edge> edges;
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
  /// A literal that is true exactly if the automaton accepts the word.
  Literal accepts(const Word& word);
  std::vector<Symbol> compress(const Word& word);
  Symbol compose(Symbol first, Symbol second);
  /// The marks of a prefix are consecutive variables, and are passed around as the first of them.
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
