// From terms to a ColumnProgram. Each value is first given a register of its own, and its range. Registers
// are then shared between values that are not needed at the same time, which keeps the columns in the cache.
#include <algorithm>
#include <limits>
#include <map>
#include <ranges>
#include <tuple>

#include "terms/column_program.hpp"
#include "terms/numbers.hpp"
#include "terms/rewrite.hpp"

namespace haven::terms {
namespace {

constexpr std::int32_t lowest_value = std::numeric_limits<std::int32_t>::min();
constexpr std::int32_t highest_value = std::numeric_limits<std::int32_t>::max();

constexpr std::uint32_t max_table_bits = 20;
/// Each table has a program of its own, so terms that they share are compiled again for each.
constexpr std::size_t max_tables = 128;
/// A table of up to this many bits stays in the cache, and is worth its index from about so many nodes on.
constexpr std::uint32_t cached_table_bits = 14;
constexpr std::size_t nodes_for_cached_table = 40;
constexpr std::size_t nodes_for_large_table = 160;

}  // namespace

class ColumnProgram::Compiler {
 public:
  /// Makes tables of up to `table_bits` bits, and counts them in `tables_made`.
  Compiler(const RowLayout& layout, std::uint32_t table_bits, std::size_t& tables_made)
      : layout_(layout), table_bits_(table_bits), tables_made_(tables_made) {}

  std::optional<ColumnProgram> compile(const Terms& outputs) && {
    for (const Term& output : outputs) {
      program_.outputs_.push_back(translate(output));
      program_.output_ranges_.push_back(ranges_[program_.outputs_.back()]);
    }
    if (!fits_) return std::nullopt;
    share_registers();
    return std::move(program_);
  }

 private:
  /// What decides whether a term gets a table.
  struct Footprint {
    /// Indices in ascending order. They are dropped, as `bits` stays, once that is too many for any table.
    std::vector<std::uint32_t> variables;
    std::uint32_t bits = 0;
    /// As a tree, and counted no further than matters.
    std::size_t nodes = 0;
  };

  Register translate(const Term& term) {
    if (const auto known = registers_.find(term); known != registers_.end()) return known->second;
    const Register result = deserves_table(term) ? tabulate(term) : compute(term);
    registers_.emplace(term, result);
    return result;
  }

  Register compute(const Term& term) {
    if (term->sort == Sort::real) return refuse();
    const auto operand = [&](std::size_t index) { return translate(term->operands[index]); };
    switch (term->op) {
      case Op::variable: return read_variable(term->index);
      case Op::negation: return emit({Code::within, {operand(0)}, 0, 0});
      case Op::conjunction:
      case Op::disjunction: return connect(term);
      case Op::choice: return emit({Code::choose, {operand(0), operand(1), operand(2)}});
      case Op::sum: return offset(weighted_sum(term, 1), small(term->number));
      case Op::quotient: return emit({Code::quotient, {operand(0)}, small(term->number)});
      case Op::remainder: {
        const std::int32_t divisor = small(term->number);
        const Register whole = scale(emit({Code::quotient, {operand(0)}, divisor}), divisor);
        const Register rest = emit({Code::subtract, {operand(0), whole}});
        ranges_[rest] = {std::max<std::int64_t>(ranges_[rest].low, 0),
                         std::min<std::int64_t>(ranges_[rest].high, divisor - 1)};
        return rest;
      }
      case Op::below: return refuse();  // Only reals are compared strictly.
      case Op::at_most:
      case Op::equal: break;
    }
    // With a positive first weight, both bounds on a sum share it.
    const int sign = sgn(term->weights[0]);
    const std::int32_t bound = sign * small(term->number);
    const bool is_equation = term->op == Op::equal;
    return emit({Code::within,
                 {weighted_sum(term, sign)},
                 is_equation || sign < 0 ? bound : lowest_value,
                 is_equation || sign > 0 ? bound : highest_value});
  }

