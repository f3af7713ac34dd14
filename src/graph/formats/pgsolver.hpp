// PGSolver's formats for max-parity games and their solutions.
#pragma once

#include <string>
#include <string_view>

#include "base/text_stream.hpp"
#include "graph/proof/certificate.hpp"

namespace haven::graph {

/// These two judge by the start of a text.
bool looks_like_pgsolver_game(std::string_view start);
bool looks_like_pgsolver_solution(std::string_view start);

Game read_pgsolver_game(TextStream& stream, Budget& budget);

/// For a positional objective.
std::string write_pgsolver_solution(const Game& game, const Solution& solution);

/// Throws InputError or ForeignCertificate.
Certificate read_pgsolver_solution(const Game& game, TextStream& stream, Budget& budget);

}  // namespace haven::graph
