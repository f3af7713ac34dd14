#include "model/notation.hpp"

#include <fmt/core.h>

#include <set>

#include "base/text.hpp"
#include "terms/evaluate.hpp"
#include "terms/numbers.hpp"

namespace haven::model {
namespace {

using terms::Op;

class Printer {
 public:
  Printer(const Game& game, std::size_t most_nodes) : game_(game), nodes_left_(most_nodes) {}

  std::string write(const Term& term) {
    // Shared subterms are written out each time, which could take for ever.
    if (nodes_left_ == 0) return "...";
    --nodes_left_;
    const Terms& operands = term->operands;
    switch (term->op) {
      case Op::variable: return term->sort == Sort::boolean ? flag(term, true) : name(term);
      case Op::negation:
        if (operands[0]->op == Op::variable) return flag(operands[0], false);
        return operands[0]->op == Op::equal ? comparison(operands[0], true) : "not " + enclosed(operands[0]);
      case Op::conjunction: return operands.empty() ? "true" : junction(operands, " and ");
      case Op::disjunction: return operands.empty() ? "false" : junction(operands, " or ");
      case Op::choice: return choice_text(operands[0], operands[1], operands[2]);
      case Op::quotient: return fmt::format("{} / {}", enclosed(operands[0]), term->number.get_str());
      case Op::remainder: return fmt::format("{} % {}", enclosed(operands[0]), term->number.get_str());
      case Op::sum: return sum_text(term);
      default: return comparison(term, false);
    }
  }

 private:
  [[nodiscard]] std::string name(const Term& variable) const {
    return printable(game_.variables[variable->index].name);
  }

  [[nodiscard]] std::string flag(const Term& variable, bool value) const {
    if (game_.variables[variable->index].cases.empty()) return (value ? "" : "not ") + name(variable);
    return fmt::format("{} == {}", name(variable), value_text(game_, variable, value ? 1 : 0));
  }

  std::string enclosed(const Term& term) {
    return term->op == Op::variable ? write(term) : "(" + write(term) + ")";
  }

  std::string choice_text(const Term& condition, const Term& then, const Term& otherwise) {
    if (then->sort != Sort::boolean) {
      const bool is_least = condition == at_most(then, otherwise) || condition == below(then, otherwise);
      if (is_least || condition == at_most(otherwise, then) || condition == below(otherwise, then)) {
        return fmt::format("{}({}, {})", is_least ? "min" : "max", write(then), write(otherwise));
      }
    }
    return fmt::format("(if {} then {} else {})", write(condition), write(then), write(otherwise));
  }

  std::string junction(const Terms& operands, std::string_view word) {
    std::vector<std::string> parts;
    for (const Term& operand : operands) {
      parts.push_back(operand->op == Op::disjunction ? enclosed(operand) : write(operand));
      if (parts.back() == "...") break;
    }
    return join(parts, word);
  }

  /// A fraction needs its point, or it would read as a division of integers.
  static std::string number_text(const Number& number) {
    std::string text = terms::to_text(number);
    if (const std::size_t slash = text.find('/'); slash != std::string::npos) text.insert(slash, ".0");
    return text;
  }

  std::string sum_text(const Term& term) {
    std::string text;
    const auto add = [&](const Number& sign, const std::string& part) {
      if (!text.empty()) text += sign < 0 ? " - " : " + ";
      text += (text.empty() && sign < 0 ? "-" : "") + part;
    };
    for (const bool wants_positive : {true, false}) {
      for (std::size_t i = 0; i < term->operands.size(); ++i) {
        const Number& weight = term->weights[i];
        if ((weight > 0) != wants_positive) continue;
        const std::string atom = weight == 1 ? write(term->operands[i]) : enclosed(term->operands[i]);
        add(weight, abs(weight) == 1 ? atom : fmt::format("{} * {}", number_text(abs(weight)), atom));
      }
    }
    if (term->number != 0 || text.empty()) add(term->number, number_text(abs(term->number)));
    return text;
  }

