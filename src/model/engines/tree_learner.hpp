// Learns a decision tree over given predicates from states and implications between them, after DT-Synth
// (Neider and Markgraf, FMCAD 2019).
//
// States that no predicate tells apart form a cell and share a label. There are finitely many cells, so with
// fixed predicates the learning ends: with an invariant, or with the proof that they cannot express one.
#pragma once

#include <map>
#include <optional>

#include "model/game.hpp"

namespace haven::model {

/// Over numbered states, or over cells.
struct Constraints {
  /// If `source` is in the set, so is one of `targets`. With none, it is a negative example; and a universal
  /// counterexample is an implication with one target.
  struct Implication {
    std::size_t source;
    std::vector<std::size_t> targets;
  };

  std::vector<std::size_t> positive;
  std::vector<Implication> implications;
};

/// What no consistent set contains, each following from those before it.
std::vector<std::size_t> excluded_by(const std::vector<Constraints::Implication>& implications,
                                     std::size_t count);

class TreeLearner {
 public:
  /// Keeps a reference to `budget`.
  TreeLearner(Terms predicates, Budget& budget) : predicates_(std::move(predicates)), budget_(budget) {}

  [[nodiscard]] std::size_t predicate_count() const { return predicates_.size(); }

  /// A consistent set, if the predicates can express one. Each call's `states` must extend the last call's.
  std::optional<Term> conjecture(const std::vector<Values>& states, const Constraints& constraints);

 private:
  enum class Label : std::uint8_t { open, in, out };
  using Cells = std::vector<std::size_t>;

  Constraints over_cells(const std::vector<Values>& states, Constraints constraints);
  /// Grows a tree that fits the labels of `cells`, and notes in `accepted` what it says of each.
  Term grow(const Cells& cells, std::vector<bool>& accepted);
  [[nodiscard]] std::size_t best_split(const Cells& cells) const;

  Terms predicates_;
  Budget& budget_;
  std::map<std::vector<bool>, std::size_t> cell_numbers_;
  std::vector<const std::vector<bool>*> signatures_;
  Cells cell_of_state_;
  std::vector<Label> labels_;
};

}  // namespace haven::model
