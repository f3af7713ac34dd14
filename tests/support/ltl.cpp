#include "support/ltl.hpp"

#include <array>

namespace haven::test {
namespace {

/// Whether `right` comes, with `left` until then; `otherwise` if `left` holds for ever.
bool comes(const std::vector<bool>& left, const std::vector<bool>& right, const Lasso& lasso,
           std::size_t place, bool otherwise) {
  for (std::size_t step = 0; step < lasso.letters.size(); ++step, place = lasso.after(place)) {
    if (right[place] || !left[place]) return right[place];
  }
  return otherwise;
}

std::vector<bool> values_on(const Ltl& formula, const Lasso& lasso) {
  const std::size_t size = lasso.letters.size();
  const std::vector<bool> yes(size, true);
  const std::vector<bool> first = formula.operands.empty() ? yes : values_on(formula.operands[0], lasso);
  const std::vector<bool> second = formula.operands.size() < 2 ? yes : values_on(formula.operands[1], lasso);
  std::vector<bool> not_first = first;
  std::vector<bool> not_second = second;
  not_first.flip();
  not_second.flip();
  const auto value_at = [&](std::size_t place) -> bool {
    switch (formula.op) {
      case Ltl::Op::atom: return ((lasso.letters[place] >> formula.number) & 1U) != 0;
      case Ltl::Op::negation: return !first[place];
      case Ltl::Op::next: return first[lasso.after(place)];
      case Ltl::Op::always: return !comes(yes, not_first, lasso, place, false);
      case Ltl::Op::eventually: return comes(yes, first, lasso, place, false);
      case Ltl::Op::conjunction: return first[place] && second[place];
      case Ltl::Op::disjunction: return first[place] || second[place];
      case Ltl::Op::equivalence: return first[place] == second[place];
      case Ltl::Op::until: return comes(first, second, lasso, place, false);
      case Ltl::Op::weak_until: return comes(first, second, lasso, place, true);
      case Ltl::Op::release: return !comes(not_first, not_second, lasso, place, false);
      case Ltl::Op::within: break;
    }
    for (unsigned step = 0; step < formula.number && !first[place]; ++step) place = lasso.after(place);
    return first[place];
  };
  std::vector<bool> values(size);
  for (std::size_t place = 0; place < size; ++place) values[place] = value_at(place);
  return values;
}

}  // namespace

Ltl random_ltl(Random& random, unsigned atoms, unsigned size) {
  if (size <= 1) return {Ltl::Op::atom, random.below(atoms)};
  Ltl formula = {static_cast<Ltl::Op>(1 + random.below(size == 2 ? 5 : 11)), random.below(4)};
  const unsigned first = formula.op <= Ltl::Op::within ? size - 1 : 1 + random.below(size - 2);
  formula.operands.push_back(random_ltl(random, atoms, first));
  if (formula.op > Ltl::Op::within) formula.operands.push_back(random_ltl(random, atoms, size - 1 - first));
  return formula;
}

Lasso random_lasso(Random& random, unsigned atoms) {
  Lasso lasso = {{}, random.below(5)};
  for (std::size_t count = lasso.loop + 1 + random.below(5); count > 0; --count)
    lasso.letters.push_back(random.below(std::size_t{1} << atoms));
  return lasso;
}

bool holds_on(const Ltl& formula, const Lasso& lasso) { return values_on(formula, lasso)[0]; }

std::string issy_text(const Ltl& formula, const std::vector<std::string>& atoms) {
  constexpr std::array signs = {"", "!", "X", "G", "F", "", "&&", "||", "<->", "U", "W", "R"};
  if (formula.op == Ltl::Op::atom) return atoms[formula.number];
  const std::string sign = signs.at(static_cast<std::size_t>(formula.op));
  const std::string first = issy_text(formula.operands[0], atoms);
  if (formula.op > Ltl::Op::within)
    return "(" + first + " " + sign + " " + issy_text(formula.operands[1], atoms) + ")";
  if (formula.op != Ltl::Op::within) return "(" + sign + " " + first + ")";
  std::string text;
  for (unsigned step = 0; step < formula.number; ++step) text += "(" + first + " || X ";
  return text + first + std::string(formula.number, ')');
}

}  // namespace haven::test