  std::string comparison(const Term& term, bool is_negated) {
    const Term& first = term->operands[0];
    if (term->operands.size() == 1 && first->op == Op::variable &&
        !game_.variables[first->index].cases.empty()) {
      return cases_of(first, is_negated ? !term : term);
    }
    const bool is_flipped = term->weights[0] < 0;
    const Number sign = is_flipped ? -1 : 1;
    std::string relation = is_negated ? "!=" : "==";
    const bool says_divisible =
        term->op == Op::at_most && term->number == 0 && left_side(term)->op == Op::remainder;
    if (term->op != Op::equal && !says_divisible) {
      relation = std::string(is_flipped ? ">" : "<") + (term->op == Op::at_most ? "=" : "");
    }
    return fmt::format("{} {} {}", write(sign * left_side(term)), relation, number_text(sign * term->number));
  }

  /// Enumerations have no order, so a bound on one is written as the cases that it allows, or forbids.
  [[nodiscard]] std::string cases_of(const Term& variable, const Term& condition) const {
    std::vector<std::string> allowed;
    std::vector<std::string> forbidden;
    Values values(variable->index + 1);
    for (const std::string& label : game_.variables[variable->index].cases) {
      const bool is_allowed = holds(condition, values);
      (is_allowed ? allowed : forbidden)
          .push_back(fmt::format("{} {} {}", name(variable), is_allowed ? "==" : "!=", printable(label)));
      values.back() += 1;
    }
    if (allowed.empty() || forbidden.empty()) return allowed.empty() ? "false" : "true";
    if (allowed.size() == 1) return allowed[0];
    return allowed.size() < forbidden.size() ? "(" + join(allowed, " or ") + ")" : join(forbidden, " and ");
  }

