#include "terms/c_terms.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "base/c_text.hpp"
#include "base/text.hpp"

namespace haven::terms {
namespace {

constexpr std::string_view short_numbers = R"(typedef int64_t $_number_;
static inline $_number_ $_long_(int64_t value) { return value; }
static inline int64_t $_short_($_number_ value) { return value; }
static inline int $_sign_($_number_ value) { return (value > 0) - (value < 0); }
static inline $_number_ $_add_product_($_number_ total, $_number_ a, $_number_ b) { return total + a * b; }
/* The size of a / b, rounded down. */
static inline int64_t $_ratio_($_number_ a, $_number_ b) { return (a < 0) == (b < 0) ? a / b : -(a / b); }
)";

constexpr std::string_view long_numbers = R"(/* Two's complement, the lowest bits first. */
typedef struct { uint32_t limbs[@_LIMBS_]; } $_number_;
static inline $_number_ $_long_(int64_t value) {
  $_number_ result;
  for (int i = 0; i < @_LIMBS_; ++i) result.limbs[i] = i < 2 ? (uint32_t)((uint64_t)value >> 32 * i) : value < 0 ? UINT32_MAX : 0;
  return result;
}
static inline int64_t $_short_($_number_ value) {
  const uint64_t bits = (uint64_t)value.limbs[1] << 32 | value.limbs[0];
  return bits >> 63 ? -(int64_t)~bits - 1 : (int64_t)bits;
}
static inline int $_sign_($_number_ value) {
  if (value.limbs[@_LIMBS_ - 1] >> 31) return -1;
  for (int i = 0; i < @_LIMBS_; ++i) if (value.limbs[i]) return 1;
  return 0;
}
static inline $_number_ $_add_product_($_number_ total, $_number_ a, $_number_ b) {
  for (int i = 0; i < @_LIMBS_; ++i) {
    uint64_t carry = 0;
    for (int j = 0; b.limbs[i] && i + j < @_LIMBS_; ++j, carry >>= 32) {
      carry += (uint64_t)b.limbs[i] * a.limbs[j] + total.limbs[i + j];
      total.limbs[i + j] = (uint32_t)carry;
    }
  }
  return total;
}
/* The size of a / b, rounded down, and at most 2^62 - 1. */
static inline int64_t $_ratio_($_number_ a, $_number_ b) {
  const int sign = $_sign_(a);
  int64_t result = 0;
  b = $_add_product_($_long_(0), b, $_long_(-sign * $_sign_(b)));
  for (int64_t bit = INT64_C(1) << 61; sign != 0 && bit > 0; bit /= 2) {
    const $_number_ rest = $_add_product_(a, b, $_long_(bit));
    if ($_sign_(rest) != -sign) a = rest, result += bit;
  }
  return result;
}
)";

constexpr std::string_view line_types = R"(
/* While one input moves, a value is base + slope * step, for the steps from now to just before `until`. */
#define @_NEVER_ INT64_MAX
typedef struct { $_number_ base, slope; int64_t until; } $_line_;
typedef struct {
  int64_t step;
  $_line_ lines[@_INPUTS_ + @_SLOTS_];
  int32_t owners[@_SLOTS_]; /* Whose line a slot holds. */
} $_work_;

static inline int64_t $_least_(int64_t a, int64_t b) { return a < b ? a : b; }
static inline void $_set_($_work_ *work, int64_t input, int64_t value, int slope) {
  work->lines[input].base = $_long_(value);
  work->lines[input].slope = $_long_(slope);
  work->lines[input].until = @_NEVER_;
}
static inline void $_forget_($_work_ *work) {
  work->step = 0;
  for (int slot = 0; slot < @_SLOTS_; ++slot) work->owners[slot] = -1;
}

static inline const $_line_ *$_compute_($_work_ *work, int32_t node);
/* Valid until the next call. */
static inline const $_line_ *$_line_of_($_work_ *work, int32_t node) {
  if (node < @_INPUTS_) return &work->lines[node];
  const uint32_t slot = (uint32_t)(node - @_INPUTS_) % @_SLOTS_;
  const $_line_ *line = &work->lines[@_INPUTS_ + slot];
  return work->owners[slot] == node && line->until > work->step ? line : $_compute_(work, node);
}
)";

