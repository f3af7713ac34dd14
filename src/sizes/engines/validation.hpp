#pragma once

#include "haven/validation.hpp"
#include "sizes/proof/certificate.hpp"

namespace haven::sizes {

/// Compares a certificate with the explicit solution of the expanded model: at the family's size, or else at
/// the smallest sizes, until the vertices are used up.
Validation validate(const Family& family, const Game& game, const Certificate& certificate,
                    std::size_t max_vertices, Budget& budget);

}  // namespace haven::sizes
