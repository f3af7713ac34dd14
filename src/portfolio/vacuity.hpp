// Player 0 wins every play in which an assumption fails. If she can bring that about, her win says nothing of
// her goal, and the assumptions are most likely not what the user meant.
#pragma once

#include "portfolio/task.hpp"

namespace haven::portfolio {

/// For a game that she has won after `seconds`: a warning, if `solve` shows in about as much time again that
/// she can make an assumption fail.
std::optional<std::string> vacuity_warning(const Task& task, double seconds, Result (*solve)(const Task&));

}  // namespace haven::portfolio
