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
  /// All successors if they are few. Otherwise the one that the last conjecture missed, if universal.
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

/// The words that no set consistent with a sample contains: the negative ones, and those whose implication
/// then fails. All other words together are consistent, unless a positive word is among these.
struct Excluded {
  /// Each follows from those before it.
  std::vector<Word> in_order;
  /// The same words, as a prefix tree.
  Dfa set;
};

Excluded excluded_words(const Sample& sample, Budget& budget);

/// Player 1's finite strategy, if the sample contradicts itself.
std::optional<Refutation> contradiction(const Sample& sample, const Excluded& excluded);

}  // namespace haven::words
