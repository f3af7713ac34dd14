// SMT-LIB files that are made of named definitions. A Term would melt the game and the certificate into one
// normal form, so the parts are put together as text, and the solver does the substituting.
#pragma once

#include <map>
#include <memory>
#include <set>
#include <string>

#include "base/obligation.hpp"
#include "terms/term.hpp"

namespace haven::model::script {

struct Function;
using Definition = std::shared_ptr<const Function>;

/// A term as text, with what a file needs in order to use it.
struct Phrase {
  std::string text;
  terms::Sort sort = terms::Sort::boolean;
  /// The free ones, by index.
  std::map<std::uint32_t, terms::Term> variables = {};
  std::set<Definition> definitions = {};
  bool has_integers = false;
  bool has_reals = false;
  bool has_quantifier = false;
};

using Phrases = std::vector<Phrase>;
/// Values for variables, by index. A variable without one stands for itself.
using Binding = std::map<std::uint32_t, Phrase>;

/// The parts of a file, in their order. A definition uses only those of its own part and of earlier ones.
enum class Part : std::uint8_t { game, certificate, condition };

/// Its parameters are the free variables of its body.
struct Function {
  Part part;
  std::size_t serial;
  std::string symbol;
  std::string meaning;
  Phrase body;
};

/// Integers are converted if there are reals among the operands.
Phrase operation(std::string_view function, terms::Sort result, Phrases operands);
inline Phrase relation(std::string_view function, const Phrase& left, const Phrase& right) {
  return operation(function, terms::Sort::boolean, {left, right});
}
Phrase operator!(const Phrase& phrase);
Phrase conjunction(Phrases operands);
/// `separator` goes before each of several operands.
Phrase disjunction(Phrases operands, std::string_view separator = " ");

class Script {
 public:
  /// By variable index: its symbol, and what a comment says of it.
  Script(std::vector<std::string> symbols, std::vector<std::string> meanings)
      : symbols_(std::move(symbols)), meanings_(std::move(meanings)) {}

  [[nodiscard]] const std::string& symbol(const terms::Term& variable) const {
    return symbols_[variable->index];
  }

  [[nodiscard]] Phrase phrase(const terms::Term& term) const { return phrase(term, term->sort); }
  /// For a place that takes `sort`.
  [[nodiscard]] Phrase phrase(const terms::Term& term, terms::Sort sort) const;
  /// A constant of the variable's sort.
  [[nodiscard]] Phrase value_of(const terms::Term& variable, const terms::Number& value) const {
    return phrase(constant(variable->sort, value), variable->sort);
  }

  /// The symbol must differ from all others in a file, and from those of SMT-LIB.
  Definition define(Part part, std::string symbol, std::string meaning, Phrase body);
  [[nodiscard]] Phrase call(const Definition& definition, const Binding& binding = {}) const;
  /// Leaves out the variables that `body` lacks.
  [[nodiscard]] Phrase exists(const terms::Terms& variables, Phrase body) const;

  /// The file in which all `facts` hold, which together break the condition. It has the definitions that they
  /// use, and their free variables as constants.
  [[nodiscard]] Obligation obligation(const std::string& label, const std::string& condition,
                                      const Phrases& facts) const;

 private:
  [[nodiscard]] std::string declaration(const terms::Term& variable) const;
  [[nodiscard]] std::string text_of(const Function& function) const;

  std::vector<std::string> symbols_;
  std::vector<std::string> meanings_;
  std::size_t defined_ = 0;
};

}  // namespace haven::model::script
