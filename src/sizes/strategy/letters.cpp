#include "sizes/strategy/letters.hpp"

#include <map>

#include "model/notation.hpp"

namespace haven::sizes {

using terms::constant;
using terms::Term;

LetterConditions::LetterConditions(const Alphabet& alphabet, std::string_view index) : alphabet_(alphabet) {
  for (const Field& field : alphabet.fields())
    names_.state.push_back(add_variable(names_, {field.cell_name(index), field.cases}, field.is_truth ? terms::Sort::boolean : terms::Sort::integer));
  index_ = add_variable(names_, {std::string(index)}, terms::Sort::integer);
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
    for (std::uint32_t other = 0; other < digits; ++other) allows_these[other] = std::ranges::includes(rests[other], rests[digit]);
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
    const Term is_set = meaning.is_truth ? variable : equal(variable, (head ? constant(-1) : index_) + constant(meaning.low));
    return digits[1] ? is_set : !is_set;
  }
  const auto first = static_cast<std::size_t>(std::find(digits.begin(), digits.end(), true) - digits.begin());
  const auto end = static_cast<std::size_t>(std::find(digits.begin() + static_cast<std::ptrdiff_t>(first), digits.end(), false) - digits.begin());
  const auto value = [&](std::size_t digit) { return constant(meaning.low + static_cast<std::int64_t>(digit)); };
  if (meaning.cases.empty() && count > 1 && end - first == count)
    return (first == 0 ? Term() : at_most(value(first), variable)) & (end == digits.size() ? Term() : at_most(variable, value(end - 1)));
  const bool lists_members = 2 * count <= digits.size();
  terms::Terms listed;
  for (std::size_t digit = 0; digit < digits.size(); ++digit) {
    if (digits[digit] == lists_members) listed.push_back(lists_members ? equal(variable, value(digit)) : !equal(variable, value(digit)));
  }
  return lists_members ? any_of(listed) : all_of(listed);
}

}  // namespace haven::sizes
