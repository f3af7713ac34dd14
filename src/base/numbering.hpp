// Tables that number keys 0, 1, 2, ... in the order of their first appearance. A loop over the numbers
// while new keys arrive is a breadth-first search, which is how all products and explorations here work.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "base/big_vector.hpp"
#include "base/budget.hpp"
#include "base/prefetch.hpp"

namespace haven {

struct Numbered {
  std::uint32_t number;
  bool is_new;
};

/// An open-addressing index from hashes to numbers. The caller keeps the keys.
class HashIndex {
 public:
  template <class Matches>
  Numbered insert(std::uint64_t hash, Matches matches) {
    if (2 * size_ >= slots_.size()) grow();
    Slot& slot = slots_[probe(tag_of(hash), matches)];
    if (slot.number != vacant) return {slot.number, false};
    slot = {tag_of(hash), static_cast<std::uint32_t>(size_++)};
    return {slot.number, true};
  }

  /// Starts to fetch what a later `insert` will read.
  void prefetch(std::uint64_t hash) const {
    if (!slots_.empty()) haven::prefetch(&slots_[tag_of(hash) & (slots_.size() - 1)]);
  }

  template <class Matches>
  [[nodiscard]] std::optional<std::uint32_t> find(std::uint64_t hash, Matches matches) const {
    if (slots_.empty()) return std::nullopt;
    const std::uint32_t number = slots_[probe(tag_of(hash), matches)].number;
    return number == vacant ? std::nullopt : std::optional(number);
  }

 private:
  static constexpr std::uint32_t vacant = std::numeric_limits<std::uint32_t>::max();
  struct Slot {
    std::uint32_t tag = 0;
    std::uint32_t number = vacant;
  };

  static std::uint32_t tag_of(std::uint64_t hash) {
    hash = (hash ^ (hash >> 32U)) * 0x9E3779B97F4A7C15ULL;
    hash = (hash ^ (hash >> 29U)) * 0xBF58476D1CE4E5B9ULL;
    return static_cast<std::uint32_t>(hash >> 32U);
  }

  template <class Matches>
  [[nodiscard]] std::size_t probe(std::uint32_t tag, Matches matches) const {
    const std::size_t mask = slots_.size() - 1;
    std::size_t at = tag & mask;
    while (slots_[at].number != vacant && (slots_[at].tag != tag || !matches(slots_[at].number))) {
      at = (at + 1) & mask;
    }
    return at;
  }

  void grow() {
    if (size_ >= vacant / 2) throw Stopped(Limit::memory);
    const auto old = std::exchange(slots_, BigVector<Slot>(std::max<std::size_t>(64, 2 * slots_.size())));
    for (const Slot& slot : old) {
      if (slot.number != vacant) slots_[probe(slot.tag, [](std::uint32_t) { return false; })] = slot;
    }
  }

  BigVector<Slot> slots_;
  std::size_t size_ = 0;
};

class PairNumbering {
 public:
  using Pair = std::pair<std::uint32_t, std::uint32_t>;

  Numbered insert(std::uint32_t first, std::uint32_t second) {
    const Pair pair(first, second);
    const Numbered found =
        index_.insert(hash(pair), [&](std::uint32_t number) { return pairs_[number] == pair; });
    if (found.is_new) pairs_.push_back(pair);
    return found;
  }

  [[nodiscard]] std::optional<std::uint32_t> find(std::uint32_t first, std::uint32_t second) const {
    const Pair pair(first, second);
    return index_.find(hash(pair), [&](std::uint32_t number) { return pairs_[number] == pair; });
  }

  Pair operator[](std::size_t number) const { return pairs_[number]; }
  [[nodiscard]] std::size_t size() const { return pairs_.size(); }

 private:
  static std::uint64_t hash(Pair pair) { return (std::uint64_t{pair.first} << 32U) | pair.second; }

  HashIndex index_;
  BigVector<Pair> pairs_;
};

/// Numbers sequences of integers, which it stores back to back.
template <class Item>
class SequenceNumbering {
 public:
  /// `sequence` must not point into this table.
  Numbered insert(std::span<const Item> sequence) {
    const Numbered found = index_.insert(hash(sequence), equal_to(sequence));
    if (found.is_new) {
      items_.insert(items_.end(), sequence.begin(), sequence.end());
      starts_.push_back(items_.size());
    }
    return found;
  }

  [[nodiscard]] std::optional<std::uint32_t> find(std::span<const Item> sequence) const {
    return index_.find(hash(sequence), equal_to(sequence));
  }

  void prefetch(std::span<const Item> sequence) const { index_.prefetch(hash(sequence)); }

  /// Valid until the next `insert`.
  std::span<const Item> operator[](std::size_t number) const {
    return {items_.data() + starts_[number], starts_[number + 1] - starts_[number]};
  }
  [[nodiscard]] std::size_t size() const { return starts_.size() - 1; }

 private:
  static std::uint64_t hash(std::span<const Item> sequence) {
    std::uint64_t hash = sequence.size();
    for (const Item item : sequence) {
      hash = (hash ^ (hash >> 31U) ^ static_cast<std::uint64_t>(item)) * 0x9E3779B97F4A7C15ULL;
    }
    return hash;
  }

  [[nodiscard]] auto equal_to(std::span<const Item> sequence) const {
    return [this, sequence](std::uint32_t number) { return std::ranges::equal((*this)[number], sequence); };
  }

  HashIndex index_;
  BigVector<Item> items_;
  BigVector<std::size_t> starts_ = {0};
};

}  // namespace haven
