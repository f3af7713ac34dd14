#pragma once

#include <map>

#include "model/game.hpp"

namespace haven::model {

/// A control variable is one of the state's, or the remainder of one.
inline const Term& variable_of(const Term& control) {
  return control->op == terms::Op::remainder ? control->operands[0] : control;
}

/// A set of states, with its alternatives filed under the values that they give to the control variables. A
/// move from one location then meets only a small part of it.
class SplitSet {
 public:
  /// The control variables' values, as constants. Empty for the alternatives that do not fix them all.
  using Location = Terms;

  /// Keeps a reference to `control`.
  explicit SplitSet(const Terms& control, const Term& set = terms::truth(false)) : control_(&control) {
    add(set);
  }

  void add(const Term& set);
  [[nodiscard]] std::vector<Location> locations() const;

  /// What is filed under a location; it does not repeat the location's values.
  [[nodiscard]] Term part(const Location& location) const;
  /// A term that agrees with the set wherever the control variables have these values, which may be any
  /// terms.
  [[nodiscard]] Term at(const Terms& values) const;
  [[nodiscard]] Term whole() const { return at(*control_); }
  /// `at` for one of `locations()`.
  [[nodiscard]] Term within(const Location& location) const {
    return location.empty() ? whole() : at(location);
  }

  /// That the control variables have these values.
  [[nodiscard]] Term is_at(const Location& location) const;

 private:
  struct Order {
    bool operator()(const Location& left, const Location& right) const;
  };

  void file(const Term& alternative, const Term& common);

  const Terms* control_;
  std::map<Location, Terms, Order> parts_;
};

}  // namespace haven::model
