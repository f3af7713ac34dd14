// The engine `polyhedra`.
#pragma once

#include "base/statistics.hpp"
#include "model/proof/certificate.hpp"

namespace haven::model {

struct PolyhedralAnswer {
  Certificate certificate;
  bool is_whole_region = false;
};

/// Throws Stopped or GaveUp.
PolyhedralAnswer solve_with_polyhedra(const Game& game, Budget& budget, Statistics& stats);

/// Both players' regions, among the states that a play can reach.
struct ClosedFixpoint {
  Player grower;
  Term region;
  /// By player.
  std::array<Certificate, 2> certificates;
};

/// Nothing if the fixpoint has not closed within so many sweeps. Throws Stopped or GaveUp.
std::optional<ClosedFixpoint> close_with_polyhedra(const Game& game, std::size_t max_sweeps, Budget& budget,
                                                   Statistics& stats);

}  // namespace haven::model
