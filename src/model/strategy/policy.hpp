// Player 0's strategy as terms, whatever the form of its proof. Shields and C headers are made from this.
#pragma once

#include <functional>

#include "model/proof/certificate.hpp"
#include "terms/line_program.hpp"

namespace haven::model {

struct Policy {
  /// Starts with variables for the next state. Other variables get indices beyond those of the game, and of
  /// its original if it is reduced.
  explicit Policy(const Game& game);

  Term add_variable(Sort sort) { return terms::variable(variables++, sort); }
  /// Says of the next state what `term` says of the state.
  [[nodiscard]] Term afterwards(const Term& term) const { return terms::Substitution(state, next)(term); }
  /// For a safety game: she stays in this set, given over the state and over the next one.
  void stay_in(const Term& here, const Term& there);

  std::uint32_t variables = 0;
  Terms state;
  Terms next;
  /// Where the play goes on.
  Term applies;
  /// By move, the values of `next`.
  std::vector<Terms> results;

  /// States from which she wins, whatever the memory.
  Term region;
  /// Over the state, the memory and the next state: that she still wins; that she does so by the proof, which
  /// implies the first.
  Term safe;
  Term progress;

  /// It starts with zeros. At each state of the play it gets the values of `update`, until its first variable
  /// stays the same, which takes at most `rounds`.
  Terms memory;
  Terms update;
  std::size_t rounds = 0;

  terms::DigitTable table;
  /// Their flags occur in the terms above.
  std::vector<terms::DigitTest> tests;
};

/// She must be the certificate's winner. For a reduced game, pass the result to `lifted`.
Policy policy_of(const Game& game, const Certificate& certificate, Budget& budget);

/// The position of the first of the sets that holds, or else their number.
Term first_of(const Terms& sets);
/// `cases[position]`, where a position beyond the ends counts as the nearer end.
Term case_at(const Term& position, const Terms& cases);
/// Of distinct rows of values for `variables`: `result` for the position of the one that they have.
Term look_up(const Terms& variables, const std::vector<Values>& rows,
             const std::function<Term(std::size_t)>& result, const Term& otherwise, Budget& budget);

}  // namespace haven::model
