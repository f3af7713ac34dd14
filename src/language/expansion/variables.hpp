// Turns declared variables and arrays into the variables of a game.
#pragma once

#include <unordered_map>

#include "language/expansion/expander.hpp"
#include "model/game.hpp"

namespace haven::language {

class VariableTable {
 public:
  static constexpr std::size_t max_variables = 100'000;

  /// Keeps references to both arguments.
  VariableTable(Expander& expander, model::Game& game)
      : expander_(expander), environment_(expander.environment()), game_(game) {}

  /// Returns the new variables. Their ranges join the environment's facts.
  terms::Terms declare(const typed::VariableDeclaration& declaration);

  /// A state variable that the file does not declare, under a name that the file does not use.
  terms::Term add_hidden(std::string name, terms::Sort sort, std::vector<std::string> cases = {});
  /// A state variable under exactly this name.
  terms::Term add_to_state(model::Variable variable, terms::Sort sort);

  /// That `value` is within the range of the variable with this index.
  [[nodiscard]] terms::Term in_range(std::size_t index, const terms::Term& value) const;
  void set_range(const terms::Term& variable, const terms::Number& low, const terms::Number& high) {
    set_range(variable, {terms::constant(low), terms::constant(high)});
  }

 private:
  /// Its ends may depend on free parameters.
  struct Ends {
    terms::Term low;
    terms::Term high;
    /// Of a set that leaves gaps between its ends.
    terms::Terms members = {};
  };

  std::optional<Ends> range_of(const typed::VariableDeclaration& declaration);
  Ends range_of_set(const typed::VariableDeclaration& declaration);
  void set_range(const terms::Term& variable, const Ends& range);
  terms::Term add(model::Variable variable, terms::Sort sort);
  /// Also fills in the dimensions of `layout`.
  std::vector<std::string> element_names(const typed::Variable& variable, Layout& layout);

  Expander& expander_;
  Environment& environment_;
  model::Game& game_;
  std::unordered_map<std::size_t, Ends> ranges_;
};

}  // namespace haven::language
