#pragma once

#include <cstdint>

#include "language/tokens.hpp"

namespace haven::language {

/// The ways in which a .hv file can give its arena.
enum class ArenaForm : std::uint8_t { graph, words, model };

/// By the first line that only one form can have.
ArenaForm form_of(Tokens tokens);

}  // namespace haven::language
