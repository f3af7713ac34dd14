// A state has the marks that have been passed, and the total so far. Once no further cell can bring the total
// back across 0, the answer is settled. That keeps the states finite for `i < j + 2` or `count <= 3`. For `i
// + j < N` the total runs away, and no automaton exists.
#include "language/sizes/counter.hpp"

#include <fmt/core.h>

namespace haven::language::sized {
namespace {

using Key = Condition::Key;

/// The least and the most that a cell can add, once the places in the bit set `passed` have been passed.
std::pair<std::int64_t, std::int64_t> range_per_cell(const Counter& counter, std::uint64_t passed) {
  std::pair range = {counter.per_cell, counter.per_cell};
  for (std::size_t index = 0; index < counter.places.size(); ++index) {
    const std::int64_t weight = ((passed >> index) & 1U) != 0 ? 0 : counter.places[index].second;
    (weight < 0 ? range.first : range.second) += weight;
  }
  for (const auto& [track, addends] : counter.sums) {
    range.first += std::ranges::min(addends);
    range.second += std::ranges::max(addends);
  }
  return range;
}

/// `key` is {passed, total}, and empty at the head. `digits` are those of the places, and then of the sums.
Key after(const Counter& counter, const Key& key, Condition::Values digits) {
  const bool is_head = key.empty();
  auto passed = static_cast<std::uint64_t>(is_head ? 0 : key[0]);
  std::int64_t total = is_head ? counter.start : key[1] + counter.per_cell;
  for (std::size_t index = 0; index < counter.places.size(); ++index) {
    passed |= std::uint64_t{digits[index]} << index;
    const bool is_passed = ((passed >> index) & 1U) != 0;
    if (is_head == is_passed) total += is_head ? -counter.places[index].second : counter.places[index].second;
  }
  for (std::size_t index = 0; index < counter.sums.size() && !is_head; ++index)
    total += counter.sums[index].second[digits[counter.places.size() + index]];
  return {static_cast<std::int64_t>(passed), total};
}

}  // namespace

Condition automaton_for(const Counter& counter, Budget& budget) {
  constexpr std::size_t max_unknowns = 6;
  std::vector<Condition::Reading> tracks;
  tracks.reserve(counter.places.size());
  for (const auto& [track, weight] : counter.places) tracks.push_back({track, 2});
  for (const auto& [track, addends] : counter.sums)
    tracks.push_back({track, static_cast<std::uint32_t>(addends.size())});
  if (tracks.size() > max_unknowns) throw NotRegular("a comparison of so many indices and sums");
  if (counter.modulus == 0 && std::abs(counter.start) > Logic::max_count) {
    throw NotRegular(
        fmt::format("a comparison of an index, a size or a sum with a number beyond {}", Logic::max_count));
  }
  const auto [least, most] = range_per_cell(counter, 0);
  const std::int64_t runaway =
      std::abs(counter.start) + (2 * (std::abs(least) + std::abs(most) + std::abs(counter.per_cell)));
  const auto step = [&](const Key& key, Condition::Values digits) -> Key {
    if (key.size() == 1) return key;  // It is settled.
    const Key next = after(counter, key, digits);
    if (counter.modulus != 0) return {next[0], next[1] % counter.modulus};
    const auto [low, high] = range_per_cell(counter, static_cast<std::uint64_t>(next[0]));
    if (next[1] > 0 ? low >= 0 : high <= 0) return {next[1] > 0 ? 1 : 0};
    if (std::abs(next[1]) > std::min(runaway, 2 * Logic::max_count)) {
      throw NotRegular(counter.sums.empty()
                           ? "a mirrored index, or two indices added up"
                           : "a sum that can both rise and fall, or that is compared with an index or a sum");
    }
    return {next[0], next[1]};
  };
  const auto accepts = [&](const Key& key) {
    return !key.empty() && (counter.modulus != 0 ? key.back() == 0 : key.back() <= 0);
  };
  return Condition::explore(tracks, step, accepts, budget);
}

}  // namespace haven::language::sized