constexpr std::string_view digit_functions = R"(
/* A state of the automaton on digits, the numbers without the digits that it has read, and the steps so far. */
typedef struct { int64_t state, rests[@_TRACKS_ + 1], steps; } $_run_;

static inline void $_read_column_($_run_ *run) {
  int64_t column = 0;
  for (int track = 0; track < @_TRACKS_; ++track) {
    const int64_t digit = run->rests[track] % 2 != 0;
    column += digit << track;
    run->rests[track] = (run->rests[track] - digit) / 2;
  }
  run->state = $_digits_[run->state * ((1 << @_TRACKS_) + 1) + 1 + column];
}

static inline bool $_accepts_($_run_ run) {
  for (; run.state >= 0; $_read_column_(&run)) {
    int64_t any = 0;
    for (int track = 0; track < @_TRACKS_; ++track) any |= run.rests[track];
    if (any <= 0) return any == 0 && $_digits_[run.state * ((1 << @_TRACKS_) + 1)];
  }
  return false;
}

/* The fewest steps after which the numbers are accepted. Their digits are guessed from the lowest up. */
static inline int64_t $_steps_to_acceptance_($_run_ start, const int64_t *slopes) {
  $_run_ runs[2][@_RUNS_];
  int count = 1;
  int64_t best = @_NEVER_;
  runs[0][0] = start;
  for (int place = 0; place < 62 && count > 0 && best == @_NEVER_; ++place) {
    $_run_ *later = runs[1 - place % 2];
    int kept = 0;
    for (int guess = 0; guess < 2 * count; ++guess) {
      $_run_ run = runs[place % 2][guess / 2];
      bool is_hopeless = false;
      for (int track = 0; track < @_TRACKS_; ++track) {
        run.rests[track] += guess % 2 * slopes[track];
        is_hopeless |= run.rests[track] < 0 && slopes[track] <= 0;
      }
      run.steps += (int64_t)(guess % 2) << place;
      if (guess % 2 && $_accepts_(run)) best = $_least_(best, run.steps);
      $_read_column_(&run);
      if (is_hopeless || run.state < 0) continue;
      int at = 0;
      for (; at < kept; ++at) {
        bool is_same = later[at].state == run.state;
        for (int track = 0; track < @_TRACKS_; ++track) is_same &= later[at].rests[track] == run.rests[track];
        if (is_same) break;
      }
      if (at < kept) later[at].steps = $_least_(later[at].steps, run.steps);
      else if (kept < @_RUNS_) later[kept++] = run;
    }
    count = kept;
  }
  return best;
}

static inline $_line_ $_read_digits_($_work_ *work, const int32_t *operands, int64_t start) {
  $_line_ result = {$_long_(0), $_long_(0), @_NEVER_};
  $_run_ run = {start, {0}, 0};
  int64_t slopes[@_TRACKS_ + 1] = {0}, moves = 0;
  for (int track = 0; track < @_TRACKS_; ++track) {
    const $_line_ *number = $_line_of_(work, operands[track]);
    moves |= slopes[track] = $_short_(number->slope);
    run.rests[track] = $_short_(number->base) + slopes[track] * work->step;
    result.until = $_least_(result.until, number->until);
  }
  const bool holds = $_accepts_(run);
  const int64_t steps = !moves ? @_NEVER_ : holds ? 1 : $_steps_to_acceptance_(run, slopes);
  if (steps != @_NEVER_) result.until = $_least_(result.until, work->step + steps);
  result.base = $_long_(holds);
  return result;
}
)";