  Register read_variable(std::uint32_t index) {
    if (const auto known = variables_.find(index); known != variables_.end()) return known->second;
    const std::optional<BitField>& field = layout_[index];
    if (!field) return refuse();
    program_.fields_.push_back(*field);
    return variables_[index] =
               emit({Code::field, {}, static_cast<std::int32_t>(program_.fields_.size() - 1)});
  }

  Register weighted_sum(const Term& term, int sign) {
    std::optional<Register> total;
    for (std::size_t i = 0; i < term->operands.size(); ++i) {
      const std::int32_t weight = sign * small(term->weights[i]);
      const Register part = translate(term->operands[i]);
      total = !total
                  ? scale(part, weight)
                  : emit({weight < 0 ? Code::subtract : Code::add, {*total, scale(part, std::abs(weight))}});
    }
    return total ? *total : emit({Code::constant});
  }

  Register connect(const Term& junction) {
    const bool is_all = junction->op == Op::conjunction;
    std::optional<Register> result;
    for (const Term& part : regroup(junction)) {
      const Register next = translate(part);
      if (ranges_[next].low == ranges_[next].high && (ranges_[next].low == 1) == is_all) continue;
      result = result ? emit({is_all ? Code::both : Code::either, {*result, next}}) : next;
    }
    return result ? *result : emit({Code::constant, {}, is_all ? 1 : 0});
  }

  /// The operands, with those that read the same variables joined if they deserve a table together.
  Terms regroup(const Term& junction) {
    if (table_bits_ == 0 || footprint(junction).nodes < nodes_for_cached_table) return junction->operands;
    std::map<std::vector<std::uint32_t>, Terms> groups;
    for (const Term& operand : junction->operands) groups[footprint(operand).variables].push_back(operand);
    if (groups.size() == 1) return junction->operands;
    Terms parts;
    for (const Terms& group : std::views::values(groups)) {
      const Term joined = junction->op == Op::conjunction ? all_of(group) : any_of(group);
      if (deserves_table(joined)) {
        parts.push_back(joined);
      } else {
        parts.insert(parts.end(), group.begin(), group.end());
      }
    }
    return parts;
  }

  const Footprint& footprint(const Term& term) {
    if (const auto known = footprints_.find(term); known != footprints_.end()) return known->second;
    Footprint result;
    if (term->op == Op::variable) result.variables = {term->index};
    for (const Term& operand : term->operands) {
      const Footprint& part = footprint(operand);
      result.variables.insert(result.variables.end(), part.variables.begin(), part.variables.end());
      result.bits = std::max(result.bits, part.bits);
      result.nodes = std::min(result.nodes + part.nodes + 1, nodes_for_large_table);
    }
    std::ranges::sort(result.variables);
    result.variables.erase(std::ranges::unique(result.variables).begin(), result.variables.end());
    std::uint32_t bits = 0;
    for (const std::uint32_t index : result.variables)
      bits += std::max(1U, layout_[index].value_or(BitField()).bits);
    result.bits = std::max(result.bits, bits);
    if (result.bits > max_table_bits) result.variables.clear();
    return footprints_.emplace(term, std::move(result)).first->second;
  }

  bool deserves_table(const Term& term) {
    if (table_bits_ == 0 || tables_made_ >= max_tables) return false;
    const Footprint& size = footprint(term);
    return size.bits <= table_bits_ &&
           size.nodes >= (size.bits <= cached_table_bits ? nodes_for_cached_table : nodes_for_large_table);
  }

