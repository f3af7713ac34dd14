#pragma once

#include "model/strategy/controller.hpp"
#include "terms/line_evaluator.hpp"

namespace haven::model {

/// Runs a Controller on exact numbers. `c_header` has the same in C.
class MoveSearch {
 public:
  using Option = Controller::Option;
  /// Which of an option's conditions is meant.
  using Aim = Controller::Index Controller::Conditions::*;

  /// Keeps a reference to `controller`. Real arguments are multiples of 1 / scale where that can be; 0 is for
  /// a scale with so few digits that a double holds them.
  MoveSearch(const Controller& controller, std::int64_t scale);

  /// Goes to a state that is followed by the memory. Returns both, with the memory brought up to that state.
  const Values& enter(Values position);
  /// The value that a register gets when the play leaves the state.
  Number next_value(const Controller::Register& entry);

  bool holds(const Option& option, Aim aim, const Values& arguments);
  /// The arguments that are nearest to `wish`, one by one. Without a wish, reals keep away from the bounds.
  std::optional<Values> nearest(const Option& option, Aim aim, const Values* wish);
  /// Stops after more than `most`.
  std::vector<Values> all(const Option& option, Aim aim, std::size_t most);

 private:
  using Level = Controller::Level;
  using Steps = terms::LineEvaluator::Steps;
  struct Query {
    const Option& option;
    Aim aim;
    const Values* wish;
    std::size_t wanted;
    /// The distance between the values of a real argument, times the unit.
    mpz_class stride;
    Values arguments;
    std::vector<Values> found = {};
  };

  /// Takes the least unit that is a multiple of `factor`, and in which the position is whole.
  void load(const mpz_class& factor);
  void set(Controller::Index input, Sort sort, const Number& value);
  Number value(Controller::Index index, Sort sort);
  /// Both are true once as many are found as are wanted.
  bool accept(Query& query);
  bool choose(Query& query, std::size_t depth);

  const Controller* controller_;
  terms::LineEvaluator lines_;
  mpz_class scale_;
  mpz_class unit_;
  Values position_;
};

}  // namespace haven::model
