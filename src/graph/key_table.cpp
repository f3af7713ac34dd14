#include "graph/key_table.hpp"

namespace haven::graph {
namespace {

/// The array may have this many places for each key. The hash table takes as much room as four to eight.
constexpr std::size_t max_places_per_key = 32;
constexpr unsigned max_place_bits = 30;
/// How many keys ahead memory is asked for.
constexpr std::size_t keys_ahead = 24;

/// HashIndex mixes it further.
std::uint64_t fold_words(Key key) {
  constexpr std::uint64_t odd_multiplier = 0x9E3779B97F4A7C15ULL;
  std::uint64_t hash = key[0];
  for (const std::uint32_t word : key.subspan(1)) hash = (hash * odd_multiplier) + word;
  return hash;
}

/// Tells whether the key with a number is `key`. A call to memcmp would cost more than these few words do.
auto matcher(const BigVector<std::uint32_t>& words, Key key) {
  return [stored = words.data(), key](std::uint32_t number) {
    for (std::size_t word = 0; word < key.size(); ++word) {
      if (stored[(number * key.size()) + word] != key[word]) return false;
    }
    return true;
  };
}

}  // namespace

Numbered KeyTable::insert_hashed(Key key) {
  const Numbered found =
      has_shape() ? index_.insert(fold_words(key), matcher(words_, key)) : any_length_.insert(key);
  if (!found.is_new) return found;
  ++size_;
  if (!has_shape()) return found;
  for (const std::uint32_t word : key) words_.push_back(word);
  if (shape_.width == 1 && shape_.bits <= max_place_bits &&
      (std::size_t{1} << shape_.bits) <= max_places_per_key * size_) {
    index_ = {};
    places_.assign(std::size_t{1} << shape_.bits, no_vertex);
    for (std::uint32_t number = 0; number < size_; ++number) places_[words_[number]] = number;
  }
  return found;
}

std::uint32_t KeyTable::find(Key key) const {
  if (!places_.empty()) return places_[key[0]];
  return (has_shape() ? index_.find(fold_words(key), matcher(words_, key)) : any_length_.find(key))
      .value_or(no_vertex);
}

void KeyTable::find_all(KeyRun keys, std::span<std::uint32_t> numbers) const {
  const std::size_t count = numbers.size();
  if (!places_.empty()) {
    for (std::size_t index = 0; index < count; ++index) numbers[index] = places_[keys.words[index]];
    return;
  }
  for (std::size_t index = 0; index < count; ++index) {
    if (index + keys_ahead < count) index_.prefetch(fold_words(keys[index + keys_ahead]));
    numbers[index] = index_.find(fold_words(keys[index]), matcher(words_, keys[index])).value_or(no_vertex);
  }
}

void KeyTable::prefetch(Key key) const {
  if (!has_shape()) {
    any_length_.prefetch(key);
  } else if (places_.empty()) {
    index_.prefetch(fold_words(key));
  } else {
    haven::prefetch(&places_[key[0]]);
  }
}

void KeyTable::drop_index() {
  index_ = {};
  places_ = BigVector<std::uint32_t>();
}

}  // namespace haven::graph
