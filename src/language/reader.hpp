// The .hv language. A model goes through three stages: syntax/ parses it, typed/ resolves its names and
// checks its types, and expansion/ turns that tree into a game for given parameters, or sizes/ into one for
// every size. Graphs and games on words are built directly as they are read.
#pragma once

#include <variant>

#include "graph/game.hpp"
#include "language/overrides.hpp"
#include "model/game.hpp"
#include "sizes/game.hpp"
#include "words/game.hpp"

namespace haven::language {

using HvGame = std::variant<graph::Game, words::Game, model::Game>;

struct HvFile {
  /// Left out if the family stands for it.
  std::optional<HvGame> game;
  /// Set if a parameter sizes the arrays of a model.
  std::shared_ptr<const sizes::Family> family = nullptr;
  bool has_parameters = false;
};

/// Reads a .hv file, in whichever of the three forms it gives its arena. Throws InputError.
HvFile read_hv(const Source& source, const Overrides& overrides, std::vector<std::string>& warnings,
               Budget& budget);

}  // namespace haven::language
