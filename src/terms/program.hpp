// Terms compiled to straight-line code, for evaluating them at millions of points. Registers start with the
// variables; then come constants and one register for each distinct subterm.
#pragma once

#include <cstdint>
#include <vector>

#include "terms/numbers.hpp"
#include "terms/rewrite.hpp"

namespace haven::terms {

/// Whether a Program on machine integers can take this term.
bool fits_machine_integers(const Term& term);

/// `Value` is std::int64_t or Number.
template <class Value>
class Program {
 public:
  using Register = std::uint32_t;

  /// A run of instructions, and where its results are left.
  struct Routine {
    std::size_t begin = 0;
    std::size_t end = 0;
    std::vector<Register> results;
  };

  explicit Program(std::size_t variables) : registers_(variables) {}

  Routine compile(const Terms& outputs);

  /// False if a machine integer overflowed; the results are then void.
  bool run(const Routine& routine);

  Value& operator[](std::size_t index) { return registers_[index]; }

 private:
  enum class Code : std::uint8_t { multiply_add, quotient, at_most, below, equal, both, either, choose };
  struct Instruction {
    Code code;
    Register result;
    Register first;
    Register second;
    Register third;
  };

  Register emit(Code code, Register first, Register second, Register third = 0);
  Register number(const Number& value);
  Register translate(const Term& term, const TermMap<Register>& places);

  std::vector<Value> registers_;
  std::vector<Instruction> instructions_;
  TermMap<Register> constants_;
};

extern template class Program<std::int64_t>;
extern template class Program<Number>;

}  // namespace haven::terms
