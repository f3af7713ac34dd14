// Numbers the keys of a Space from 0, in the order of their first appearance.
//
// Keys of one length are stored without their ends. Once short keys fill a fair part of all that are
// possible, the hash table gives way to an array with a place for each: that needs no probing, and vertices
// that are alike are then close in memory.
#pragma once

#include "base/numbering.hpp"
#include "graph/batch_space.hpp"

namespace haven::graph {

/// Up to `most` keys from number `first` on, in a numbering whose keys all have the same length.
inline KeyRun run_of(const SequenceNumbering<std::uint32_t>& keys, std::size_t first, std::size_t most) {
  const Key key = keys[first];
  return {{key.data(), std::min(most, keys.size() - first) * key.size()}, key.size()};
}

class KeyTable {
 public:
  /// For keys of any length.
  KeyTable() = default;
  explicit KeyTable(KeyShape shape) : shape_(shape) {}

  [[nodiscard]] std::size_t size() const { return size_; }
  /// Valid until the next `insert`.
  Key operator[](std::size_t number) const {
    return has_shape() ? run(number, 1).words : any_length_[number];
  }
  /// Only with a shape.
  [[nodiscard]] KeyRun run(std::size_t first, std::size_t count) const {
    return {{words_.data() + (first * shape_.width), count * shape_.width}, shape_.width};
  }

  Numbered insert(Key key) {
    if (places_.empty()) return insert_hashed(key);
    std::uint32_t& place = places_[key[0]];
    if (place != no_vertex) return {place, false};
    words_.push_back(key[0]);
    place = static_cast<std::uint32_t>(size_++);
    return {place, true};
  }

  /// `no_vertex` if it has no number.
  [[nodiscard]] std::uint32_t find(Key key) const;
  /// The same for each key; only with a shape. Threads may call it together.
  void find_all(KeyRun keys, std::span<std::uint32_t> numbers) const;
  void prefetch(Key key) const;

  /// Frees what `insert` and `find` need. Afterwards keys can only be read.
  void drop_index();

 private:
  [[nodiscard]] bool has_shape() const { return shape_.width > 0; }
  Numbered insert_hashed(Key key);

  KeyShape shape_ = {0, 0};
  std::size_t size_ = 0;
  SequenceNumbering<std::uint32_t> any_length_;
  BigVector<std::uint32_t> words_;
  /// With a shape, one of these two is in use.
  HashIndex index_;
  BigVector<std::uint32_t> places_;
};

}  // namespace haven::graph
