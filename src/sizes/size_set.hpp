// The sizes of the words of a regular set repeat from some point on, so they are thresholds and remainders.
#pragma once

#include <optional>

#include "sizes/alphabet.hpp"
#include "terms/term.hpp"

namespace haven::sizes {

/// A set of sizes N. A word of that size has N + 1 letters.
class SizeSet {
 public:
  /// `members` says which of the first sizes it holds, and its last `period` entries repeat for ever.
  explicit SizeSet(std::vector<bool> members, std::size_t period = 1);
  SizeSet() : SizeSet({false}, 1) {}
  static SizeSet from(std::size_t least);
  static SizeSet up_to(std::size_t most) { return ~from(most + 1); }
  static SizeSet only(std::size_t size) { return from(size) & up_to(size); }
  static SizeSet of(const Dfa& words, Budget& budget);
  static SizeSet of(const TrackAutomaton& words, Budget& budget);

  [[nodiscard]] bool contains(std::size_t size) const;
  [[nodiscard]] std::optional<std::size_t> first() const;
  /// Whether it contains the size, or any if none is given.
  [[nodiscard]] bool has(std::optional<std::size_t> size = std::nullopt) const {
    return size ? contains(*size) : first().has_value();
  }
  [[nodiscard]] const std::vector<bool>& members() const { return members_; }
  [[nodiscard]] std::size_t period() const { return period_; }
  [[nodiscard]] bool is_finite() const { return period_ == 1 && !members_.back(); }

  SizeSet operator~() const;
  SizeSet operator&(const SizeSet& other) const;
  SizeSet operator|(const SizeSet& other) const { return ~(~*this & ~other); }
  SizeSet operator-(const SizeSet& other) const { return *this & ~other; }
  bool operator==(const SizeSet&) const = default;

  /// All words of these sizes.
  [[nodiscard]] Dfa words(std::size_t letters) const;
  /// A short condition on `size`, which is right for those in `context`.
  [[nodiscard]] terms::Term condition(const terms::Term& size, const SizeSet& context) const;
  /// The simplest set that agrees with this one on the last of the sizes in `context`, which are finitely
  /// many.
  [[nodiscard]] SizeSet extrapolated(const SizeSet& context) const;

 private:
  /// As short as it can be.
  std::vector<bool> members_;
  std::size_t period_;
};

}  // namespace haven::sizes
