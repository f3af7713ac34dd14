// Variables and arguments: `x, y: 0..N-1`, `bucket[N]: real`, `mode: {idle, busy}`.
#pragma once

#include <optional>

#include "language/expansion/expander.hpp"
#include "model/game.hpp"

namespace haven::language {

struct Declaration {
  /// Each a name, with the sizes of its dimensions.
  std::vector<Expression> places;
  /// The type's name, or the token at which it starts.
  Token type;
  /// The two ends of a range, or else the cases of an enumeration, or neither.
  std::vector<Expression> ends = {};
  std::vector<Token> cases = {};
};

Declaration read_declaration(Tokens& tokens);

/// Reads `{a, b, c}`.
std::vector<Token> read_cases(Tokens& tokens);

/// Enters declarations into a scope and a game.
class Declarer {
 public:
  static constexpr std::size_t max_variables = 100'000;

  /// Keeps references to all arguments.
  Declarer(Scope& scope, Elaborator& elaborator, model::Game& game)
      : scope_(scope), elaborator_(elaborator), game_(game) {}

  /// Without a name, the enumeration goes by its cases.
  Type declare_enumeration(const std::optional<Token>& name, const std::vector<Token>& cases);

  /// Returns the new variables. Their ranges join the scope's facts.
  terms::Terms declare(const Declaration& declaration, Symbol::Kind kind);

  /// A variable that the file does not declare, with a name that it does not use.
  terms::Term add_hidden(std::string name, terms::Sort sort, std::vector<std::string> cases = {});

  /// That `value` is within the range of the variable with this index.
  [[nodiscard]] terms::Term in_range(std::size_t index, const terms::Term& value) const;
  void set_range(const terms::Term& variable, const terms::Number& low, const terms::Number& high) {
    set_range(variable, {terms::constant(low), terms::constant(high)});
  }

 private:
  /// Its ends may depend on free parameters.
  using Range = std::pair<terms::Term, terms::Term>;

  void set_range(const terms::Term& variable, const Range& range);
  Type type_of(const Declaration& declaration);
  terms::Term add(model::Variable variable, terms::Sort sort);
  std::vector<std::string> element_names(const Expression& place, Symbol& symbol);

  Scope& scope_;
  Elaborator& elaborator_;
  model::Game& game_;
  std::map<std::string_view, Type> enumerations_;
  std::map<std::size_t, Range> ranges_;
};

}  // namespace haven::language
