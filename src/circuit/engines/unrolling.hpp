#pragma once

#include "circuit/engines/lost_cubes.hpp"

namespace haven::circuit {

/// Bounded unrolling, for shallow wins of player 1. It plans a sequence of inputs that beats each sequence of
/// replies seen so far, and plays it against all replies. That either shows a new sequence that survives, or
/// loses state after state, back to the initial one.
class Unrolling {
 public:
  /// Keeps references to all arguments.
  Unrolling(LostCubes& lost, Budget& budget, Statistics& stats);

  /// Tries one plan, or looks one step deeper.
  void advance();

  /// Infinite once it has gone as deep as it will.
  [[nodiscard]] std::size_t effort() const;

 private:
  /// The circuit under the plan and fixed replies.
  struct Play {
    Signals state;
    /// In each step.
    Signals errors;
    Bits last_reply;
  };

  void add_play(const std::vector<Bits>& replies);
  void extend(Play& play, const Bits& reply);
  bool is_lost(const Bits& state, const std::vector<Bits>& plan, std::vector<Bits>& replies,
               std::size_t& patience);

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
