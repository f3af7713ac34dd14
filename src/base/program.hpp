// Running other programs: Graphviz, gnuplot and Slurm's commands.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "base/budget.hpp"

namespace haven {

struct Program {
  /// The name of a program on PATH, and its arguments. No shell reads them.
  std::vector<std::string> command;
  /// What the user goes without if it fails, as in "no SVG".
  std::string_view purpose;
  /// The Debian package that has it.
  std::string_view package;
};

/// Runs the program on `input`, and returns its output. Throws InputError, which says what went wrong, if it
/// is missing or fails. It ends, with all that it has started, when the budget does or this process does.
std::string run_program(Program program, std::string_view input, Budget& budget);

/// What gnuplot makes of the script. Throws InputError.
std::string run_gnuplot(std::string_view script, const Limits& limits = {});

}  // namespace haven
