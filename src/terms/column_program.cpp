#include "terms/column_program.hpp"

#include <algorithm>
#include <numeric>

namespace haven::terms {
namespace {

/// No instruction writes to a register that it reads, and saying so spares each loop a test for overlap.
template <class Compute>
void fill_rows(std::uint32_t* __restrict result, std::size_t rows, Compute compute) {
  for (std::size_t row = 0; row < rows; ++row) result[row] = static_cast<std::uint32_t>(compute(row));
}

/// Doubles divide 32-bit integers exactly enough, and unlike integers they do so in vector registers.
std::int32_t floor_of_ratio(std::int32_t dividend, std::int32_t divisor) {
  const auto towards_zero = static_cast<std::int32_t>(static_cast<double>(dividend) / divisor);
  return towards_zero - (towards_zero * divisor > dividend ? 1 : 0);
}

}  // namespace

std::size_t ColumnProgram::Instruction::arity() const {
  if (code <= Code::field) return 0;
  if (code <= Code::within) return 1;
  return code == Code::choose ? 3 : 2;
}

void ColumnProgram::run(std::span<const Column> words, std::size_t rows) {
  for (const Instruction& instruction : instructions_) {
    const std::uint32_t* a = columns_[instruction.operands[0]].data();
    const std::uint32_t* b = columns_[instruction.operands[1]].data();
    const std::uint32_t* c = columns_[instruction.operands[2]].data();
    const auto first = static_cast<std::uint32_t>(instruction.first);
    const auto fill = [&](auto compute) { fill_rows(columns_[instruction.result].data(), rows, compute); };
    switch (instruction.code) {
      case Code::constant: fill([=](std::size_t) { return first; }); break;
      case Code::field: {
        const BitField& field = fields_[first];
        fill([word = words[field.word].data(), shift = field.shift, mask = field.mask(),
              low = static_cast<std::uint32_t>(field.range.low)](std::size_t row) {
          return ((word[row] >> shift) & mask) + low;
        });
        break;
      }
      case Code::look_up:
        look_up(tables_[first], columns_[instruction.operands[0]], columns_[instruction.result], rows);
        break;
      case Code::offset: fill([=](std::size_t row) { return a[row] + first; }); break;
      case Code::scale: fill([=](std::size_t row) { return a[row] * first; }); break;
      case Code::quotient:
        fill([a, divisor = instruction.first](std::size_t row) {
          return floor_of_ratio(static_cast<std::int32_t>(a[row]), divisor);
        });
        break;
      case Code::within: {
        const std::uint32_t width = static_cast<std::uint32_t>(instruction.second) - first;
        fill([=](std::size_t row) { return a[row] - first <= width; });
        break;
      }
      case Code::add: fill([=](std::size_t row) { return a[row] + b[row]; }); break;
      case Code::subtract: fill([=](std::size_t row) { return a[row] - b[row]; }); break;
      case Code::both: fill([=](std::size_t row) { return a[row] & b[row]; }); break;
      case Code::either: fill([=](std::size_t row) { return a[row] | b[row]; }); break;
      case Code::choose:
        fill([=](std::size_t row) { return c[row] ^ ((b[row] ^ c[row]) & (0U - a[row])); });
        break;
    }
  }
}

// A block may hold indices at which a variable is past its range. Their entries are wrong, and never read.
void ColumnProgram::look_up(Table& table, const Column& indices, Column& values, std::size_t rows) {
  constexpr std::uint32_t block_size = 64;
  if (table.blocks.empty()) table.blocks.resize(1 + ((std::size_t{1} << table.bits) / block_size));
  for (std::size_t row = 0; row < rows; ++row) {
    const std::uint32_t within_block = indices[row] % block_size;
    std::uint32_t& block = table.blocks[indices[row] / block_size];
    if (block == 0) {
      Column wanted = {};
      std::iota(wanted.begin(), wanted.begin() + block_size, indices[row] - within_block);
      table.program.run({&wanted, 1}, block_size);
      block = static_cast<std::uint32_t>(1 + table.values.size());
      const Column& entries = table.program.result(0);
      table.values.insert(table.values.end(), entries.begin(), entries.begin() + block_size);
    }
    values[row] = table.values[block - 1 + within_block];
  }
}

Range ColumnProgram::range_of(const Instruction& instruction, std::span<const Range> registers) const {
  const std::int64_t first = instruction.first;
  const auto operand = [&](std::size_t index) { return registers[instruction.operands.at(index)]; };
  switch (instruction.code) {
    case Code::constant: return {first, first};
    case Code::field: return fields_[static_cast<std::size_t>(first)].range;
    case Code::look_up: return tables_[static_cast<std::size_t>(first)].program.range(0);
    case Code::offset: return {operand(0).low + first, operand(0).high + first};
    case Code::scale:
      return first < 0 ? Range{operand(0).high * first, operand(0).low * first}
                       : Range{operand(0).low * first, operand(0).high * first};
    case Code::quotient:
      return {floor_of_ratio(static_cast<std::int32_t>(operand(0).low), instruction.first),
              floor_of_ratio(static_cast<std::int32_t>(operand(0).high), instruction.first)};
    case Code::within:
      return {first <= operand(0).low && operand(0).high <= instruction.second ? 1 : 0,
              first <= operand(0).high && operand(0).low <= instruction.second ? 1 : 0};
    case Code::add: return {operand(0).low + operand(1).low, operand(0).high + operand(1).high};
    case Code::subtract: return {operand(0).low - operand(1).high, operand(0).high - operand(1).low};
    case Code::both: return {operand(0).low & operand(1).low, operand(0).high & operand(1).high};
    case Code::either: return {operand(0).low | operand(1).low, operand(0).high | operand(1).high};
    case Code::choose: break;
  }
  if (operand(0).low == operand(0).high) return operand(operand(0).low == 1 ? 1 : 2);
  return {std::min(operand(1).low, operand(2).low), std::max(operand(1).high, operand(2).high)};
}

Range ColumnProgram::range_between(std::span<const std::uint32_t> lowest,
                                   std::span<const std::uint32_t> highest) {
  for (const Instruction& instruction : instructions_) {
    Range range = range_of(instruction, ranges_);
    if (instruction.code == Code::field) {
      const BitField& field = fields_[static_cast<std::size_t>(instruction.first)];
      range = {range.low + field.read(lowest), range.low + field.read(highest)};
    }
    ranges_[instruction.result] = range;
  }
  return ranges_[outputs_[0]];
}

}  // namespace haven::terms
