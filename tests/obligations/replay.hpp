// Runs the outside solvers on obligations.
#pragma once

#include <string>

#include "support/files.hpp"
#include "support/test.hpp"

namespace haven::test {

/// The satisfiable files in the sandbox's `out/`, without their numbers and with a space after each. It
/// requires a verdict on each file that it tries, and not a word more.
std::string satisfiable_files(const Sandbox& sandbox, bool stops_at_first = false,
                              const std::string& smt_solver = "cvc5");

/// The same for a certificate. It requires that there are none just if haven accepts that.
std::string broken_obligations(const Game& game, const std::string& certificate, bool stops_at_first = false,
                               const std::string& smt_solver = "cvc5");

}  // namespace haven::test
