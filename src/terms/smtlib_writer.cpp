#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "base/text.hpp"
#include "terms/rewrite.hpp"
#include "terms/smtlib.hpp"

namespace haven::terms {
namespace {

std::string number_text(const Number& number, Sort sort) {
  if (number < 0) return fmt::format("(- {})", number_text(-number, sort));
  const char* point = sort == Sort::real ? ".0" : "";
  if (is_whole(number)) return number.get_str() + point;
  return fmt::format("(/ {}.0 {}.0)", number.get_num().get_str(), number.get_den().get_str());
}

class Writer {
 public:
  explicit Writer(const std::vector<std::string>& names) : names_(names) {}

  // Comparisons of variables are short, and read better in place. Bindings of equal depth cannot refer to
  // each other, so they share a `let`.
  std::string write_whole(const Term& term, Sort sort) {
    TermMap<std::size_t> uses;
    std::map<std::uint32_t, Terms> shared_by_depth;
    for_each_node(term, [&](const Term& node) {
      if (node->op == Op::variable) names_in_use_.insert(names_[node->index]);
      for (const Term& operand : node->operands) {
        if (operand->depth > 2 && ++uses[operand] == 2) shared_by_depth[operand->depth].push_back(operand);
      }
    });
    std::string text;
    for (const auto& [depth, shared] : shared_by_depth) {
      std::vector<std::string> bindings;
      for (const Term& node : shared) {
        const std::string name = fresh_name();
        bindings.push_back(fmt::format("({} {})", name, write(node)));
        abbreviations_.emplace(node, name);
      }
      text += fmt::format("(let ({}) ", join(bindings, " "));
    }
    return text + write_as(term, sort) + std::string(shared_by_depth.size(), ')');
  }

 private:
  /// No variable has it, so that a `let` captures none.
  std::string fresh_name() {
    std::string name;
    do {  // NOLINT(cppcoreguidelines-avoid-do-while)
      name = fmt::format("?{}", names_tried_++);
    } while (names_in_use_.contains(name));
    return name;
  }

  std::string write(const Term& term) {
    if (const auto known = abbreviations_.find(term); known != abbreviations_.end()) return known->second;
    const Terms& operands = term->operands;
    switch (term->op) {
      case Op::variable: return symbol(names_[term->index]);
      case Op::negation: return call("not", operands, Sort::boolean);
      case Op::conjunction: return operands.empty() ? "true" : call("and", operands, Sort::boolean);
      case Op::disjunction: return operands.empty() ? "false" : call("or", operands, Sort::boolean);
      case Op::choice: return call("ite", operands, term->sort);
      case Op::quotient: return call("div", {operands[0], constant(term->number)}, Sort::integer);
      case Op::remainder: return call("mod", {operands[0], constant(term->number)}, Sort::integer);
      case Op::sum: return write_sum(term);
      case Op::at_most: return comparison("<=", term);
      case Op::below: return comparison("<", term);
      case Op::equal: break;
    }
    return comparison("=", term);
  }

  static std::string symbol(const std::string& name) {
    const auto is_plain = [](char c) { return is_name_character(c) && static_cast<unsigned char>(c) < 0x80; };
    constexpr std::array<std::string_view, 10> reserved = {"",   "_",      "true",   "false", "let",
                                                           "as", "exists", "forall", "match", "par"};
    const bool needs_bars =
        std::ranges::count(reserved, name) > 0 || is_digit(name[0]) || !std::ranges::all_of(name, is_plain);
    return needs_bars ? "|" + name + "|" : name;
  }

  /// SMT-LIB does not mix sorts, so integers are converted where a real is due.
  std::string write_as(const Term& term, Sort sort) {
    if (is_number(term)) return number_text(term->number, sort);
    return sort == Sort::real && term->sort == Sort::integer ? fmt::format("(to_real {})", write(term))
                                                             : write(term);
  }

  std::string call(std::string_view function, const Terms& operands, Sort sort) {
    std::string text = fmt::format("({}", function);
    for (const Term& operand : operands) text += " " + write_as(operand, sort);
    return text + ")";
  }

  std::string comparison(std::string_view relation, const Term& term) {
    const Term left = left_side(term);
    return call(relation, {left, constant(term->number)}, left->sort);
  }

  std::string write_sum(const Term& term) {
    std::vector<std::string> parts;
    for (std::size_t i = 0; i < term->operands.size(); ++i) {
      const std::string atom = write_as(term->operands[i], term->sort);
      parts.push_back(term->weights[i] == 1
                          ? atom
                          : fmt::format("(* {} {})", number_text(term->weights[i], term->sort), atom));
    }
    if (term->number != 0 || parts.empty()) parts.push_back(number_text(term->number, term->sort));
    return parts.size() == 1 ? parts[0] : fmt::format("(+ {})", join(parts, " "));
  }

  const std::vector<std::string>& names_;
  std::set<std::string_view> names_in_use_;
  std::size_t names_tried_ = 0;
  TermMap<std::string> abbreviations_;
};

}  // namespace

std::string to_smtlib(const Term& term, const std::vector<std::string>& names) {
  return to_smtlib(term, term->sort, names);
}

std::string to_smtlib(const Term& term, Sort sort, const std::vector<std::string>& names) {
  return Writer(names).write_whole(term, sort);
}

}  // namespace haven::terms
