#include "translate/arithmetic.hpp"

namespace haven::translate {
namespace {

using circuit::always;
using circuit::never;
using terms::Op;

mpz_class all_ones(std::size_t width) { return (mpz_class(1) << width) - 1; }

bool bit_of(const mpz_class& number, std::size_t position) {
  return mpz_tstbit(number.get_mpz_t(), position) != 0;
}

Number high(const Word& word) { return word.low + (word.unit * all_ones(word.bits.size())); }

/// The largest number of which both are whole multiples.
Number common_unit(const Number& first, const Number& second) {
  Number unit(gcd(first.get_num(), second.get_num()), lcm(first.get_den(), second.get_den()));
  unit.canonicalize();
  return unit;
}

mpz_class whole(const Number& number) {
  if (!terms::is_whole(number)) throw GaveUp("a fraction cannot be stored in bits");
  return number.get_num();
}

}  // namespace

std::size_t width_for(const Number& count) {
  return count <= 1 ? 0 : mpz_sizeinbase(whole(count - 1).get_mpz_t(), 2);
}

void Arithmetic::add(Signals& total, const Signals& addend, const mpz_class& factor) {
  for (std::size_t shift = 0; shift < total.size(); ++shift) {
    if (!bit_of(factor, shift)) continue;
    budget_.poll(16 * total.size());
    Signal carry = never;
    for (std::size_t position = shift; position < total.size(); ++position) {
      const Signal bit = position - shift < addend.size() ? addend[position - shift] : never;
      const Signal differs = aig_.differ(total[position], bit);
      total[position] = aig_.differ(differs, carry);
      carry = aig_.choose(differs, carry, bit);
    }
  }
}

Signals Arithmetic::rebased(const Word& word, const Number& low, const Number& unit, std::size_t width) {
  const mpz_class offset = whole((word.low - low) / unit);
  Signals total;
  for (std::size_t position = 0; position < width; ++position) {
    total.push_back(circuit::constant(bit_of(offset, position)));
  }
  if (!word.bits.empty()) add(total, word.bits, whole(word.unit / unit));
  return total;
}

Signal Arithmetic::at_most(const Signals& bits, const mpz_class& bound) {
  if (bound < 0 || bound >= all_ones(bits.size())) return circuit::constant(bound >= 0);
  Signal result = always;
  for (std::size_t position = 0; position < bits.size(); ++position) {
    result =
        bit_of(bound, position) ? aig_.either(!bits[position], result) : aig_.both(!bits[position], result);
  }
  return result;
}

Signal Arithmetic::equal(const Signals& bits, const mpz_class& value) {
  Signal result = circuit::constant(value >= 0 && value <= all_ones(bits.size()));
  for (std::size_t position = 0; position < bits.size(); ++position) {
    result = aig_.both(result, bits[position].negated_if(!bit_of(value, position)));
  }
  return result;
}

// Negating the bits of a word counts it down from its high end, so there is only addition.
Word Arithmetic::sum(const Term& term, const Number& offset) {
  std::vector<Word> parts;
  Word total = {{}, offset, 0};
  Number range = 0;
  for (std::size_t index = 0; index < term->operands.size(); ++index) {
    const Number& weight = term->weights[index];
    const Word& operand = word(term->operands[index]);
    total.low += weight * (weight < 0 ? high(operand) : operand.low);
    if (operand.bits.empty()) continue;
    parts.push_back({weight < 0 ? negated(operand.bits) : operand.bits, 0, abs(weight) * operand.unit});
    total.unit = common_unit(total.unit, parts.back().unit);
    range += high(parts.back());
  }
  if (parts.empty()) return {{}, total.low};
  total.bits.assign(width_for((range / total.unit) + 1), never);
  for (const Word& part : parts) add(total.bits, part.bits, whole(part.unit / total.unit));
  return total;
}

Word Arithmetic::choice(const Term& term) {
  const Signal condition = truth(term->operands[0]);
  const Word& then = word(term->operands[1]);
  const Word& otherwise = word(term->operands[2]);
  Word result = {{}, std::min(then.low, otherwise.low), abs(then.low - otherwise.low)};
  for (const Word* branch : {&then, &otherwise}) {
    if (!branch->bits.empty()) result.unit = common_unit(result.unit, branch->unit);
  }
  if (result.unit == 0) return then;
  const std::size_t width =
      width_for(((std::max(high(then), high(otherwise)) - result.low) / result.unit) + 1);
  result.bits = rebased(then, result.low, result.unit, width);
  const Signals others = rebased(otherwise, result.low, result.unit, width);
  for (std::size_t position = 0; position < width; ++position) {
    result.bits[position] = aig_.choose(condition, result.bits[position], others[position]);
  }
  return result;
}

// Long division, from a multiple of the divisor that lies below the dividend.
Word Arithmetic::divide(const Term& term) {
  const Word& dividend = word(term->operands[0]);
  const mpz_class divisor = whole(term->number);
  const Number least = terms::floor(dividend.low / divisor);
  Signals digits = rebased(dividend, least * divisor, 1, width_for(high(dividend) - (least * divisor) + 1));
  Signals rest(width_for(divisor), never);
  for (std::size_t position = digits.size(); position-- > 0;) {
    rest.insert(rest.begin(), digits[position]);
    digits[position] = !at_most(rest, divisor - 1);
    add(rest, {digits[position]}, -divisor);
    rest.pop_back();
  }
  if (term->op == Op::remainder) return {rest};
  digits.resize(width_for(terms::floor(high(dividend) / divisor) - least + 1));
  return {digits, least};
}

Signal Arithmetic::compare(const Term& comparison) {
  const Word left = sum(comparison, 0);
  const Number bound = (comparison->number - left.low) / left.unit;
  if (comparison->op == Op::equal) return terms::is_whole(bound) ? equal(left.bits, bound.get_num()) : never;
  return at_most(left.bits,
                 whole(comparison->op == Op::at_most ? terms::floor(bound) : -terms::floor(-bound) - 1));
}

Word Arithmetic::compute(const Term& term) {
  switch (term->op) {
    case Op::variable: throw std::logic_error("a variable has no bits");
    case Op::negation: return {{!truth(term->operands[0])}};
    case Op::conjunction:
    case Op::disjunction: {
      Signals operands;
      for (const Term& operand : term->operands) operands.push_back(truth(operand));
      return {{term->op == Op::conjunction ? aig_.all_of(operands) : aig_.any_of(operands)}};
    }
    case Op::choice: return choice(term);
    case Op::sum: return sum(term, term->number);
    case Op::quotient:
    case Op::remainder: return divide(term);
    case Op::at_most:
    case Op::below:
    case Op::equal: break;
  }
  return {{compare(term)}};
}

const Word& Arithmetic::word(const Term& term) {
  if (const auto found = words_.find(term); found != words_.end()) return found->second;
  budget_.poll(64);
  return words_.emplace(term, compute(term)).first->second;
}

}  // namespace haven::translate
