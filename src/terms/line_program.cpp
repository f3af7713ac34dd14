#include "terms/line_program.hpp"

#include <algorithm>

namespace haven::terms {

LineProgram::LineProgram(const Terms& inputs, std::optional<mpz_class> unit, DigitTable table)
    : input_count_(inputs.size()), unit_(std::move(unit)), table_(std::move(table)) {
  for (const Term& variable : inputs) inputs_.emplace(variable, emit({}));
}

void LineProgram::define(const DigitTest& test) {
  Instruction instruction = {Code::digits, {}, {}, test.start};
  for (const Term& number : test.numbers) instruction.operands.push_back(place(number).index);
  places_.emplace(test.flag, Place{emit(std::move(instruction))});
}

auto LineProgram::add(const Term& term, Sort sort) -> Index {
  if (sort != Sort::real) return place(term).index;
  const Place result = linear(Code::sum, {term}, {1}, 0, true);
  if (result.denominator != 1) throw std::logic_error("a result is no multiple of the unit");
  return result.index;
}

auto LineProgram::emit(Instruction instruction) -> Index {
  instructions_.push_back(std::move(instruction));
  return static_cast<Index>(instructions_.size() - 1);
}

auto LineProgram::lifted(const Term& integer) -> Index {
  if (const auto known = lifts_.find(integer); known != lifts_.end()) return known->second;
  return lifts_[integer] = emit({Code::lift, {place(integer).index}});
}

auto LineProgram::place(const Term& term) -> const Place& {
  if (const auto known = places_.find(term); known != places_.end()) return known->second;
  Place compiled = compile(term);
  return places_.emplace(term, std::move(compiled)).first->second;
}

auto LineProgram::linear(Code code, const Terms& operands, std::vector<Number> weights, Number constant,
                         bool is_real) -> Place {
  Instruction instruction = {code};
  for (std::size_t index = 0; index < operands.size(); ++index) {
    const Term& operand = operands[index];
    const bool lifts = is_real && operand->sort != Sort::real;
    instruction.operands.push_back(lifts && !unit_ ? lifted(operand) : place(operand).index);
    weights[index] /= place(operand).denominator;
    if (lifts) weights[index] *= unit_.value_or(1);
  }
  if (is_real && !unit_ && constant != 0) {
    instruction.operands.push_back(lifted(terms::constant(1)));
    weights.push_back(std::exchange(constant, 0));
  }
  if (is_real) constant *= unit_.value_or(1);
  mpz_class denominator = constant.get_den();
  for (const Number& weight : weights) denominator = lcm(denominator, weight.get_den());
  for (const Number& weight : weights) instruction.weights.push_back(Number(weight * denominator).get_num());
  instruction.number = Number(constant * denominator).get_num();
  const bool is_plain =
      code == Code::sum && weights.size() == 1 && instruction.weights[0] == 1 && constant == 0;
  return {is_plain ? instruction.operands[0] : emit(std::move(instruction)), denominator};
}

auto LineProgram::compare(const Term& comparison) -> Index {
  const bool is_real = std::ranges::any_of(comparison->operands,
                                           [](const Term& operand) { return operand->sort == Sort::real; });
  const Code code = comparison->op == Op::equal ? Code::equal : Code::at_most;
  const Index index =
      linear(code, comparison->operands, comparison->weights, -comparison->number, is_real).index;
  if (code == Code::equal) return index;
  // The operands are integers, so rounding the bound changes nothing, and it sheds a long denominator.
  Instruction& instruction = instructions_[index];
  if (comparison->op == Op::below) ++instruction.number;
  mpz_class divisor = 0;
  for (const mpz_class& weight : instruction.weights) divisor = gcd(divisor, weight);
  for (mpz_class& weight : instruction.weights) weight /= divisor;
  mpz_cdiv_q(instruction.number.get_mpz_t(), instruction.number.get_mpz_t(), divisor.get_mpz_t());
  return index;
}

auto LineProgram::compile(const Term& term) -> Place {
  const Terms& operands = term->operands;
  const bool is_real = term->sort == Sort::real;
  const auto over_operands = [&](Code code) {
    Instruction instruction = {code, {}, {}, term->number.get_num()};
    for (const Term& operand : operands) instruction.operands.push_back(place(operand).index);
    return Place{emit(std::move(instruction))};
  };
  switch (term->op) {
    case Op::variable:
      if (term->sort != Sort::boolean) return {input(term)};
      return {emit({Code::negation, {emit({Code::equal, {input(term)}, {1}})}})};
    case Op::negation: return over_operands(Code::negation);
    case Op::conjunction: return over_operands(Code::conjunction);
    case Op::disjunction: return over_operands(Code::disjunction);
    case Op::quotient: return over_operands(Code::quotient);
    case Op::sum: return linear(Code::sum, operands, term->weights, term->number, is_real);
    case Op::remainder: {
      const Index dividend = place(operands[0]).index;
      const Index whole = over_operands(Code::quotient).index;
      return {emit({Code::sum, {dividend, whole}, {1, -term->number.get_num()}})};
    }
    case Op::choice: {
      if (!is_real) return over_operands(Code::choice);
      const mpz_class denominator = lcm(place(operands[1]).denominator, place(operands[2]).denominator);
      const auto branch = [&](const Term& operand) {
        return linear(Code::sum, {operand}, {Number(denominator)}, 0, true).index;
      };
      return {emit({Code::choice, {place(operands[0]).index, branch(operands[1]), branch(operands[2])}}),
              denominator};
    }
    default: return {compare(term)};
  }
}

mpz_class denominator_of(const Term& term) {
  TermMap<mpz_class> denominators;
  for_each_node(term, [&](const Term& node) {
    mpz_class denominator = 1;
    if (node->sort == Sort::real) {
      denominator = node->number.get_den();
      for (std::size_t index = 0; index < node->operands.size(); ++index) {
        const Number weight = node->op == Op::sum ? node->weights[index] : Number(1);
        denominator = lcm(denominator, Number(weight / denominators.at(node->operands[index])).get_den());
      }
    }
    denominators.emplace(node, denominator);
  });
  return denominators.at(term);
}

}  // namespace haven::terms