constexpr std::string_view compute_start = R"(
/* A node's row has its operation, and where its operands and its weights start. Its constant is the first weight. */
static inline const $_line_ *$_compute_($_work_ *work, int32_t node) {
  const int32_t *row = $_nodes_ + 3 * (node - @_INPUTS_), *operand = $_operands_ + row[1], *end = $_operands_ + row[4];
  const $_number_ *weight = $_weights_ + row[2];
  const int32_t code = row[0];
  $_line_ result = {*weight, $_long_(0), @_NEVER_};
  if (code <= 2) { /* A sum; whether it is at most zero; whether it is zero. */
    for (; operand != end; ++operand) {
      const $_line_ *part = $_line_of_(work, *operand);
      result.base = $_add_product_(result.base, *++weight, part->base);
      result.slope = $_add_product_(result.slope, *weight, part->slope);
      result.until = $_least_(result.until, part->until);
    }
    if (code > 0) {
      const $_number_ now = $_add_product_(result.base, result.slope, $_long_(work->step));
      const int sign = $_sign_(now), direction = $_sign_(result.slope);
      const bool holds = code == 2 ? sign == 0 : sign <= 0;
      if (holds ? direction > 0 || (code == 2 && direction < 0) : direction == -sign) {
        const $_number_ gap = $_add_product_(now, $_long_(-sign), $_long_(!holds));
        result.until = $_least_(result.until, work->step + $_ratio_(gap, result.slope) + 1);
      }
      result.base = $_long_(holds), result.slope = $_long_(0);
    }
  } else if (code <= 4) { /* And; or. */
    result.base = $_long_(code == 3);
    for (; operand != end; ++operand) {
      const $_line_ *part = $_line_of_(work, *operand);
      if (($_short_(part->base) != 0) != (code == 3)) {
        result = *part;
        break;
      }
      result.until = $_least_(result.until, part->until);
    }
  } else if (code == 5) { /* Not. */
    result = *$_line_of_(work, *operand);
    result.base = $_long_(!$_short_(result.base));
  } else if (code == 6) { /* If, then, else. */
    const $_line_ condition = *$_line_of_(work, *operand);
    result = *$_line_of_(work, operand[$_short_(condition.base) ? 1 : 2]);
    result.until = $_least_(result.until, condition.until);
  } else if (code == 7) { /* A quotient, rounded down. */
    result = *$_line_of_(work, *operand);
    const int64_t divisor = $_short_(*weight), slope = $_short_(result.slope);
    const bool is_even = slope == 0 || slope % divisor == 0;
    const int64_t now = $_short_(result.base) + (is_even ? 0 : slope * work->step);
    const int64_t whole = now / divisor - (now % divisor < 0), rest = now - whole * divisor;
    if (!is_even) result.until = $_least_(result.until, work->step + (slope > 0 ? divisor - 1 - rest : -rest) / slope + 1);
    result.base = $_long_(whole), result.slope = $_long_(is_even && slope != 0 ? slope / divisor : 0);
  })";

constexpr std::string_view compute_digits = R"( else {
    result = $_read_digits_(work, operand, $_short_(*weight));
  })";

constexpr std::string_view compute_end = R"(
  const uint32_t slot = (uint32_t)(node - @_INPUTS_) % @_SLOTS_;
  work->owners[slot] = node;
  work->lines[@_INPUTS_ + slot] = result;
  return &work->lines[@_INPUTS_ + slot];
}

/* After a change of the inputs, call $_forget_ first. */
static inline int64_t $_value_($_work_ *work, int64_t node) { return $_short_($_line_of_(work, (int32_t)node)->base); }

/* The first step from `first` to `last` at which the formula has the value `wanted`, within `patience` jumps. */
static inline int64_t $_seek_($_work_ *work, int64_t formula, bool wanted, int64_t first, int64_t last, int64_t patience) {
  $_forget_(work);
  for (work->step = first; work->step <= last && patience > 0; --patience) {
    const $_line_ *line = $_line_of_(work, (int32_t)formula);
    if (($_short_(line->base) != 0) == wanted) return work->step;
    work->step = line->until;
  }
  return @_NEVER_;
}
)";

using LineCode = LineProgram::Code;

/// If no input is larger than m in size, then a value, and each part of its sum, is at most `slope * m +
/// offset`.
struct Magnitude {
  Number slope = 0;
  Number offset = 1;

  /// A line's base and its change on the way have to fit together, and so do the steps.
  [[nodiscard]] mpz_class limit() const {
    const Number room = (mpz_class(1) << 61) - offset - 1;
    return room < 0 ? 0 : floor(room / std::max(slope, Number(1))).get_num();
  }
};

