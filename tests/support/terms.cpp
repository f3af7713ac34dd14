#include "support/terms.hpp"

#include "terms/program.hpp"

namespace haven::test {

using terms::Number;
using terms::Term;

Term random_comparison(Random& random, const terms::Terms& variables, int depth) {
  const Term left = random_number(random, variables, depth, false);
  const Term right = random_number(random, variables, depth, false);
  return std::array{at_most(left, right), below(left, right), equal(left, right)}.at(random.below(3));
}

Term random_number(Random& random, const terms::Terms& variables, int depth, bool is_whole) {
  const Number small = Number(static_cast<int>(random.below(15)) - 7) / (is_whole ? 1 : 1 + random.below(3));
  const Number divisor = Number(1 + random.below(9)) * (random.percent(30) ? -1 : 1);
  const auto operand = [&](bool whole) { return random_number(random, variables, depth - 1, whole); };
  switch (random.below(depth == 0 ? 3 : 8)) {
    case 0: return terms::constant(small);
    case 1:
    case 2: return variables[random.below(variables.size())];
    case 3: return quotient(operand(true), divisor);
    case 4: return remainder(operand(true), divisor);
    case 5:
      return choose(random_comparison(random, variables, depth - 1), operand(is_whole), operand(is_whole));
    default: return (small * operand(is_whole)) + operand(is_whole);
  }
}

Term random_integer(Random& random, const terms::Terms& variables, int depth) {
  while (true) {
    Term term = random_number(random, variables, depth, true);
    if (terms::fits_machine_integers(term)) return term;
  }
}

Term random_integer_comparison(Random& random, const terms::Terms& variables, int depth) {
  const Term left = random_integer(random, variables, depth);
  const Term right = random_integer(random, variables, depth);
  return std::array{at_most(left, right), below(left, right), equal(left, right)}.at(random.below(3));
}

}  // namespace haven::test
