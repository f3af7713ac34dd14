#pragma once

#include "circuit/game.hpp"

namespace haven::circuit {

/// The values of the leaves from `first` on, as the names of those that are 1: `{req, busy}`.
std::string bits_text(const Game& game, const Bits& values, std::size_t first);

/// The same where `read_bits` can read that back, and else as binary digits.
std::string exact_text(const Game& game, const Bits& values, std::size_t first);

/// The values of `count` leaves from `first` on. Throws InputError.
Bits read_bits(const Game& game, std::string_view text, std::size_t first, std::size_t count);

}  // namespace haven::circuit
