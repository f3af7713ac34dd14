#include "terms/line_evaluator.hpp"

#include <algorithm>
#include <map>

namespace haven::terms {
namespace {

/// An automaton's state, and the numbers without the digits that it has read.
struct DigitRun {
  std::int64_t state;
  std::vector<mpz_class> rests;

  bool operator<(const DigitRun& other) const {
    return std::tie(state, rests) < std::tie(other.state, other.rests);
  }

  void read_column(const DigitTable& table) {
    std::size_t column = 0;
    for (std::size_t track = 0; track < rests.size(); ++track) {
      if (mpz_tstbit(rests[track].get_mpz_t(), 0) != 0) column |= std::size_t{1} << track;
      rests[track] >>= 1;
    }
    state = table.next(state, column);
  }
};

bool is_accepted(DigitRun run, const DigitTable& table) {
  if (std::ranges::any_of(run.rests, [](const mpz_class& rest) { return rest < 0; })) return false;
  while (run.state >= 0 && std::ranges::any_of(run.rests, [](const mpz_class& rest) { return rest > 0; }))
    run.read_column(table);
  return run.state >= 0 && table.accepts(run.state);
}

/// The fewest steps after which the numbers are accepted. Their digits are guessed from the lowest up, and of
/// the guesses that lead to the same run only the least matters. Runs repeat in the end, as rests shrink.
std::optional<mpz_class> steps_to_acceptance(const DigitRun& start, const std::vector<mpz_class>& slopes,
                                             const DigitTable& table) {
  std::map<DigitRun, mpz_class> seen = {{start, 0}};
  std::map<DigitRun, mpz_class> runs = seen;
  for (mpz_class weight = 1; !runs.empty(); weight *= 2) {
    std::map<DigitRun, mpz_class> later;
    std::optional<mpz_class> best;
    for (const auto& [run, steps] : runs) {
      if (is_accepted(run, table) && (!best || steps < *best)) best = steps;
      for (const int digit : {0, 1}) {
        DigitRun next = run;
        for (std::size_t track = 0; track < slopes.size(); ++track)
          next.rests[track] += digit * slopes[track];
        next.read_column(table);
        if (next.state < 0 || seen.contains(next)) continue;
        const mpz_class total = steps + (digit * weight);
        mpz_class& least = later.try_emplace(std::move(next), total).first->second;
        least = std::min(least, total);
      }
    }
    if (best) return best;
    seen.insert(later.begin(), later.end());
    runs = std::move(later);
  }
  return std::nullopt;
}

}  // namespace

void LineEvaluator::Line::end_by(const mpz_class& step) {
  if (!ends || step < until) until = step;
  ends = true;
}

void LineEvaluator::Line::end_with(const Line& other) {
  if (other.ends) end_by(other.until);
}

LineEvaluator::LineEvaluator(const LineProgram& program)
    : program_(&program), lines_(program.instructions().size()) {}

void LineEvaluator::set(Index input, const mpz_class& value, const mpz_class& slope) {
  lines_[input].base = value;
  lines_[input].slope = slope;
  ++epoch_;
}

const mpz_class& LineEvaluator::value(Index index) {
  step_ = 0;
  return line(index).base;
}

auto LineEvaluator::seek(Index formula, bool wanted, const mpz_class& first, const Steps& last,
                         std::size_t patience) -> Steps {
  ++epoch_;
  for (step_ = first; patience > 0 && (!last || step_ <= *last); --patience) {
    const Line& result = line(formula);
    if ((result.base != 0) == wanted) return step_;
    if (!result.ends) break;
    step_ = result.until;
  }
  return std::nullopt;
}

auto LineEvaluator::line(Index index) -> const Line& {
  Line& result = lines_[index];
  if (index >= program_->inputs() && (result.epoch != epoch_ || (result.ends && result.until <= step_))) {
    result.ends = false;
    result.slope = 0;
    compute(program_->instructions()[index], result);
    result.epoch = epoch_;
  }
  return result;
}

void LineEvaluator::compute(const Instruction& instruction, Line& result) {
  using Code = LineProgram::Code;
  const auto& operands = instruction.operands;
  const auto follow = [&](const Line& other) {
    result.base = other.base;
    result.slope = other.slope;
    result.end_with(other);
  };
  switch (instruction.code) {
    case Code::sum: return add_up(instruction, result);
    case Code::at_most:
    case Code::equal: add_up(instruction, result); return compare(instruction.code == Code::equal, result);
    case Code::conjunction:
    case Code::disjunction: {
      const bool is_conjunction = instruction.code == Code::conjunction;
      result.base = is_conjunction ? 1 : 0;
      for (const Index operand : operands) {
        const Line& part = line(operand);
        if ((part.base != 0) != is_conjunction) {
          result.ends = false;
          return follow(part);
        }
        result.end_with(part);
      }
      return;
    }
    case Code::negation:
      follow(line(operands[0]));
      result.base = 1 - result.base;
      return;
    case Code::choice: {
      const Line& condition = line(operands[0]);
      result.end_with(condition);
      return follow(line(operands[condition.base != 0 ? 1 : 2]));
    }
    case Code::quotient: follow(line(operands[0])); return divide(instruction.number, result);
    case Code::digits: return read_digits(instruction, result);
    case Code::lift:
      follow(line(operands[0]));
      result.base *= unit_;
      result.slope *= unit_;
      return;
    case Code::input: return;
  }
}

void LineEvaluator::add_up(const Instruction& instruction, Line& result) {
  result.base = instruction.number;
  for (std::size_t index = 0; index < instruction.operands.size(); ++index) {
    const Line& part = line(instruction.operands[index]);
    const mpz_srcptr weight = instruction.weights[index].get_mpz_t();
    mpz_addmul(result.base.get_mpz_t(), weight, part.base.get_mpz_t());
    if (sgn(part.slope) != 0) mpz_addmul(result.slope.get_mpz_t(), weight, part.slope.get_mpz_t());
    result.end_with(part);
  }
}

void LineEvaluator::cross_gap(Line& result) {
  gap_ /= result.slope;
  gap_ = abs(gap_);
  gap_ += step_;
  result.end_by(++gap_);
}

void LineEvaluator::compare(bool is_equation, Line& result) {
  const int direction = sgn(result.slope);
  if (direction != 0) mpz_addmul(result.base.get_mpz_t(), result.slope.get_mpz_t(), step_.get_mpz_t());
  const int sign = sgn(result.base);
  const bool holds = is_equation ? sign == 0 : sign <= 0;
  if (direction != 0 && sgn(slopes_) != 0) slopes_ = lcm(slopes_, result.slope);
  if (holds ? direction > 0 || (is_equation && direction < 0) : direction == -sign) {
    gap_ = abs(result.base);
    if (!holds) --gap_;
    cross_gap(result);
  }
  result.base = holds ? 1 : 0;
  result.slope = 0;
}

void LineEvaluator::divide(const mpz_class& divisor, Line& result) {
  const bool is_even = mpz_divisible_p(result.slope.get_mpz_t(), divisor.get_mpz_t()) != 0;
  if (!is_even) result.base += result.slope * step_;
  mpz_fdiv_qr(result.base.get_mpz_t(), gap_.get_mpz_t(), result.base.get_mpz_t(), divisor.get_mpz_t());
  if (is_even) {
    result.slope /= divisor;
    return;
  }
  if (result.slope > 0) gap_ = divisor - 1 - gap_;
  cross_gap(result);
  result.slope = 0;
}

void LineEvaluator::read_digits(const Instruction& instruction, Line& result) {
  DigitRun run = {instruction.number.get_si(), {}};
  std::vector<mpz_class> slopes;
  for (const Index operand : instruction.operands) {
    const Line& number = line(operand);
    run.rests.emplace_back(number.base + (number.slope * step_));
    slopes.push_back(number.slope);
    result.end_with(number);
  }
  result.base = is_accepted(run, program_->table()) ? 1 : 0;
  if (std::ranges::all_of(slopes, [](const mpz_class& slope) { return slope == 0; })) return;
  const Steps steps = result.base != 0 ? Steps(1) : steps_to_acceptance(run, slopes, program_->table());
  if (steps) result.end_by(step_ + *steps);
}

}  // namespace haven::terms
