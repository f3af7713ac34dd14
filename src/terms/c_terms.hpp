#pragma once

#include <string>

#include "terms/line_program.hpp"

namespace haven::terms {

/// A LineProgram as tables in C, with an evaluator like LineEvaluator. Nothing is rounded, and sizes are
/// tracked so that nothing overflows.
struct CProgram {
  /// Defines the type `$_work_`, and the functions `$_set_`, `$_forget_`, `$_value_` and `$_seek_`.
  std::string text;
  /// How large the inputs may be in size. Below 1 if the constants alone are too large.
  mpz_class limit;
};

/// The program must have a unit. `results` are those that C reads as numbers. If 64 bits would leave the
/// limit below `wanted_limit`, sums are computed with as many bits as they need, which is slower.
CProgram to_c(const LineProgram& program, const std::vector<LineProgram::Index>& results,
              const mpz_class& wanted_limit);

}  // namespace haven::terms
