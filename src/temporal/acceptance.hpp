// Conditions on what happens infinitely often (Emerson and Lei), and priorities that say the same.
#pragma once

#include "temporal/registers.hpp"

namespace haven::temporal {

struct Acceptance {
  enum class Kind : std::uint8_t {
    settles,  ///< `term` changes only finitely often on every word, and it has to end up true.
    recurs,   ///< `term` holds infinitely often.
    ceases,   ///< It holds only finitely often.
    all,
    any,
  };

  Kind kind = Kind::settles;
  Term term = {};
  std::vector<Acceptance> operands = {};
};

Acceptance negation(Acceptance acceptance);
/// With as few terms as it can. Several that have to recur are awaited in turn, by a counter.
Acceptance conjunction(const std::vector<Acceptance>& operands, Registers& registers);

/// The largest value that recurs is even just on the words that are accepted. Throws TooLarge.
Term priority_for(const Acceptance& acceptance, Registers& registers, Budget& budget);

}  // namespace haven::temporal
