#pragma once

#include "circuit/certificate.hpp"

namespace haven::circuit {

/// Layers from BDDs are hard for a SAT solver to check, and hold far more than one play needs. This follows
/// their strategy from an initial state against all replies, and keeps a cube for each state that it meets.
/// Gives nothing if that would take more than `max_effort`, as a Cnf counts it.
std::optional<Certificate> retrace(const Game& game, const Certificate& certificate, std::size_t max_effort,
                                   Budget& budget);

}  // namespace haven::circuit
