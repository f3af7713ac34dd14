// Writing a game in another format.
//
//   haven::write_file("arbiter.aag", haven::convert(game, haven::Format::aag));
#pragma once

#include "haven/haven.hpp"

namespace haven {

enum class Format : std::uint8_t {
  hv,      ///< haven's own language.
  pg,      ///< PGSolver's parity games.
  aag,     ///< ASCII AIGER.
  aig,     ///< Binary AIGER.
  blocks,  ///< The block format for games on words.
};

/// The format with this name, or with this file extension (in small letters, without the dot).
std::optional<Format> format_named(std::string_view name);

/// The content of a file in that format, for a game with the same winner. For `pg`, the game may have up to
/// `limits.vertices` vertices (unset: a million, or all of a graph's).
/// Throws InputError if the format cannot hold the game, or LimitReached.
std::string convert(const Game& game, Format format, const Limits& limits = {});

}  // namespace haven
