#include "model/proof/smt_script.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/text.hpp"
#include "terms/rewrite.hpp"
#include "terms/smtlib.hpp"

namespace haven::model::script {
namespace {

using terms::Sort;
using terms::Term;

std::string_view sort_text(Sort sort) {
  constexpr std::array<std::string_view, 3> names = {"Bool", "Int", "Real"};
  return names.at(static_cast<std::size_t>(sort));
}

void note_sort(Phrase& phrase, Sort sort) {
  phrase.has_integers |= sort == Sort::integer;
  phrase.has_reals |= sort == Sort::real;
}

void note_logic(Phrase& whole, const Phrase& part) {
  whole.has_integers |= part.has_integers;
  whole.has_reals |= part.has_reals;
  whole.has_quantifier |= part.has_quantifier;
}

/// `whole` then needs all that `part` needs.
void absorb(Phrase& whole, const Phrase& part) {
  whole.variables.insert(part.variables.begin(), part.variables.end());
  whole.definitions.insert(part.definitions.begin(), part.definitions.end());
  note_logic(whole, part);
}

Phrase applied(std::string_view function, Sort result, const Phrases& operands,
               std::string_view separator = " ") {
  Phrase phrase = {fmt::format("({}", function), result};
  for (const Phrase& operand : operands) {
    phrase.text.append(separator) += operand.text;
    absorb(phrase, operand);
  }
  phrase.text += ')';
  return phrase;
}

Phrase junction(std::string_view function, const std::string& neutral, Phrases operands,
                std::string_view separator) {
  std::erase_if(operands, [&](const Phrase& operand) { return operand.text == neutral; });
  if (operands.empty()) return {neutral};
  return operands.size() == 1 ? operands[0] : applied(function, Sort::boolean, operands, separator);
}

/// The narrowest one, as solvers choose their methods by it. SMT-LIB has no plain LIRA.
std::string logic_of(const Phrase& phrase) {
  if (phrase.has_integers && phrase.has_reals) return phrase.has_quantifier ? "AUFLIRA" : "QF_LIRA";
  return fmt::format("{}{}", phrase.has_quantifier ? "" : "QF_", phrase.has_reals ? "LRA" : "LIA");
}

/// With those that they use, each after all that it uses.
std::vector<const Function*> in_order(const std::set<Definition>& roots) {
  std::set<Definition> seen = roots;
  std::vector<const Function*> all;
  all.reserve(roots.size());
  for (const Definition& root : roots) all.push_back(root.get());
  for (std::size_t done = 0; done < all.size(); ++done) {
    for (const Definition& used : all[done]->body.definitions) {
      if (seen.insert(used).second) all.push_back(used.get());
    }
  }
  std::ranges::sort(all, {},
                    [](const Function* function) { return std::pair(function->part, function->serial); });
  return all;
}

}  // namespace

Phrase operation(std::string_view function, Sort result, Phrases operands) {
  if (std::ranges::count(operands, Sort::real, &Phrase::sort) > 0) {
    for (Phrase& operand : operands) {
      if (operand.sort == Sort::integer) operand = applied("to_real", Sort::real, {operand});
    }
  }
  return applied(function, result, operands);
}

Phrase operator!(const Phrase& phrase) {
  if (phrase.text == "false") return {"true"};
  return applied("not", Sort::boolean, {phrase});
}

Phrase conjunction(Phrases operands) { return junction("and", "true", std::move(operands), " "); }

Phrase disjunction(Phrases operands, std::string_view separator) {
  return junction("or", "false", std::move(operands), separator);
}

Phrase Script::phrase(const Term& term, Sort sort) const {
  Phrase result = {to_smtlib(term, sort, symbols_), sort};
  note_sort(result, sort);
  for_each_node(term, [&](const Term& node) {
    if (node->op == terms::Op::variable) result.variables.emplace(node->index, node);
    if (!is_number(node)) note_sort(result, node->sort);
  });
  return result;
}

Definition Script::define(Part part, std::string symbol, std::string meaning, Phrase body) {
  return std::make_shared<const Function>(
      Function{part, defined_++, std::move(symbol), std::move(meaning), std::move(body)});
}

Phrase Script::call(const Definition& definition, const Binding& binding) const {
  const Phrase& body = definition->body;
  Phrase result = {definition->symbol, body.sort, {}, {definition}};
  note_logic(result, body);
  for (const auto& [index, variable] : body.variables) {
    if (const auto value = binding.find(index); value != binding.end()) {
      result.text += " " + value->second.text;
      absorb(result, value->second);
    } else {
      result.text += " " + symbols_[index];
      result.variables.emplace(index, variable);
    }
  }
  if (!body.variables.empty()) result.text = "(" + result.text + ")";
  return result;
}

Phrase Script::exists(const terms::Terms& variables, Phrase body) const {
  std::vector<std::string> bound;
  for (const Term& variable : variables) {
    if (body.variables.erase(variable->index) > 0) bound.push_back("(" + declaration(variable) + ")");
  }
  if (bound.empty()) return body;
  body.text = fmt::format("(exists ({}) {})", join(bound, " "), body.text);
  body.has_quantifier = true;
  return body;
}

std::string Script::declaration(const Term& variable) const {
  return fmt::format("{} {}", symbol(variable), sort_text(variable->sort));
}

std::string Script::text_of(const Function& function) const {
  std::vector<std::string> parameters;
  parameters.reserve(function.body.variables.size());
  for (const auto& [index, variable] : function.body.variables)
    parameters.push_back("(" + declaration(variable) + ")");
  return (function.meaning.empty() ? "" : comment_line(';', function.meaning)) +
         fmt::format("(define-fun {} ({}) {}\n  {})\n", function.symbol, join(parameters, " "),
                     sort_text(function.body.sort), function.body.text);
}

Obligation Script::obligation(const std::string& label, const std::string& condition,
                              const Phrases& facts) const {
  constexpr std::array<std::string_view, 3> titles = {"The game", "The certificate",
                                                      "Terms of the condition"};
  Phrase all;
  for (const Phrase& fact : facts) absorb(all, fact);
  std::string text = obligation_heading(';', condition) + fmt::format("(set-logic {})\n", logic_of(all));
  std::optional<Part> part;
  for (const Function* function : in_order(all.definitions)) {
    if (std::exchange(part, function->part) != function->part)
      text += fmt::format("\n;;; {}\n", titles.at(static_cast<std::size_t>(function->part)));
    text += text_of(*function);
  }
  text += "\n;;; The condition is broken\n";
  for (const auto& [index, variable] : all.variables) {
    text += fmt::format("(declare-const {}) {}", declaration(variable), comment_line(';', meanings_[index]));
  }
  for (const Phrase& fact : facts) {
    if (fact.text != "true") text += fmt::format("(assert {})\n", fact.text);
  }
  return {label + ".smt2", text + "(check-sat)\n"};
}

}  // namespace haven::model::script
