#include "solvers/sat.hpp"

#include <cadical.hpp>
#include <cstdlib>
#include <limits>

namespace haven::solvers {

struct Sat::Backend : CaDiCaL::Terminator {
  CaDiCaL::Solver solver;
  Budget* budget = nullptr;
  std::optional<Limit> reached;

  bool terminate() override {
    if (!reached && budget != nullptr) reached = budget->reached();
    return reached.has_value();
  }
};

Sat::Sat() : backend_(std::make_unique<Backend>()) {
  CaDiCaL::Solver& solver = backend_->solver;
  solver.set("quiet", 1);    // Else it writes to standard output.
  solver.set("lucky", 0);    // Else `prefer` is ignored on easy formulas.
  solver.set("profile", 0);  // Its timers cost a system call each.
  solver.set("phase", 0);    // Variables are tried false first.
  // With this technique CaDiCaL 3 adds variables of its own, and ours would have to be declared. Older
  // versions ignore an option that they do not know.
  solver.set("factor", 0);
  solver.connect_terminator(backend_.get());

  // Measured on the learner's queries: stable mode alone halves the time, and the techniques for long
  // searches cost more to set up for each query than they save.
  solver.set("stabilizeonly", 1);
  for (const char* technique : {"inprocessing", "shrink", "chrono", "eagersubsume"}) solver.set(technique, 0);
}

Sat::~Sat() = default;

Literal Sat::new_variables(std::size_t count) {
  if (count >= static_cast<std::size_t>((std::numeric_limits<Literal>::max() / 2) - variables_)) {
    throw Stopped(Limit::memory);
  }
  const Literal first = variables_ + 1;
  variables_ += static_cast<Literal>(count);
  return first;
}

void Sat::add(std::span<const Literal> clause) {
  for (const Literal literal : clause) backend_->solver.add(literal);
  backend_->solver.add(0);
}

void Sat::prefer(Literal literal) { backend_->solver.phase(literal); }

std::optional<bool> Sat::solve_within(int conflicts, std::span<const Literal> assumptions, Budget& budget) {
  constexpr int satisfiable = 10;
  constexpr int unsatisfiable = 20;
  budget.poll(256);
  backend_->budget = &budget;
  backend_->reached.reset();

  for (const Literal literal : assumptions) backend_->solver.assume(literal);
  backend_->solver.limit("conflicts", conflicts);
  const int status = backend_->solver.solve();
  backend_->budget = nullptr;
  if (status == satisfiable || status == unsatisfiable) return status == satisfiable;
  if (backend_->reached || conflicts < 0) throw Stopped(backend_->reached.value_or(Limit::cancel));
  return std::nullopt;
}

bool Sat::was_needed(Literal assumption) const { return backend_->solver.failed(assumption); }

// Versions of CaDiCaL disagree on the sign that `val` gives a negative literal, so only variables are asked.
bool Sat::holds(Literal literal) const {
  return (backend_->solver.val(std::abs(literal)) > 0) == (literal > 0);
}

}  // namespace haven::solvers
