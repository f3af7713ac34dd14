#pragma once

#include "terms/line_program.hpp"

namespace haven::terms {

/// Runs a LineProgram on numbers of any size. `c_terms` has the same in C.
class LineEvaluator {
 public:
  using Index = LineProgram::Index;
  /// A number of steps; nothing stands for infinitely many.
  using Steps = std::optional<mpz_class>;

  /// Keeps a reference to `program`.
  explicit LineEvaluator(const LineProgram& program);

  void set_unit(const mpz_class& unit) { unit_ = unit; }
  /// The input is `value`, plus `slope` for each step.
  void set(Index input, const mpz_class& value, const mpz_class& slope = 0);
  /// At step 0.
  const mpz_class& value(Index index);

  /// The first step from `first` to `last` at which the formula has the value `wanted`. It gives up after
  /// `patience` jumps.
  Steps seek(Index formula, bool wanted, const mpz_class& first, const Steps& last, std::size_t patience);

  /// From now on, `slopes` is a common multiple of the slopes of the comparisons that are met.
  void collect_slopes(bool collects) { slopes_ = collects ? 1 : 0; }
  [[nodiscard]] const mpz_class& slopes() const { return slopes_; }

 private:
  /// The value is `base + slope * step`, for the steps from now to just before `until`, if it `ends`.
  struct Line {
    mpz_class base;
    mpz_class slope;
    mpz_class until;
    bool ends = false;
    std::uint64_t epoch = 0;

    void end_by(const mpz_class& step);
    void end_with(const Line& other);
  };
  using Instruction = LineProgram::Instruction;

  const Line& line(Index index);
  void compute(const Instruction& instruction, Line& result);
  void add_up(const Instruction& instruction, Line& result);
  void compare(bool is_equation, Line& result);
  void divide(const mpz_class& divisor, Line& result);
  void read_digits(const Instruction& instruction, Line& result);
  /// Ends the line at the first step that covers more than `gap_`.
  void cross_gap(Line& result);

  const LineProgram* program_;
  std::vector<Line> lines_;
  /// Lines of other epochs are from other inputs.
  std::uint64_t epoch_ = 1;
  mpz_class unit_ = 1;
  mpz_class step_;
  mpz_class gap_;
  mpz_class slopes_;
};

}  // namespace haven::terms
