#pragma once

#include "circuit/game.hpp"
#include "solvers/sat.hpp"

namespace haven::circuit {

/// A SAT solver for the signals of an and-inverter graph, by Tseitin's encoding. A gate gets its clauses when
/// it is first used, so the graph may grow between queries. Every query throws Stopped at the budget's end.
class Cnf {
 public:
  /// Keeps references to `aig` and `budget`.
  Cnf(const Aig& aig, Budget& budget);

  /// Adds a clause.
  void require_any(std::span<const Signal> signals);
  void require(Signal signal) { require_any({&signal, 1}); }
  /// Adds a clause that counts only in the queries that name its activation literal.
  void require_any_if(solvers::Literal activation, std::span<const Signal> signals);
  solvers::Literal new_activation() { return sat_.new_variables(); }
  /// Makes an activation literal false for good, so that the solver can drop its clauses.
  void deactivate(solvers::Literal activation) { sat_.add({-activation}); }

  /// Whether `signals` can all hold.
  bool can_hold(std::span<const Signal> signals, solvers::Literal activation = 0);
  bool can_hold(std::initializer_list<Signal> signals) { return can_hold({signals.begin(), signals.size()}); }
  /// The same; no answer if it takes more than this many conflicts.
  std::optional<bool> try_to_hold(std::span<const Signal> signals, int conflicts,
                                  solvers::Literal activation = 0);

  /// After a satisfiable query: the values of `count` leaves from `first` on.
  [[nodiscard]] Bits values(std::size_t first, std::size_t count) const;
  /// After an unsatisfiable query: those of `signals` that are in its unsatisfiable core.
  [[nodiscard]] Signals needed(std::span<const Signal> signals) const;

  /// A minimal subset of `cube` that cannot hold together with `context`. The whole cube must be such a set.
  Signals shrink(Signals cube, const Signals& context = {}, solvers::Literal activation = 0);

  /// A rough measure of the work done so far, which is the same in every run.
  [[nodiscard]] std::size_t effort() const { return effort_; }

 private:
  /// A gate together with the gates below it that nothing else uses, which need no variables of their own. It
  /// is a conjunction of any width, or the negation of an if-then-else.
  struct MergedGate {
    Signals operands;
    bool is_choice = false;
  };

  solvers::Literal literal(Signal signal);
  [[nodiscard]] solvers::Literal known(Signal signal) const {
    return signal.is_negated() ? -literals_[signal.node()] : literals_[signal.node()];
  }
  void count_uses();
  [[nodiscard]] MergedGate merged_gate(Node gate) const;
  void define(Node gate, const MergedGate& merged);

  const Aig& aig_;
  Budget& budget_;
  solvers::Sat sat_;
  /// Each node's variable, or 0 if it has none yet.
  std::vector<solvers::Literal> literals_;
  /// The number of gates that read each node, counted up to 2.
  std::vector<std::uint8_t> uses_;
  std::size_t variables_ = 0;
  std::size_t effort_ = 0;
};

}  // namespace haven::circuit
