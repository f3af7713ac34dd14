// From typed expressions to terms, for given values of the parameters: expands quantifiers, functions and
// arrays.
//
// A branch whose condition is constantly false is not expanded, so `i + 1 < N -> a[i + 1]` is fine at the
// last i. An index that depends on the state must be in range wherever the conditions around it hold.
#pragma once

#include <functional>

#include "language/expansion/store.hpp"
#include "language/typed/tree.hpp"
#include "solvers/smt.hpp"

namespace haven::language {

struct Value {
  terms::Term term;
  /// Never an open type, as the branches are decided by now.
  typed::Type type = {};
  /// It comes from a division of integers that can leave a remainder, such as 1 / 2.
  bool is_rounded = false;
};

/// Where the elements of a variable are in the store: one after the other, row by row.
struct Layout {
  std::size_t first = 0;
  std::vector<std::size_t> dimensions = {};

  [[nodiscard]] std::size_t size() const;
};

/// What the names of the typed tree currently stand for.
struct Environment {
  /// By the tree's indices.
  terms::Terms parameters;
  std::vector<Layout> layouts;
  /// By slot.
  std::vector<Value> locals;
  terms::Term turn;

  /// Assignments change it.
  Store store;
  /// What is known to hold of the variables: their ranges, and the conditions around the current expression.
  terms::Terms facts;
  /// The variables that stand for free parameters.
  terms::Terms free_parameters;

  void bind(typed::Slot slot, Value value);
};

/// Cases of an enumeration are the integers 0, 1, ...
terms::Sort sort_of(const typed::Type& type);

class Expander {
 public:
  /// How many steps loops, quantifiers, arrays and functions may expand to.
  static constexpr std::size_t max_steps = 2'000'000;

  static constexpr std::string_view sweep_hint = "'haven sweep' solves the game for value after value";

  /// Keeps references to all arguments.
  Expander(const typed::Model& model, Environment& environment, const Source& source, Budget& budget)
      : model_(model), environment_(environment), source_(source), budget_(budget) {}

  Value value(const typed::Expression& expression);
  /// The value, which must be of `type` or be an integer where a real is wanted.
  terms::Term as(const typed::Type& type, const typed::Expression& expression);
  terms::Term condition(const typed::Expression& expression) {
    return as(typed::Type::condition(), expression);
  }
  /// Must not depend on the state, except on free parameters.
  terms::Term unchanging(const typed::Type& type, const typed::Expression& expression);
  /// Must not depend on those either.
  terms::Number integer(const typed::Expression& expression);

  /// Calls `action` for each combination of the ranges' indices, with those in their slots.
  void for_each(std::span<const typed::Range> ranges, const std::function<void()>& action);
  /// Runs `action` with one more fact, unless that is false.
  void assuming(const terms::Term& fact, const std::function<void()>& action);

  /// The store's entries that an indexed variable may mean, each with the condition under which it does.
  std::vector<std::pair<std::size_t, terms::Term>> entries(const typed::Expression& variable);

  /// Counts against `max_steps`.
  void charge(const Token& where, std::size_t steps);
  [[noreturn]] void fail(const Token& where, std::string_view message, std::string_view hint = {}) const {
    source_.fail(where.offset, message, hint);
  }
  [[noreturn]] void report(const typed::Fault& fault) const {
    source_.fail(fault.offset, fault.message, fault.hint);
  }

  [[nodiscard]] const typed::Model& model() const { return model_; }
  [[nodiscard]] Environment& environment() const { return environment_; }
  [[nodiscard]] Budget& budget() const { return budget_; }

 private:
  Value dispatch(const typed::Expression& expression);
  [[nodiscard]] Value literal(const typed::Expression& expression) const;
  Value element(const typed::Expression& variable);
  Value call(const typed::Expression& expression);
  Value extreme(const typed::Expression& expression);
  Value conditional(const typed::Expression& expression);
  Value quantifier(const typed::Expression& expression);
  Value logic(const typed::Expression& chain);
  Value comparison(const typed::Expression& chain);
  Value addition(const typed::Expression& chain);
  Value multiplication(const typed::Expression& chain);
  Value multiply_or_divide(const Value& left, const typed::Operator& operation, const Value& right);
  Value number(const typed::Expression& expression);

  /// A value without a term, of the type that holds both.
  Value combined(const Token& where, const Value& left, const Value& right);
  void require_short(const Token& where, const terms::Number& number) const;
  void require_exact(const Token& where, const Value& value) const;
  void require(const std::optional<typed::Fault>& fault) const {
    if (fault) report(*fault);
  }
  terms::Term flat_index(const typed::Expression& variable);
  void require_in_range(const typed::Expression& variable, std::size_t dimension, const terms::Term& index);

  const typed::Model& model_;
  Environment& environment_;
  const Source& source_;
  Budget& budget_;
  solvers::SmtSession session_;
  std::size_t depth_ = 0;
  std::size_t steps_ = 0;
};

}  // namespace haven::language
