// From typed expressions to automata, for all sizes at once. It mirrors the Expander, which has found the
// errors that do not depend on the size.
#pragma once

#include <functional>

#include "language/overrides.hpp"
#include "language/sizes/logic.hpp"
#include "language/typed/tree.hpp"
#include "sizes/size_set.hpp"

namespace haven::language::sized {

/// Where a declared variable is. It has a field for each combination of indices in its constant dimensions.
struct Placement {
  std::size_t first_field = 0;
  std::size_t fields = 0;
  /// Nothing stands for N.
  std::vector<std::optional<std::int64_t>> dimensions = {};
};

/// A `for` over the cells.
struct CellLoop {
  Track place;
  /// The variables that it sets without a prime, by the tree's indices.
  std::set<std::size_t> written;
};

/// What the names of the typed tree currently stand for.
struct Bindings {
  std::vector<Placement> placements;
  std::vector<sizes::Field> fields;
  /// By field. An array's depends on the place `Evaluator::cell()`. Within a move, a second entry for each
  /// field follows, which takes the primed assignments.
  std::vector<Cases> store;
  /// By slot.
  std::vector<Cases> locals;
  Cases turn;
  /// The conditions around the current expression.
  std::vector<Condition> facts;
  /// The sizes that matter.
  sizes::SizeSet sizes = sizes::SizeSet::from(1);
  std::optional<CellLoop> loop;

  void bind(typed::Slot slot, Cases value);
};

class Evaluator {
 public:
  /// Keeps references to all arguments. `size` is the index of the parameter N.
  Evaluator(const typed::Model& model, std::size_t size, const Overrides& overrides, const Source& source,
            Budget& budget)
      : model_(model), size_(size), overrides_(overrides), source_(source), budget_(budget), logic_(budget) {}

  Cases value(const typed::Expression& expression);
  Condition condition(const typed::Expression& expression);

  /// For a formula that says no more than that a condition always holds: that condition.
  Condition invariant(const typed::Expression& formula);

  /// The fields that an indexed variable may mean, each with the condition under which it does, and for an
  /// array the cell.
  struct Access {
    std::vector<std::pair<std::size_t, Condition>> fields;
    std::optional<Cases> index;
  };
  Access access(const typed::Expression& variable);
  Cases read(const typed::Expression& variable, const Access& where);

  /// If the range's ends are constants, calls `action` with each index in its slot.
  bool unroll(const typed::Range& range, const std::function<void()>& action);
  /// Calls `action` once, with a new place that stands for the index, and the condition that it is in the
  /// range.
  void over_cells(const typed::Range& range, const std::function<void(Track, const Condition&)>& action);
  /// Runs `action` with one more fact, unless that is false.
  void assuming(const Condition& fact, const std::function<void()>& action);
  /// The least size at which the condition can hold, given the facts.
  std::optional<std::size_t> size_with(const Condition& condition);

  /// Runs `action`, and reports there what is not regular.
  template <class Action>
  auto at(const Token& where, Action action) {
    try {
      return action();
    } catch (const NotRegular& construct) {
      refuse(where, construct.what());
    }
  }
  [[noreturn]] void refuse(const Token& where, std::string_view construct) const;
  [[noreturn]] void report(const typed::Fault& fault) const {
    source_.fail(fault.offset, fault.message, fault.hint);
  }

  [[nodiscard]] const typed::Model& model() const { return model_; }
  [[nodiscard]] std::string_view size_name() const { return model_.parameters[size_].name.text; }
  [[nodiscard]] Track cell() const { return cell_; }
  Logic& logic() { return logic_; }
  Bindings& bindings() { return bindings_; }

 private:
  Cases dispatch(const typed::Expression& expression);
  Cases literal(std::string_view text);
  Cases parameter(const typed::Expression& expression);
  /// Counts a step, and goes one level deeper.
  void descend(const Token& where);
  Cases look_up(const typed::Expression& use);
  Cases look_up(const typed::Table& table, const std::vector<Cases>& indices, std::size_t dimension,
                std::size_t row);
  std::vector<Cases> arguments_of(const typed::Expression& call);
  Cases in_scope(std::vector<Cases> locals, const typed::Expression& expression);
  Cases arithmetic(const typed::Expression& chain);
  Cases extreme(const typed::Expression& expression);
  Cases conditional(const typed::Expression& expression);
  Cases sum(const typed::Expression& expression, std::size_t range);
  Cases extreme_over_range(const typed::Expression& expression);
  /// Each value with the condition that the body has it at some index. These do not exclude each other.
  Cases attained(const typed::Expression& expression, std::size_t range);
  Condition quantifier(const typed::Expression& expression, std::size_t range,
                       Condition (Evaluator::*body)(const typed::Expression&));
  Condition chain(const typed::Expression& expression);
  Condition comparison(const typed::Expression& chain);
  std::pair<Cases, Cases> ends_of(const typed::Range& range);
  /// The value of a variable's or a table's index, in a dimension of this size.
  Cases checked_index(const typed::Expression& use, std::size_t dimension, const Linear& size);
  /// The same as one of the constants below `size`.
  Cases constant_index(const typed::Expression& use, std::size_t dimension, std::int64_t size);

  const typed::Model& model_;
  std::size_t size_;
  const Overrides& overrides_;
  const Source& source_;
  Budget& budget_;
  Logic logic_;
  Track cell_ = logic_.new_track();
  Bindings bindings_;
  std::size_t depth_ = 0;
  std::size_t steps_ = 0;
};

inline Cases as_number(const Condition& condition, Logic& logic) {
  return logic.choose(condition, just({1}), just({0}));
}

}  // namespace haven::language::sized
