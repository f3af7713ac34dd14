// Replaying a proof with solvers that are no part of haven.
#pragma once

#include "haven/haven.hpp"

namespace haven {

/// Writes the conditions of a certificate into `directory`, whether or not they hold, as files in SMT-LIB,
/// DIMACS or QDIMACS. The certificate is valid exactly when all of them are unsatisfiable.
///
/// Returns the number of files, or nothing if the certificate is for another game; `check` then says why. It
/// writes all files or none, and makes the directory if that is missing. `name` stands for the certificate's
/// file in messages.
///
/// Throws LimitReached. Throws InputError if the text is no certificate, if the directory cannot be written
/// or already has files of these types, or if the proof is one on a graph or on words, which no solver
/// checks.
std::optional<std::size_t> write_obligations(const Game& game, std::string_view certificate,
                                             const std::string& directory, const Limits& limits = {},
                                             const std::string& name = "<certificate>");

}  // namespace haven
