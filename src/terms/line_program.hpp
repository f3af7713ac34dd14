// Terms compiled for a search along one variable. While that variable moves in equal steps, each subterm is a
// linear function of the number of steps, up to a step that is easy to tell. So a search for the nearest
// point at which a formula holds can jump from one such step to the next, and redo only the subterms that
// expired.
//
// All values are integers. A real one is kept times a unit, and times a denominator that is known in advance.
#pragma once

#include <optional>

#include "terms/rewrite.hpp"

namespace haven::terms {

/// An automaton on columns of binary digits, the lowest first, to which columns of zeros at the end make no
/// difference. A state's row says whether it accepts, and has the next state for each column, or -1.
struct DigitTable {
  std::size_t columns = 1;
  std::vector<std::int64_t> rows;

  [[nodiscard]] bool accepts(std::int64_t state) const { return rows[row(state)] != 0; }
  [[nodiscard]] std::int64_t next(std::int64_t state, std::size_t column) const {
    return rows[row(state) + 1 + column];
  }
  [[nodiscard]] std::size_t row(std::int64_t state) const {
    return static_cast<std::size_t>(state) * (columns + 1);
  }
};

/// A truth variable that stands for: the numbers are natural, and the table accepts them from `start`.
struct DigitTest {
  Term flag;
  std::int64_t start = 0;
  Terms numbers;
};

class LineProgram {
 public:
  /// The C header has these by number.
  enum class Code : std::uint8_t {
    sum,      ///< `number` plus the weighted operands.
    at_most,  ///< These two compare such a sum with zero.
    equal,
    conjunction,
    disjunction,
    negation,
    choice,
    quotient,  ///< By `number`.
    digits,    ///< A DigitTest that starts at `number`.
    lift,      ///< Times the unit, where that is not known in advance.
    input,
  };
  using Index = std::uint32_t;
  struct Instruction {
    Code code = Code::input;
    std::vector<Index> operands = {};
    std::vector<mpz_class> weights = {};
    mpz_class number = 0;
  };

  /// The first instructions are the inputs. Without a `unit`, each evaluation may have its own.
  LineProgram(const Terms& inputs, std::optional<mpz_class> unit, DigitTable table);

  void define(const DigitTest& test);
  /// Gives the value of `term` in the form of an input of this sort. It must have such a value wherever the
  /// inputs have, as `denominator_of` can make sure.
  Index add(const Term& term, Sort sort = Sort::boolean);
  [[nodiscard]] Index input(const Term& variable) const { return inputs_.at(variable); }

  [[nodiscard]] std::size_t inputs() const { return input_count_; }
  [[nodiscard]] const std::vector<Instruction>& instructions() const { return instructions_; }
  [[nodiscard]] const DigitTable& table() const { return table_; }

 private:
  struct Place {
    Index index = 0;
    mpz_class denominator = 1;
  };

  const Place& place(const Term& term);
  Place compile(const Term& term);
  Place linear(Code code, const Terms& operands, std::vector<Number> weights, Number constant, bool is_real);
  Index compare(const Term& comparison);
  Index emit(Instruction instruction);
  Index lifted(const Term& integer);

  std::size_t input_count_;
  std::optional<mpz_class> unit_;
  DigitTable table_;
  std::vector<Instruction> instructions_;
  TermMap<Index> inputs_;
  TermMap<Place> places_;
  TermMap<Index> lifts_;
};

/// A factor that makes the term a multiple of any unit fraction of which its variables are multiples.
mpz_class denominator_of(const Term& term);

}  // namespace haven::terms
