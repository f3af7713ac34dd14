// Formulas of LTL as they are written, and their values on lassos, straight from the definitions.
#pragma once

#include "support/test.hpp"

namespace haven::test {

struct Ltl {
  enum class Op : std::uint8_t {
    atom,
    negation,
    next,
    always,
    eventually,
    within,
    conjunction,
    disjunction,
    equivalence,
    until,
    weak_until,
    release,
  };

  Op op = Op::atom;
  /// The atom's index, or the deadline.
  unsigned number = 0;
  std::vector<Ltl> operands = {};
};

Ltl random_ltl(Random& random, unsigned atoms, unsigned size);

/// The letters from `loop` on repeat for ever. A letter has a bit for each atom.
struct Lasso {
  std::vector<unsigned> letters;
  std::size_t loop = 0;

  [[nodiscard]] std::size_t after(std::size_t place) const {
    return place + 1 < letters.size() ? place + 1 : loop;
  }
};

Lasso random_lasso(Random& random, unsigned atoms);
bool holds_on(const Ltl& formula, const Lasso& lasso);

/// In Issy's syntax, with these texts for the atoms.
std::string issy_text(const Ltl& formula, const std::vector<std::string>& atoms);

}  // namespace haven::test
