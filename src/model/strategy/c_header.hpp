#pragma once

#include "model/strategy/policy.hpp"

namespace haven::model {

struct CSettings {
  std::string prefix;
  /// Reals are multiples of 1 / scale.
  mpz_class scale;
  /// The policy's, for the comments.
  std::optional<Number> margin;
  /// Whether a safe move has to make progress.
  bool demands_progress = false;
};

/// One that makes the game's constants whole, and is fine enough for the margin.
mpz_class default_scale(const Game& game, const std::optional<Number>& margin);

/// The policy as a C header with `PREFIX_pick`, `PREFIX_is_safe` and `PREFIX_correct`. The game is not
/// reduced. Throws InputError where C cannot hold it.
std::string to_c(const Game& game, const Policy& policy, const CSettings& settings, Budget& budget);

}  // namespace haven::model
