// Integer terms compiled to straight-line code that runs on many points at once.
//
// A point is a row of 32-bit words with the variables packed in bit fields, and a register is a column with
// one value for each row. Each instruction is then a short loop that the compiler turns into vector code, and
// the cost of decoding it is shared by all rows. Nothing is tested for overflow: a program exists only if
// interval arithmetic on the variables' ranges shows that every value fits 32 bits.
//
// A large subterm that reads few bits, such as the walls of a maze, becomes a table that is indexed by those
// bits and filled on demand.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "terms/term.hpp"

namespace haven::terms {

/// Both ends are included.
struct Range {
  std::int64_t low = 0;
  std::int64_t high = 0;
};

/// Where a row holds a variable, as its distance from `range.low`.
struct BitField {
  Range range;
  std::uint32_t word = 0;
  std::uint32_t shift = 0;
  std::uint32_t bits = 0;

  [[nodiscard]] std::uint32_t mask() const {
    return static_cast<std::uint32_t>((std::uint64_t{1} << bits) - 1);
  }
  [[nodiscard]] std::uint32_t read(std::span<const std::uint32_t> row) const {
    return (row[word] >> shift) & mask();
  }
};

/// By variable index.
using RowLayout = std::vector<std::optional<BitField>>;

class ColumnProgram {
 public:
  static constexpr std::size_t max_rows = 256;
  /// Negative values are in two's complement, and a truth value is 0 or 1.
  using Column = std::array<std::uint32_t, max_rows>;

  enum class Tables : std::uint8_t { none, where_useful };

  /// Nothing if a value might not be an integer of 32 bits, or if a variable has no field.
  static std::optional<ColumnProgram> compile(const Terms& outputs, const RowLayout& layout,
                                              Tables tables = Tables::where_useful);

  /// `words` has a column for each word of a row. Every variable must be in its range.
  void run(std::span<const Column> words, std::size_t rows);
  [[nodiscard]] const Column& result(std::size_t output) const { return columns_[outputs_[output]]; }

  /// Holds every value that the output can take.
  [[nodiscard]] Range range(std::size_t output) const { return output_ranges_[output]; }
  /// Holds every value of the first output while each variable is between its values in the two rows.
  Range range_between(std::span<const std::uint32_t> lowest, std::span<const std::uint32_t> highest);

  /// The number of instructions.
  [[nodiscard]] std::size_t size() const { return instructions_.size(); }

 private:
  class Compiler;
  struct Table;
  using Register = std::uint32_t;

  enum class Code : std::uint8_t {
    constant,  ///< `first`
    field,     ///< The variable in `fields_[first]`
    look_up,   ///< `tables_[first]` at a
    offset,    ///< a + `first`
    scale,     ///< a * `first`
    quotient,  ///< a / `first`, rounded down
    within,    ///< `first` <= a <= `second`
    add,
    subtract,
    both,
    either,
    choose,  ///< If a then b else c
  };

  struct Instruction {
    Code code = Code::constant;
    /// a, b and c, as far as the code has them.
    std::array<Register, 3> operands = {};
    std::int32_t first = 0;
    std::int32_t second = 0;
    Register result = 0;

    [[nodiscard]] std::size_t arity() const;
  };

  ColumnProgram() = default;

  /// Interval arithmetic for one instruction, given the ranges of the registers.
  [[nodiscard]] Range range_of(const Instruction& instruction, std::span<const Range> registers) const;
  static void look_up(Table& table, const Column& indices, Column& values, std::size_t rows);

  std::vector<Instruction> instructions_;
  std::vector<BitField> fields_;
  std::vector<Table> tables_;
  std::vector<Register> outputs_;
  std::vector<Range> output_ranges_;
  /// Both by register.
  std::vector<Column> columns_;
  std::vector<Range> ranges_;
};

struct ColumnProgram::Table {
  /// Computes an entry from a row whose only word is the index.
  ColumnProgram program;
  std::uint32_t bits = 0;
  /// For each block of entries, one more than where it starts in `values`; 0 until it is needed.
  std::vector<std::uint32_t> blocks = {};
  std::vector<std::uint32_t> values = {};
};

}  // namespace haven::terms
