#pragma once

#include "portfolio/task.hpp"

namespace haven::portfolio {

/// Chooses the engines that fit the task, and races them. Throws InputError if the options do not fit the
/// game.
Result run(const Task& task);

}  // namespace haven::portfolio
