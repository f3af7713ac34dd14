#pragma once

#include "support/test.hpp"

namespace haven::test {

/// A model over arrays of the size N that uses all that a game for every size may, and has no error at any
/// size.
std::string random_sized_model(Random& random);

}  // namespace haven::test
