#pragma once

#include "portfolio/proof.hpp"
#include "portfolio/task.hpp"

namespace haven::portfolio {

/// An engine's answer, which is yet to be checked.
struct Answer {
  AnyProof proof;
  /// By the engine's word, the proof's set is all that the winner wins.
  bool is_whole_region = false;
};

/// The one way from an engine's answer to a verdict. The certificate is written out and read back, and only
/// what was read is checked, explained and validated. Throws GaveUp if the checker rejects it.
Result conclude(const Task& task, Answer answer, Budget& budget);

}  // namespace haven::portfolio
