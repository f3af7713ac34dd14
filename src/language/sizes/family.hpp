// Decides when a model is also, or only, read as a game for every size.
#pragma once

#include "language/overrides.hpp"
#include "language/typed/tree.hpp"
#include "sizes/game.hpp"

namespace haven::language::sized {

/// A model that can be translated or expanded later. The tree points into the source.
struct Parsed {
  Source source;
  typed::Model tree = {};
};

/// The parameter that sizes the model's arrays, if there is one. A free one comes first.
std::optional<std::size_t> size_parameter(const typed::Model& tree, const Overrides& overrides);

struct Reading {
  /// Null if the size is not known without expanding the model.
  std::shared_ptr<const sizes::Family> family;
  /// Left out if the size is free, or so large that the arrays are better not expanded.
  std::optional<model::Game> expanded;
};

/// Throws InputError.
Reading read_family(const std::shared_ptr<const Parsed>& parsed, std::size_t size, const Overrides& overrides,
                    std::vector<std::string>& warnings, Budget& budget);

}  // namespace haven::language::sized
