#pragma once

#include "circuit/engines/lost_cubes.hpp"

namespace haven::circuit {

/// Bounded unrolling, which finds short wins of player 1 quickly.
///
/// A SAT solver proposes a *plan*: a sequence of inputs that raises the error against each sequence of
/// replies seen so far. The plan is then played against all replies. Either some new sequence survives, and
/// the next plan has to beat that too; or state after state is shown to be lost, back to the initial one.
/// When there is no plan, the depth grows. Plans only steer the search: all that is learnt goes through
/// `LostCubes`.
class Unrolling {
 public:
  /// Keeps references to all arguments.
  Unrolling(LostCubes& lost, Budget& budget, Statistics& stats);

  /// Tries one plan, or looks one step deeper.
  void advance();

  /// The largest number once it has reached its limits, so that it gets no more turns.
  [[nodiscard]] std::size_t effort() const;

 private:
  /// The circuit unrolled with one fixed sequence of replies, as a function of the plan.
  struct Play {
    Signals state;
    /// The error signal of each step.
    Signals errors;
    Bits last_reply;
  };

  void add_play(const std::vector<Bits>& replies);
  void extend(Play& play, const Bits& reply);
  bool is_lost(const Bits& state, const std::vector<Bits>& plan, std::vector<Bits>& replies,
               std::size_t& replies_left);

  LostCubes& lost_;
  const Game& game_;
  Budget& budget_;
  Statistics& stats_;
  std::size_t max_depth_;
  std::size_t depth_ = 1;
  /// Its leaves are the initial state, and the inputs of each step.
  Aig logic_;
  Cnf plans_;
  solvers::Literal at_this_depth_;
  std::vector<Play> plays_;
  std::size_t effort_ = 0;
};

}  // namespace haven::circuit
