// Getting a certificate from its file to `check`.
#pragma once

#include "haven/haven.hpp"

namespace haven {

/// The text of a certificate or a PGSolver solution, from a file or from standard input for "-". It may be
/// compressed and encoded like a game. Throws InputError or LimitReached.
std::string load_certificate(const std::string& path, const Limits& limits = {});

/// The parameters that were free when the certificate was made. To check it, load the game with the value
/// `free` for these. `name` stands for its file in messages. Throws InputError or LimitReached.
std::vector<std::string> free_parameters(std::string_view certificate, const Limits& limits = {},
                                         const std::string& name = "<certificate>");

}  // namespace haven
