// A product of two terms is linear in each case, if one factor has few values.
#pragma once

#include <optional>

#include "base/budget.hpp"
#include "terms/term.hpp"

namespace haven::language {

constexpr std::size_t max_factor_values = 256;

struct LinearProduct {
  terms::Term term;
  std::size_t cases = 0;
};

/// It equals the product wherever `facts` hold. Nothing if they leave both factors too many values. The
/// variables' indices are below `variables`.
std::optional<LinearProduct> product_by_cases(const terms::Term& left, const terms::Term& right,
                                              const terms::Term& facts, std::size_t variables,
                                              Budget& budget);

}  // namespace haven::language
