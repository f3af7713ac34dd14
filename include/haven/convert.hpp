#pragma once

#include "haven/haven.hpp"

namespace haven::api {

/// The game in the format `pg`, `aag`, `aig`, `blocks` or `hv`. Throws InputError or LimitReached.
std::string convert(const Game& game, std::string_view format, const Limits& limits);

}  // namespace haven::api
