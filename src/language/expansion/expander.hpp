// From typed expressions to terms and temporal formulas, for given values of the parameters: expands
// quantifiers, functions, arrays and tables.
//
// A branch whose condition is constantly false is not expanded, so `i + 1 < N -> a[i + 1]` is fine at the
// last i. An index that depends on the state must be in range wherever the conditions around it hold.
#pragma once

#include <functional>
#include <map>

#include "language/expansion/store.hpp"
#include "language/typed/tree.hpp"
#include "solvers/smt.hpp"
#include "temporal/formula.hpp"

namespace haven::language {

/// A condition that was written with a temporal operator.
struct Temporal {
  temporal::Formula formula;
  /// One such operator, at its own position or at that of the definition's use that led to it.
  Token cause;
};

struct Value {
  terms::Term term;
  /// Never an open type, as the branches are decided by now.
  typed::Type type = {};
  /// It comes from a division of integers that can leave a remainder, such as 1 / 2.
  bool is_rounded = false;
  /// If set, it stands in place of `term`.
  std::shared_ptr<const Temporal> temporal = nullptr;

  /// Of a condition.
  [[nodiscard]] temporal::Formula formula() const {
    return temporal ? temporal->formula : temporal::Formula(term);
  }
};

// On conditions, temporal or not.
Value negation_of(const Value& condition);
Value conjunction_of(const std::vector<Value>& conditions);
Value disjunction_of(const std::vector<Value>& conditions);
Value choice_of(const Value& test, const Value& then, const Value& otherwise);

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
  /// The values of each table's `entries`.
  std::vector<terms::Terms> tables;
  std::vector<Layout> layouts;
  /// By slot.
  std::vector<Value> locals;
  terms::Term turn;

  /// Assignments change it.
  Store store;
  /// What is known to hold of the variables: their ranges, and the conditions around the current expression.
  terms::Terms facts;
  /// So many of the first facts hold in every state.
  std::size_t lasting_facts = 0;
  /// The variables that stand for free parameters.
  terms::Terms free_parameters;

  void bind(typed::Slot slot, Value value);
  /// Whether it has no variables but free parameters.
  [[nodiscard]] bool is_unchanging(const terms::Term& term) const;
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

  /// Refuses a temporal formula, as do all that give terms.
  Value value(const typed::Expression& expression);
  /// A condition, which may be temporal.
  Value formula(const typed::Expression& expression);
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

  /// Gives the next table its values.
  void declare(const typed::Table& table);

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
  Value value_or_formula(const typed::Expression& expression);
  Value dispatch(const typed::Expression& expression);
  [[nodiscard]] Value literal(const typed::Expression& expression) const;
  Value element(const typed::Expression& variable);
  Value look_up(const typed::Expression& use);
  terms::Term look_up(const typed::Expression& use, const terms::Terms& indices, std::size_t dimension,
                      std::size_t row);
  Value call(const typed::Expression& expression);
  Value temporal_operator(const typed::Expression& expression);
  std::uint32_t deadline(const typed::Expression& bound);
  [[nodiscard]] bool looks_ahead(std::size_t function);
  /// Runs `action` with only the facts that hold in every state.
  Value in_any_state(const std::function<Value()>& action);
  Value extreme(const typed::Expression& expression);
  Value extreme_over_range(const typed::Expression& expression);
  Value better_of(const typed::Expression& extreme, const Value& first, const Value& second);
  Value conditional(const typed::Expression& expression);
  Value quantifier(const typed::Expression& expression);
  Value logic(const typed::Expression& chain);
  Value comparison(const typed::Expression& chain);
  Value addition(const typed::Expression& chain);
  Value multiplication(const typed::Expression& chain);
  Value multiply_or_divide(const Value& left, const typed::Operator& operation, const Value& right);
  terms::Term product(const Token& where, const terms::Term& left, const terms::Term& right);
  Value number(const typed::Expression& expression);

  /// A value without a term, of the type that holds both.
  Value combined(const Token& where, const Value& left, const Value& right);
  void require_plain(const Value& value) const;
  void require_short(const Token& where, const terms::Number& number) const;
  void require_exact(const Token& where, const Value& value) const;
  void require(const std::optional<typed::Fault>& fault) const {
    if (fault) report(*fault);
  }
  terms::Term flat_index(const typed::Expression& variable);
  /// Of a variable or a table, in a dimension of this size.
  terms::Term checked_index(const typed::Expression& use, std::size_t dimension, std::size_t size);

  const typed::Model& model_;
  Environment& environment_;
  const Source& source_;
  Budget& budget_;
  solvers::SmtSession session_;
  /// By function, whether a temporal operator is within its reach.
  std::map<std::size_t, bool> looks_ahead_;
  std::size_t depth_ = 0;
  std::size_t steps_ = 0;
};

}  // namespace haven::language