/// For each instruction, that of the largest number that it computes.
std::vector<Magnitude> magnitudes_in(const LineProgram& program) {
  std::vector<Magnitude> values;
  std::vector<Magnitude> largest;
  for (const auto& [code, operands, weights, number] : program.instructions()) {
    Magnitude size = {code == LineCode::input ? 1 : 0, abs(number) + 1};
    for (std::size_t index = 0; index < operands.size(); ++index) {
      const Magnitude& part = values[operands[index]];
      if (weights.empty()) {
        size = {std::max(size.slope, part.slope), std::max(size.offset, part.offset)};
      } else {
        size.slope += abs(weights[index]) * part.slope;
        size.offset += abs(weights[index]) * part.offset;
      }
    }
    largest.push_back(size);
    if (code == LineCode::quotient) {
      size = {values[operands[0]].slope / number, (values[operands[0]].offset / number) + 1};
    }
    const bool is_truth = code == LineCode::at_most || code == LineCode::equal || code == LineCode::digits;
    values.push_back(is_truth ? Magnitude() : size);
  }
  return largest;
}

std::string c_number(const mpz_class& number, std::size_t limbs) {
  if (limbs == 0) return number.get_str();
  std::vector<std::string> parts;
  for (mpz_class rest = number; parts.size() < limbs; rest >>= 32)
    parts.push_back(mpz_class(rest & 0xFFFFFFFFU).get_str() + "u");
  return "{{" + join(parts) + "}}";
}

std::string c_tables(const LineProgram& program, std::size_t limbs) {
  std::vector<std::int64_t> nodes;
  std::vector<std::int64_t> operands;
  std::vector<std::string> weights = {c_number(0, limbs)};
  for (const auto& instruction : std::span(program.instructions()).subspan(program.inputs())) {
    const bool has_numbers = instruction.number != 0 || !instruction.weights.empty();
    nodes.insert(nodes.end(), {static_cast<std::int64_t>(instruction.code), std::ssize(operands),
                               has_numbers ? std::ssize(weights) : 0});
    operands.insert(operands.end(), instruction.operands.begin(), instruction.operands.end());
    if (has_numbers) weights.push_back(c_number(instruction.number, limbs));
    for (const mpz_class& weight : instruction.weights) weights.push_back(c_number(weight, limbs));
  }
  nodes.insert(nodes.end(), {0, std::ssize(operands), 0, 0, 0});
  return c_table("nodes", nodes) + c_table("operands", operands) + c_array("$_number_", "weights", weights);
}

}  // namespace

CProgram to_c(const LineProgram& program, const std::vector<LineProgram::Index>& results,
              const mpz_class& wanted_limit) {
  // A larger program shares the slots, so that the stack stays small.
  constexpr std::size_t most_slots = 4096;
  constexpr std::size_t most_runs = 256;
  const std::vector<Magnitude> magnitudes = magnitudes_in(program);
  mpz_class short_limit = Magnitude().limit();
  mpz_class long_limit = short_limit;
  for (std::size_t index = 0; index < magnitudes.size(); ++index) {
    const LineCode code = program.instructions()[index].code;
    short_limit = std::min(short_limit, magnitudes[index].limit());
    if (code == LineCode::quotient || code == LineCode::digits)
      long_limit = std::min(long_limit, magnitudes[index].limit());
  }
  for (const LineProgram::Index index : results) long_limit = std::min(long_limit, magnitudes[index].limit());
  const bool is_long = short_limit < std::min(wanted_limit, long_limit);
  const mpz_class limit = is_long ? long_limit : short_limit;
  std::size_t limbs = 0;
  for (const Magnitude& size : is_long ? magnitudes : std::vector<Magnitude>()) {
    const Number largest = floor(size.slope + size.offset + 1) * (mpz_class(1) << 64);
    limbs = std::max(limbs, (mpz_sizeinbase(largest.get_num_mpz_t(), 2) / 32) + 1);
  }
  const DigitTable& table = program.table();
  const bool has_digits = !table.rows.empty();
  std::string text = fmt::format(
      "enum {{ @_INPUTS_ = {}, @_SLOTS_ = {}{}{} }};\n", program.inputs(),
      std::min(most_slots, std::bit_ceil(magnitudes.size() - program.inputs())),
      is_long ? fmt::format(", @_LIMBS_ = {}", limbs) : "",
      has_digits ? fmt::format(", @_TRACKS_ = {}, @_RUNS_ = {}", std::countr_zero(table.columns), most_runs)
                 : "");
  text += is_long ? long_numbers : short_numbers;
  text += c_tables(program, limbs) + std::string(line_types);
  if (has_digits) text += c_table("digits", table.rows) + std::string(digit_functions);
  text += compute_start;
  if (has_digits) text += compute_digits;
  return {text + std::string(compute_end), limit};
}

}  // namespace haven::terms
