#pragma once

#include "base/statistics.hpp"
#include "circuit/proof/certificate.hpp"
#include "circuit/cnf.hpp"

namespace haven::circuit {

/// A cube of latches with a signal in the place of each.
Signals substituted(const Signals& cube, const Signals& latches);

/// The states that `sat` has shown to be lost, or of no concern, as layers of one cube each.
class LostCubes {
 public:
  /// Keeps references to all arguments.
  LostCubes(const Game& game, Budget& budget, Statistics& stats);

  [[nodiscard]] const Game& game() const { return game_; }
  /// The game's logic, and more.
  Aig& logic() { return logic_; }

  [[nodiscard]] std::size_t size() const { return cubes_.size(); }
  [[nodiscard]] const Signals& cube(std::size_t index) const { return cubes_[index].latches; }
  /// What holds of a step that leads into that cube.
  [[nodiscard]] Signals entry(std::size_t index) const { return substituted(cube(index), game_.next); }
  [[nodiscard]] bool contains(const Bits& state) const;
  [[nodiscard]] bool has_initial_state() const { return has_initial_state_; }

  /// Controls that avoid the error and the cubes. If there are none, the state gets a cube.
  std::optional<Bits> reply_or_lose(const Bits& state, const Bits& input);

  /// For a reply that serves at this state and input, signals of which one holds wherever it does not.
  Signals failures_of(const Bits& reply, const Bits& state, const Bits& input);

  Bits successor(const Bits& state, const Bits& input, const Bits& reply);

  [[nodiscard]] std::size_t effort() const { return effort_ + replies_.effort() + arrivals_.effort(); }

  /// For player 0 unless there is an initial state, so the caller must have found all cubes.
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