  Register tabulate(const Term& term) {
    ++tables_made_;
    RowLayout index_layout(layout_.size());
    Register index = emit({Code::constant});
    std::uint32_t bits = 0;
    for (const std::uint32_t variable : footprint(term).variables) {
      const std::optional<BitField>& field = layout_[variable];
      if (!field) return refuse();
      index_layout[variable] = BitField{field->range, 0, bits, field->bits};
      const Register distance =
          offset(read_variable(variable), small(Number(static_cast<long>(-field->range.low))));
      index = bits == 0 ? distance : emit({Code::add, {index, scale(distance, 1 << bits)}});
      bits += field->bits;
    }
    // The table's own program may use smaller tables.
    auto entries = Compiler(index_layout, std::max(bits, 1U) - 1, tables_made_).compile({term});
    if (!entries) return refuse();
    program_.tables_.push_back({std::move(*entries), bits});
    return emit({Code::look_up, {index}, static_cast<std::int32_t>(program_.tables_.size() - 1)});
  }

  Register offset(Register value, std::int32_t by) {
    return by == 0 ? value : emit({Code::offset, {value}, by});
  }
  Register scale(Register value, std::int32_t by) {
    return by == 1 ? value : emit({Code::scale, {value}, by});
  }

  /// The result can be negated.
  std::int32_t small(const Number& number) {
    const auto integer = to_int64(number);
    if (integer && *integer > lowest_value && *integer <= highest_value)
      return static_cast<std::int32_t>(*integer);
    fits_ = false;
    return 1;
  }

  Register refuse() {
    fits_ = false;
    return emit({Code::constant});
  }

  Register emit(Instruction instruction) {
    Range range = program_.range_of(instruction, ranges_);
    if (range.low < lowest_value || range.high > highest_value) {
      fits_ = false;
      range = {};
    }
    if (range.low == range.high) instruction = {Code::constant, {}, static_cast<std::int32_t>(range.low)};
    instruction.result = static_cast<Register>(code_.size());
    const auto [entry, is_new] = emitted_.try_emplace(
        {instruction.code, instruction.operands, instruction.first, instruction.second}, instruction.result);
    if (is_new) {
      code_.push_back(instruction);
      ranges_.push_back(range);
    }
    return entry->second;
  }

  /// Also drops the instructions whose values no output needs.
  void share_registers() {
    constexpr std::size_t unused = 0;
    std::vector<std::size_t> last_use(code_.size(), unused);
    for (const Register output : program_.outputs_) last_use[output] = code_.size();
    for (std::size_t at = code_.size(); at-- > 0;) {
      if (last_use[at] == unused) continue;
      for (const Register operand : std::span(code_[at].operands).first(code_[at].arity())) {
        last_use[operand] = std::max(last_use[operand], at);
      }
    }
    std::vector<Register> spare;
    Register count = 0;
    for (std::size_t at = 0; at < code_.size(); ++at) {
      if (last_use[at] == unused) continue;
      if (spare.empty()) spare.push_back(count++);
      code_[at].result = spare.back();
      spare.pop_back();
      Instruction& instruction = program_.instructions_.emplace_back(code_[at]);
      for (Register& operand : std::span(instruction.operands).first(instruction.arity())) {
        if (last_use[operand] == at) {
          spare.push_back(code_[operand].result);
          last_use[operand] = unused;
        }
        operand = code_[operand].result;
      }
    }
    for (Register& output : program_.outputs_) output = code_[output].result;
    program_.columns_.resize(count);
    program_.ranges_.resize(count);
  }

  const RowLayout& layout_;
  std::uint32_t table_bits_;
  std::size_t& tables_made_;
  ColumnProgram program_;
  bool fits_ = true;
  /// Until registers are shared, a register is the place of its instruction in these two.
  std::vector<Instruction> code_;
  std::vector<Range> ranges_;
  std::map<std::tuple<Code, std::array<Register, 3>, std::int32_t, std::int32_t>, Register> emitted_;
  std::map<std::uint32_t, Register> variables_;
  TermMap<Register> registers_;
  TermMap<Footprint> footprints_;
};

std::optional<ColumnProgram> ColumnProgram::compile(const Terms& outputs, const RowLayout& layout,
                                                    Tables tables) {
  std::size_t tables_made = 0;
  return Compiler(layout, tables == Tables::none ? 0 : max_table_bits, tables_made).compile(outputs);
}

}  // namespace haven::terms
