#pragma once

#include "language/parameters.hpp"
#include "model/game.hpp"

namespace haven::language {

/// Reads a .hv file that gives its arena by variables and moves.
model::Game read_model_form(Tokens tokens, Parameters& parameters, std::vector<std::string>& warnings);

}  // namespace haven::language
