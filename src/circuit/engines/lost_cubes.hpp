#pragma once

#include "base/statistics.hpp"
#include "circuit/cnf.hpp"
#include "circuit/proof/certificate.hpp"

namespace haven::circuit {

/// The cube with each latch replaced by its entry in `latches`.
Signals substituted(const Signals& cube, const Signals& latches);

/// A growing union of cubes of lost states. Each cube is one layer of player 1's proof.
///
/// If some input leaves player 0 no reply that avoids the error and the cubes so far, the state is lost. The
/// unsatisfiable core of that query names the latches that matter, and so gives a whole cube that the same
/// input wins. A further latch is dropped if no play can enter the wider cube at a state that the input does
/// not win.
class LostCubes {
 public:
  /// Keeps references to all arguments.
  LostCubes(const Game& game, Budget& budget, Statistics& stats);

  [[nodiscard]] const Game& game() const { return game_; }
  /// A copy of the game's logic, to which callers may add.
  Aig& logic() { return logic_; }

  [[nodiscard]] std::size_t size() const { return cubes_.size(); }
  [[nodiscard]] const Signals& cube(std::size_t index) const { return cubes_[index].latches; }
  /// The signals that all hold exactly when a step leads into that cube.
  [[nodiscard]] Signals entry(std::size_t index) const { return substituted(cube(index), game_.next); }
  [[nodiscard]] bool contains(const Bits& state) const;
  [[nodiscard]] bool has_initial_state() const { return has_initial_state_; }

  /// Controls that avoid the error and the cubes. If there are none, the state gets a cube.
  std::optional<Bits> reply_or_lose(const Bits& state, const Bits& input);

  /// `reply` must avoid the error and the cubes at this state and input. Returns a clause that holds at every
  /// state and input where it does not.
  Signals failures_of(const Bits& reply, const Bits& state, const Bits& input);

  Bits successor(const Bits& state, const Bits& input, const Bits& reply);

  [[nodiscard]] std::size_t effort() const { return effort_ + replies_.effort() + arrivals_.effort(); }

  /// Player 1's proof if a cube holds an initial state. Otherwise the complement of the cubes as player 0's
  /// winning set, which is valid only if the caller has found all lost states.
  Certificate certificate() &&;

 private:
  struct Cube {
    Signals latches;
    Bits input;
  };

  Signals widen_by_reachability(Signals cube, const Bits& input);
  Signals justify(Signals holding);
  bool meets_initial(const Signals& cube);

  const Game& game_;
  Budget& budget_;
  Statistics& stats_;
  Aig logic_;
  /// Steps without an error, from outside the cubes to outside the cubes.
  Cnf replies_;
  /// Two such steps in a row. The leaves of the first are the game's, and those of the second follow.
  Aig two_steps_;
  Signals second_next_;
  Signals first_next_;
  Cnf arrivals_;
  Cnf initial_;
  Simulator simulator_;
  /// By node: whether it depends on a control.
  std::vector<bool> is_controlled_;
  std::vector<Cube> cubes_;
  bool has_initial_state_ = false;
  std::size_t effort_ = 0;
};

}  // namespace haven::circuit
