#pragma once

#include "circuit/game.hpp"
#include "solvers/sat.hpp"

namespace haven::circuit {

/// A SAT solver that speaks in signals. Logic gets its clauses when it is first mentioned, and the graph may
/// grow meanwhile. Every query throws Stopped at the budget's end.
class Cnf {
 public:
  /// Keeps references to `aig` and `budget`.
  Cnf(const Aig& aig, Budget& budget);

  /// A clause.
  void require_any(std::span<const Signal> signals);
  void require(Signal signal) { require_any({&signal, 1}); }
  /// A clause that counts only while `condition` is among the assumptions.
  void require_any_if(solvers::Literal condition, std::span<const Signal> signals);
  solvers::Literal new_condition() { return sat_.new_variables(); }
  /// Makes a condition false for good, so that its clauses can be dropped.
  void retire(solvers::Literal condition) { sat_.add({-condition}); }

  /// Whether `signals` can all hold.
  bool can_hold(std::span<const Signal> signals, solvers::Literal condition = 0);
  bool can_hold(std::initializer_list<Signal> signals) { return can_hold({signals.begin(), signals.size()}); }
  /// The same; no answer if it takes more than this many conflicts.
  std::optional<bool> try_to_hold(std::span<const Signal> signals, int conflicts,
                                  solvers::Literal condition = 0);

  /// After a yes: the values of `count` leaves from `first` on.
  [[nodiscard]] Bits values(std::size_t first, std::size_t count) const;
  /// After a no: those of `signals` that it needed.
  [[nodiscard]] Signals needed(std::span<const Signal> signals) const;

  /// A part of `cube` that, like `cube`, cannot hold together with `context`, and none of whose own parts
  /// is one.
  Signals shrink(Signals cube, const Signals& context = {}, solvers::Literal condition = 0);

  /// A rough measure of the work done so far, which is the same in every run.
  [[nodiscard]] std::size_t effort() const { return effort_; }

 private:
  /// A gate with what only it uses: a conjunction of any width, or the negation of if-then-else.
  struct Shape {
    Signals operands;
    bool is_choice = false;
  };

  solvers::Literal literal(Signal signal);
  [[nodiscard]] solvers::Literal known(Signal signal) const {
    return signal.is_negated() ? -literals_[signal.node()] : literals_[signal.node()];
  }
  void count_uses();
  [[nodiscard]] Shape shape_of(Node gate) const;
  void define(Node gate, const Shape& shape);

  const Aig& aig_;
  Budget& budget_;
  solvers::Sat sat_;
  /// By node; 0 for none yet.
  std::vector<solvers::Literal> literals_;
  /// By node, up to 2.
  std::vector<std::uint8_t> uses_;
  std::size_t variables_ = 0;
  std::size_t effort_ = 0;
};

}  // namespace haven::circuit
