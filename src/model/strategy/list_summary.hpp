#pragma once

#include <string>

#include "model/proof/certificate.hpp"

namespace haven::model {

/// A few lines on a list of states by which player 0 wins: what it achieves, the ranges that it keeps to, and
/// her first move. The list must have a state.
std::string summary_of(const Game& game, const StateList& list, Budget& budget);

}  // namespace haven::model
