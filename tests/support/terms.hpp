// Random terms over integer variables, with every operation.
#pragma once

#include "support/test.hpp"
#include "terms/term.hpp"

namespace haven::test {

terms::Term random_number(Random& random, const terms::Terms& variables, int depth, bool is_whole);
terms::Term random_comparison(Random& random, const terms::Terms& variables, int depth);

/// The same with no fraction anywhere within.
terms::Term random_integer(Random& random, const terms::Terms& variables, int depth);
terms::Term random_integer_comparison(Random& random, const terms::Terms& variables, int depth);

}  // namespace haven::test
