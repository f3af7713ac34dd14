#pragma once

#include "terms/term.hpp"

namespace haven::language {

/// A value that holds from `start` on, up to the start of the next piece.
struct Piece {
  terms::Number start;
  terms::Term value;
};

/// The value of the piece that `index` falls in, found by halving so that the term stays shallow. There is at
/// least one piece, and their starts ascend.
inline terms::Term piecewise(const terms::Term& index, std::span<const Piece> pieces) {
  if (pieces.size() == 1) return pieces[0].value;
  const std::size_t half = pieces.size() / 2;
  return choose(below(index, terms::constant(pieces[half].start)), piecewise(index, pieces.first(half)),
                piecewise(index, pieces.subspan(half)));
}

}  // namespace haven::language
