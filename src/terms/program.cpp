#include "terms/program.hpp"

#include <algorithm>
#include <limits>
#include <unordered_set>

namespace haven::terms {
namespace {

bool multiply_add(std::int64_t factor, std::int64_t value, std::int64_t addend, std::int64_t& result) {
  std::int64_t product = 0;
  return !__builtin_mul_overflow(factor, value, &product) &&
         !__builtin_add_overflow(product, addend, &result);
}

bool multiply_add(const Number& factor, const Number& value, const Number& addend, Number& result) {
  result = factor * value;
  result += addend;
  return true;
}

std::int64_t divide_down(std::int64_t dividend, std::int64_t divisor) {
  return (dividend / divisor) - (dividend % divisor < 0 ? 1 : 0);
}

Number divide_down(const Number& dividend, const Number& divisor) { return floor(dividend / divisor); }

/// Its negation must fit too.
bool fits_machine_integer(const Number& number) {
  return is_whole(number) &&
         mpz_sizeinbase(number.get_num_mpz_t(), 2) <= std::numeric_limits<std::int64_t>::digits;
}

bool all_nodes_fit(const Term& term, std::unordered_set<const Node*>& seen) {
  // Most nodes of a wide model are variables and bounds on them, which are quicker to test than to remember.
  const bool is_tiny = term->depth <= 1 && term->operands.size() <= 1;
  if (!is_tiny && !seen.insert(&*term).second) return true;
  return term->sort != Sort::real && fits_machine_integer(term->number) &&
         std::ranges::all_of(term->weights, fits_machine_integer) &&
         std::ranges::all_of(term->operands,
                             [&](const Term& operand) { return all_nodes_fit(operand, seen); });
}

}  // namespace

bool fits_machine_integers(const Term& term) {
  std::unordered_set<const Node*> seen;
  return all_nodes_fit(term, seen);
}

template <class Value>
auto Program<Value>::compile(const Terms& outputs) -> Routine {
  Routine routine = {instructions_.size(), 0, {}};
  TermMap<Register> places;
  for (const Term& output : outputs) {
    if (output->op == Op::variable) {  // As are most results of a move.
      routine.results.push_back(output->index);
      continue;
    }
    for_each_node(output, [&](const Term& node) {
      if (!places.contains(node)) places.emplace(node, translate(node, places));
    });
    routine.results.push_back(places.at(output));
  }
  routine.end = instructions_.size();
  return routine;
}

template <class Value>
auto Program<Value>::translate(const Term& term, const TermMap<Register>& places) -> Register {
  const auto operand = [&](std::size_t index) { return places.at(term->operands[index]); };
  const std::size_t count = term->operands.size();
  switch (term->op) {
    case Op::variable: return term->index;
    case Op::negation: return emit(Code::equal, operand(0), number(0));
    case Op::choice: return emit(Code::choose, operand(0), operand(1), operand(2));
    case Op::quotient: return emit(Code::quotient, operand(0), number(term->number));
    case Op::remainder:
      return emit(Code::multiply_add, number(-term->number),
                  emit(Code::quotient, operand(0), number(term->number)), operand(0));
    case Op::conjunction:
    case Op::disjunction: {
      Register result = count == 0 ? number(is_true(term) ? 1 : 0) : operand(0);
      for (std::size_t i = 1; i < count; ++i) {
        result = emit(term->op == Op::conjunction ? Code::both : Code::either, result, operand(i));
      }
      return result;
    }
    default: break;
  }
  const bool starts_plain = is_comparison(term) && term->weights[0] == 1;
  Register total = starts_plain ? operand(0) : number(is_comparison(term) ? 0 : term->number);
  for (std::size_t i = starts_plain ? 1 : 0; i < count; ++i) {
    total = emit(Code::multiply_add, number(term->weights[i]), operand(i), total);
  }
  if (term->op == Op::sum) return total;
  if (term->op == Op::equal) return emit(Code::equal, total, number(term->number));
  return emit(term->op == Op::below ? Code::below : Code::at_most, total, number(term->number));
}

template <class Value>
auto Program<Value>::emit(Code code, Register first, Register second, Register third) -> Register {
  instructions_.push_back({code, static_cast<Register>(registers_.size()), first, second, third});
  registers_.emplace_back();
  return instructions_.back().result;
}

template <class Value>
auto Program<Value>::number(const Number& value) -> Register {
  const auto [entry, is_new] = constants_.try_emplace(constant(value), registers_.size());
  if (!is_new) return entry->second;
  if constexpr (std::is_same_v<Value, Number>) {
    registers_.push_back(value);
  } else {
    registers_.push_back(value.get_num().get_si());
  }
  return entry->second;
}

template <class Value>
bool Program<Value>::run(const Routine& routine) {
  for (std::size_t at = routine.begin; at < routine.end; ++at) {
    const Instruction& instruction = instructions_[at];
    const Value& first = registers_[instruction.first];
    const Value& second = registers_[instruction.second];
    Value& result = registers_[instruction.result];
    switch (instruction.code) {
      case Code::multiply_add:
        if (!multiply_add(first, second, registers_[instruction.third], result)) return false;
        break;
      case Code::quotient: result = divide_down(first, second); break;
      case Code::at_most: result = first <= second ? 1 : 0; break;
      case Code::below: result = first < second ? 1 : 0; break;
      case Code::equal: result = first == second ? 1 : 0; break;
      case Code::both: result = std::min(first, second); break;
      case Code::either: result = std::max(first, second); break;
      case Code::choose: result = first != 0 ? second : registers_[instruction.third]; break;
    }
  }
  return true;
}

template class Program<std::int64_t>;
template class Program<Number>;

}  // namespace haven::terms
