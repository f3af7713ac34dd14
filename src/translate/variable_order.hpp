#pragma once

#include "translate/state_bits.hpp"

namespace haven::translate {

/// A first order for BDDs on the bits of a model. `fields` is by variable, and has each leaf once.
std::vector<std::uint32_t> order_of_leaves(const model::Game& game, const std::vector<Field>& fields,
                                           Budget& budget);

}  // namespace haven::translate
