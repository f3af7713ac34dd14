#pragma once

#include <optional>
#include <vector>

#include "words/proof/certificate.hpp"

namespace haven::words {

/// If `word` is in the set, so are all its successors (universal) or at least one (existential).
struct Implication {
  Word word;
  bool is_universal = false;
  /// Minimal, and possibly infinite.
  Dfa successors;
  /// All successors, if `lists_all`. Otherwise a universal implication lists the successor that the
  /// conjecture missed, and an existential one lists none.
  std::vector<Word> listed;
  bool lists_all = false;
};

/// What the teacher has revealed about every winning set.
struct Sample {
  std::size_t letters = 0;
  std::vector<Word> positive;
  std::vector<Word> negative;
  std::vector<Implication> implications;
};

/// The words that cannot be in any set that is consistent with a sample. These are the negative words and,
/// step by step, those whose implication asks for an excluded successor. Unless a positive word is excluded,
/// the set of all other words is consistent.
struct Excluded {
  /// Each is negative, or is excluded because of words before it.
  std::vector<Word> in_order;
  /// The same words, as a prefix tree.
  Dfa set;
};

Excluded excluded_words(const Sample& sample, Budget& budget);

/// Player 1's finite strategy, if the sample contradicts itself.
std::optional<Refutation> contradiction(const Sample& sample, const Excluded& excluded);

}  // namespace haven::words
