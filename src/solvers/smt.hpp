// Z3, in terms of our own Terms. Every call that can take long watches a Budget, and throws Stopped, or
// GaveUp if Z3 does.
#pragma once

#include <memory>
#include <optional>

#include "base/budget.hpp"
#include "base/pinned.hpp"
#include "terms/term.hpp"

namespace haven::solvers {

/// A Z3 context costs many milliseconds, so the solvers that are alive in a thread share one. Holding a
/// session keeps it between solvers; it is not created before the first needs it.
class SmtSession {
  struct Context;

 public:
  /// The thread's.
  SmtSession();
  /// One that no thread has, for an object whose solvers outlive a call and may move to another thread.
  static SmtSession apart();

  /// While it lives, a session stands in for the thread's.
  class Use : Pinned {
   public:
    explicit Use(const SmtSession& session);
    ~Use();

   private:
    std::weak_ptr<Context> earlier_;
  };

 private:
  friend class Smt;
  explicit SmtSession(std::shared_ptr<Context> context) : context_(std::move(context)) {}
  static std::weak_ptr<Context>& current();

  std::shared_ptr<Context> context_;
};

struct Tuning {
  /// Z3 has two simplex solvers. The older is twice as fast on long numbers, but weak on remainders.
  bool for_reals = false;
  /// Reals go to Z3 multiplied by this. It spends most of its time reducing fractions, so a common
  /// denominator of the constants is a good choice. Answers do not depend on it.
  terms::Number scale = 1;
  /// Has Z3 pass only the literals that matter to its simplex. That costs on small queries, and is ten times
  /// faster on large unions of polyhedra.
  bool for_unions = false;
};

/// An incremental solver for quantifier-free formulas.
class Smt : Pinned {
 public:
  /// Keeps a reference to `budget`. Models have `variables` entries; those that no formula mentions are 0.
  Smt(std::size_t variables, Budget& budget, const Tuning& tuning = {});
  ~Smt();

  void add(const terms::Term& formula);
  void push();
  void pop();

  /// Whether the formulas and the assumed literals can hold together.
  bool check(const terms::Terms& assumptions = {});
  /// After a `check` that said yes.
  terms::Values model();
  /// After a `check` that said no: those of its assumptions that were needed.
  terms::Terms core(const terms::Terms& assumptions);

  /// A model of the formulas and of `formula`, which is not kept.
  std::optional<terms::Values> find(const terms::Term& formula);

  /// A model of `formula` at which `inner` holds for all values of `bound`. This is Z3's own procedure for
  /// quantifiers, and ignores what has been added.
  std::optional<terms::Values> find_for_all(const terms::Term& formula, const terms::Terms& bound,
                                            const terms::Term& inner);

  /// Model-based projection: literals without `variables` that hold at `values`, and that imply that some
  /// values of `variables` satisfy `literals`. For given literals there are finitely many results, unless
  /// integers and reals mix.
  terms::Terms project(const terms::Terms& literals, terms::Terms variables, terms::Values values);

 private:
  class Backend;
  SmtSession session_;
  std::unique_ptr<Backend> backend_;
};

}  // namespace haven::solvers
