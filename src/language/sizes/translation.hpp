#pragma once

#include "language/overrides.hpp"
#include "language/typed/tree.hpp"
#include "sizes/game.hpp"

namespace haven::language::sized {

/// The game on words for every value of the parameter with the index `size`. Values below `least` are left
/// out, so that their errors do not count. Throws InputError if the model is outside the fragment that
/// docs/sizes.md describes.
sizes::Game translate(const typed::Model& tree, std::size_t size, std::size_t least,
                      const Overrides& overrides, const Source& source, Budget& budget);

}  // namespace haven::language::sized
