#pragma once

#include "words/engines/teacher.hpp"

namespace haven::words {

/// The learner that conjectures a smallest consistent automaton. It keeps references to its arguments.
Learner sat_learner(Budget& budget, Statistics& stats);

}  // namespace haven::words