  const Game& game_;
  std::size_t nodes_left_;
};

/// Breaks a long line before an `and`.
std::string wrapped(std::string_view line, const std::string& indent) {
  constexpr std::size_t width = 90;
  constexpr std::string_view joint = " and ";
  std::string text;
  while (line.size() > width) {
    std::size_t cut = line.rfind(joint, width);
    if (cut == std::string_view::npos) cut = line.find(joint);
    if (cut == std::string_view::npos) break;
    text.append(line.substr(0, cut)).append("\n").append(indent);
    line.remove_prefix(cut + 1);
  }
  return text.append(line);
}

std::string lines_of(const Game& game, const Term& set, const std::string& indent) {
  constexpr std::size_t most_lines = 40;
  const Terms parts = is_false(set) ? Terms{set} : disjuncts(set);
  std::string text;
  for (std::size_t line = 0; line < std::min(parts.size(), most_lines); ++line) {
    const char* lead = parts.size() == 1 ? "" : "   ";
    text += fmt::format("{}{}{}\n", indent, line == 0 ? lead : "or ",
                        wrapped(formula_text(game, parts[line]), indent + lead + "  "));
  }
  if (parts.size() > most_lines) {
    text += fmt::format("{}or ... {} more, in the certificate\n", indent, parts.size() - most_lines);
  }
  return text;
}

bool parts_words(char c) {
  return is_space(c) || std::string_view(",()[]=").find(c) != std::string_view::npos;
}

/// A name in a .rpg file can hold what parts the words of a position. It then goes in bars, as it does there.
std::string as_word(std::string_view name) {
  const bool needs_bars = name.empty() || std::ranges::any_of(name, parts_words);
  return printable(needs_bars ? fmt::format("|{}|", name) : name);
}

/// The name without its last index, if it is that of an array's element; else nothing.
std::string_view array_of(std::string_view name) {
  const std::size_t indices = name.find('[');
  const bool is_element = name.ends_with(']') && indices != 0 && indices != std::string_view::npos &&
                          std::ranges::none_of(name.substr(0, indices), parts_words) &&
                          name.find_first_not_of("[]0123456789", indices) == std::string_view::npos;
  return is_element ? name.substr(0, name.rfind('[')) : "";
}

/// Names keep their indices and their bars, and `=` or `==` is a word of its own.
std::vector<std::string> words_of(std::string_view text) {
  std::vector<std::string> words = {""};
  bool is_in_index = false;
  bool is_in_bars = false;
  for (const char c : text) {
    if (is_in_bars || (c == '|' && words.back().empty())) {
      is_in_bars = !is_in_bars || c != '|';
      words.back() += c;
      continue;
    }
    const bool is_kept = is_in_index || (c == '[' && !words.back().empty()) || !parts_words(c);
    is_in_index = is_kept && (c == '[' || (is_in_index && c != ']'));
    if (is_kept) words.back() += c;
    if (c == '=') words.emplace_back("=");
    if (!is_kept) words.emplace_back();
  }
  std::erase(words, "");
  words.erase(std::ranges::unique(words, [](const std::string& left,
                                            const std::string& right) { return left == "=" && right == "="; })
                  .begin(),
              words.end());
  return words;
}

Number read_value(const Game& game, const Term& variable, const std::string& text) {
  const Variable& declared = game.variables[variable->index];
  const bool is_plain_flag = declared.cases.empty() && variable->sort == Sort::boolean;
  const std::vector<std::string> cases =
      is_plain_flag ? std::vector<std::string>{"false", "true"} : declared.cases;
  if (const auto found = std::ranges::find(cases, text, as_word); found != cases.end())
    return found - cases.begin();
  if (const auto truth = terms::parse_truth(text); truth && is_plain_flag) return *truth ? 1 : 0;
  const auto number = cases.empty() ? terms::parse_number(text) : std::nullopt;
  if (number && (variable->sort == Sort::real || terms::is_whole(*number))) return *number;
  const char* kind = variable->sort == Sort::real ? "a number" : "an integer";
  throw InputError(fmt::format("{} takes {}, not {}", quote(declared.name),
                               cases.empty() ? kind : printable(join(cases, " or ")), quote(text)));
}

}  // namespace

std::size_t read_values(const Game& game, const Terms& variables, std::string_view text, Values& values) {
  const std::vector<std::string> words = words_of(text);
  std::set<std::uint32_t> given;
  auto next = variables.begin();
  for (std::size_t at = 0; at < words.size(); ++at) {
    if (at + 1 < words.size() && words[at + 1] == "=") {
      next = std::ranges::find_if(variables, [&](const Term& variable) {
        const std::string& name = game.variables[variable->index].name;
        if (array_of(name).empty()) return as_word(name) == words[at];
        return name == words[at] || name.starts_with(words[at] + "[");
      });
      if (next == variables.end()) throw InputError(fmt::format("there is no {} here", quote(words[at])));
      ++at;
      continue;
    }
    if (next == variables.end()) throw InputError(fmt::format("{} is one value too many", quote(words[at])));
    values[(*next)->index] = read_value(game, *next, words[at]);
    if (!given.insert((*next)->index).second) {
      throw InputError(fmt::format("{} is given twice", quote(game.variables[(*next)->index].name)));
    }
    ++next;
  }
  return given.size();
}

std::string value_text(const Game& game, const Term& variable, const Number& value) {
  const auto& cases = game.variables[variable->index].cases;
  if (value >= 0 && value < cases.size()) return as_word(cases[value.get_num().get_ui()]);
  if (variable->sort == Sort::boolean) return value != 0 ? "true" : "false";
  return terms::to_text(value);
}

std::string values_text(const Game& game, const Terms& variables, const Values& values) {
  std::string text;
  std::string_view open_array;
  for (const Term& variable : variables) {
    const std::string_view name = game.variables[variable->index].name;
    const std::string_view array = array_of(name);
    if (array != open_array && !open_array.empty()) text += ']';
    if (!text.empty()) text += ", ";
    if (array.empty() || array != open_array) {
      text += array.empty() ? fmt::format("{} = ", as_word(name)) : fmt::format("{} = [", array);
    }
    text += value_text(game, variable, values[variable->index]);
    open_array = array;
  }
  return printable(open_array.empty() ? text : text + "]");
}

std::string formula_text(const Game& game, const Term& term, std::size_t most_nodes) {
  return Printer(game, most_nodes).write(term);
}

std::string set_text(const Game& game, const Term& set) {
  if (set->op == Op::negation && set->operands[0]->op == Op::disjunction) {
    return "  not (\n" + lines_of(game, set->operands[0], "    ") + "  )\n";
  }
  return lines_of(game, set, "  ");
}

}  // namespace haven::model
