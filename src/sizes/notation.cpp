#include "sizes/notation.hpp"

#include <algorithm>
#include <map>

#include <fmt/core.h>
#include "base/text.hpp"
#include "model/notation.hpp"

namespace haven::sizes {

using terms::constant;
using terms::Term;

namespace {

/// `index` is a number, or a name with perhaps `+ 1` or `- 1` after it.
std::string shifted(std::string_view index, std::int64_t by) {
  if (index == "0") return std::to_string(by);
  if (index.ends_with(" + 1") || index.ends_with(" - 1")) {
    by += index.ends_with(" + 1") ? 1 : -1;
    index.remove_suffix(4);
  }
  return by == 0 ? std::string(index) : fmt::format("{} {} {}", index, by < 0 ? '-' : '+', std::abs(by));
}

}  // namespace

LetterConditions::LetterConditions(const Alphabet& alphabet, std::string_view index) : alphabet_(alphabet) {
  for (const Field& field : alphabet.fields()) {
    model::Variable variable = {field.cell_name(index), field.cases};
    // An index is printed as if its values were cases: where it marks the head, this cell, or another.
    if (field.kind == Field::Kind::index) {
      variable.cases = {std::to_string(field.low - 1), shifted(index, field.low), "elsewhere"};
    }
    names_.state.push_back(add_variable(names_, std::move(variable),
                                        field.is_truth ? terms::Sort::boolean : terms::Sort::integer));
  }
}

std::string LetterConditions::text(const std::vector<Letter>& letters, bool is_operand) const {
  constexpr std::size_t most_nodes = 2000;
  const Term term = condition(letters, 0);
  const std::string written = formula_text(names_, term, most_nodes);
  return is_operand && term->op == terms::Op::disjunction ? "(" + written + ")" : written;
}

// Digits of this field that allow the same values of the later fields are taken together.
Term LetterConditions::condition(const std::vector<Letter>& letters, std::size_t field) const {
  if (letters.empty() || field == alphabet_.fields().size()) return terms::truth(!letters.empty());
  const bool head = letters.front() < alphabet_.heads();
  if (!alphabet_.fields()[field].is_in(head)) return condition(letters, field + 1);
  const std::uint32_t digits = alphabet_.fields()[field].digits;
  std::vector<std::vector<Letter>> rests(digits);
  for (const Letter letter : letters) {
    const std::uint32_t digit = alphabet_.digit(letter, field);
    rests[digit].push_back(letter - (digit * alphabet_.stride(field, head)));
  }
  terms::Terms cases;
  for (std::uint32_t digit = 0; digit < digits; ++digit) {
    if (std::ranges::find(rests, rests[digit]) - rests.begin() < digit) continue;
    // A digit that allows even more may be named too, which often makes the condition shorter.
    std::vector<bool> allows_these(digits);
    for (std::uint32_t other = 0; other < digits; ++other)
      allows_these[other] = std::ranges::includes(rests[other], rests[digit]);
    cases.push_back(has_digit_among(field, head, allows_these) & condition(rests[digit], field + 1));
  }
  return any_of(cases);
}

Term LetterConditions::has_digit_among(std::size_t field, bool head, const std::vector<bool>& digits) const {
  const Field& meaning = alphabet_.fields()[field];
  const Term& variable = names_.state[field];
  const auto count = static_cast<std::size_t>(std::count(digits.begin(), digits.end(), true));
  if (count == digits.size()) return {};
  if (meaning.is_truth || meaning.kind == Field::Kind::index) {
    const Term is_set = meaning.is_truth ? variable : equal(variable, constant(head ? 0 : 1));
    return digits[1] ? is_set : !is_set;
  }
  const auto first = static_cast<std::size_t>(std::ranges::find(digits, true) - digits.begin());
  const auto end = static_cast<std::size_t>(
      std::find(digits.begin() + static_cast<std::ptrdiff_t>(first), digits.end(), false) - digits.begin());
  const auto value = [&](std::size_t digit) {
    return constant(meaning.low + static_cast<std::int64_t>(digit));
  };
  if (meaning.cases.empty() && count > 1 && end - first == count) {
    return (first == 0 ? Term() : at_most(value(first), variable)) &
           (end == digits.size() ? Term() : at_most(variable, value(end - 1)));
  }
  const bool lists_members = 2 * count <= digits.size();
  terms::Terms listed;
  for (std::size_t digit = 0; digit < digits.size(); ++digit) {
    if (digits[digit] == lists_members)
      listed.push_back(lists_members ? equal(variable, value(digit)) : !equal(variable, value(digit)));
  }
  return lists_members ? any_of(listed) : all_of(listed);
}

std::string state_text(const Alphabet& alphabet, const Word& word) {
  std::vector<std::string> parts;
  for (std::size_t index = 0; index < alphabet.fields().size(); ++index) {
    const Field& field = alphabet.fields()[index];
    std::vector<std::string> values;
    for (std::size_t place = 0; place < word.size(); ++place) {
      if (!field.is_in(place == 0)) continue;
      const std::uint32_t digit = alphabet.digit(word[place], index);
      if (field.kind == Field::Kind::index) {
        if (digit == 1) values.push_back(std::to_string(field.low + static_cast<std::int64_t>(place) - 1));
      } else if (field.is_truth) {
        values.emplace_back(digit == 1 ? "true" : "false");
      } else {
        values.push_back(field.cases.empty() ? std::to_string(field.low + digit) : field.cases[digit]);
      }
    }
    parts.push_back(
        field.kind == Field::Kind::array
            ? fmt::format("{} = [{}]", field.suffix.empty() ? field.name : field.cell_name(""), join(values))
            : fmt::format("{} = {}", field.name, join(values)));
  }
  return join(parts);
}

std::string describe(const Alphabet& alphabet, const words::Ranking& ranking) {
  std::map<int, std::vector<Letter>> by_weight;
  for (Letter letter = alphabet.heads(); letter < alphabet.size(); ++letter) {
    if (ranking.weights[letter] > 0) by_weight[ranking.weights[letter]].push_back(letter);
  }
  const LetterConditions conditions(alphabet, "i");
  std::vector<std::string> parts;
  parts.reserve(by_weight.size());
  for (const auto& [weight, letters] : by_weight) {
    parts.push_back(by_weight.size() == 1 ? conditions.text(letters)
                                          : fmt::format("{} if {}", weight, conditions.text(letters)));
  }
  constexpr std::array flags = {"the number of cells where {}", "the first i where {}",
                                "the distance from the end of the first i where {}",
                                "the binary number, with cell 0 as its highest digit, that has a 1 where {}",
                                "the binary number, with cell 0 as its lowest digit, that has a 1 where {}"};
  constexpr std::array digits = {"the sum over the cells of: {}", "the first i with a weight: {}",
                                 "the distance from the end of the first i with a weight: {}",
                                 "the number, with cell 0 highest, that has the digits: {}",
                                 "the number, with cell 0 lowest, that has the digits: {}"};
  return fmt::format(
      fmt::runtime((by_weight.size() == 1 ? flags : digits).at(static_cast<std::size_t>(ranking.measure))),
      join(parts, "; "));
}

}  // namespace haven::sizes
