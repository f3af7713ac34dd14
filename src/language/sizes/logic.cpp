#include "language/sizes/logic.hpp"

#include <fmt/core.h>

#include "language/sizes/counter.hpp"

namespace haven::language::sized {
namespace {

using Key = Condition::Key;

/// So that sums and products of two numbers fit 64 bits.
std::int64_t bounded(std::int64_t number) {
  constexpr std::int64_t largest = 1'000'000'000;
  if (std::abs(number) > largest) throw NotRegular("a number beyond 1,000,000,000");
  return number;
}

std::int64_t remainder_of(std::int64_t dividend, std::int64_t divisor) {
  return ((dividend % divisor) + std::abs(divisor)) % divisor;
}

/// The automata for single facts end in the key {1} or {0}, and wait in {}, before the head, and in {2}.
bool is_yes(const Key& key) { return key == Key{1}; }
bool is_settled(const Key& key) { return !key.empty() && key[0] < 2; }

}  // namespace

Linear Linear::plus(const Linear& other, std::int64_t factor) const {
  Linear result = {bounded(constant + (factor * other.constant)), weights};
  for (const auto& [unknown, weight] : other.weights) {
    result.weights[unknown] = bounded(result.weights[unknown] + (factor * weight));
    if (result.weights[unknown] == 0) result.weights.erase(unknown);
  }
  return result;
}

std::optional<std::int64_t> constant_of(const Cases& value) {
  const bool is_constant =
      value.size() == 1 && value.begin()->first.weights.empty() && value.begin()->second.is_constant(true);
  return is_constant ? std::optional(value.begin()->first.constant) : std::nullopt;
}

Condition Logic::is_place(Track track, bool may_mark_head) {
  const auto step = [&](const Key& marks, Condition::Values values) -> Key {
    if (marks.empty()) return {may_mark_head ? values[0] : 2 * values[0]};
    return {std::min<std::int64_t>(2, marks[0] + values[0])};
  };
  return Condition::explore({{track, 2}}, step, is_yes, budget_);
}

Condition Logic::has_digit(const sizes::Field& field, Track track, Track place, std::uint32_t digit) {
  const bool is_scalar = field.kind == sizes::Field::Kind::scalar;
  const auto step = [&](const Key& key, Condition::Values values) -> Key {
    if (is_settled(key)) return key;
    if (is_scalar || (!key.empty() && values[1] == 1)) return {values[0] == digit ? 1 : 0};
    return {2};
  };
  return Condition::explore({{track, field.digits}, {place, 2}}, step, is_yes, budget_);
}

Condition Logic::stays(const sizes::Field& field) {
  const auto step = [&](const Key& key, Condition::Values values) -> Key {
    const bool is_read = field.is_in(key.empty()) || field.kind == sizes::Field::Kind::index;
    return {key != Key{0} && (!is_read || values[0] == values[1]) ? 1 : 0};
  };
  return Condition::explore({{field.track, field.digits}, {field.track + 1, field.digits}}, step, is_yes,
                            budget_);
}

Condition Logic::count(const Linear& value, std::int64_t modulus) {
  if (value.weights.empty())
    return Condition(modulus == 0 ? value.constant <= 0 : value.constant % modulus == 0);
  if (const auto known = counted_.find({value, modulus}); known != counted_.end()) return known->second;
  Counter counter = {value.constant, modulus};
  std::vector<Track> summed;
  for (const auto& [unknown, weight] : value.weights) {
    if (unknown == Linear::size) {
      counter.per_cell = weight;
    } else if (const auto sum = sums_.find(unknown); sum == sums_.end()) {
      counter.places.emplace_back(unknown, weight);
    } else {
      auto& addends = counter.sums.emplace_back(unknown, sum->second.addends).second;
      for (std::int64_t& addend : addends) addend = bounded(addend * weight);
      summed.push_back(unknown);
    }
  }
  Condition result = automaton_for(counter, budget_);
  for (const Track track : summed)
    result = both(result, sums_.at(track).definition).project({track}, budget_);
  return counted_.emplace(std::pair(value, modulus), result).first->second;
}

void Logic::add_case(Cases& cases, const Linear& value, const Condition& when) {
  constexpr std::size_t max_cases = 1024;
  if (when.is_constant(false)) return;
  if (const auto [entry, is_new] = cases.emplace(value, when); !is_new)
    entry->second = either(entry->second, when);
  if (cases.size() > max_cases)
    throw NotRegular(fmt::format("an expression with more than {} cases", max_cases));
}

template <class Combine>
Cases Logic::combined(const Cases& left, const Cases& right, Combine combine) {
  Cases result;
  for (const auto& [first, when_first] : left) {
    for (const auto& [second, when_second] : right) {
      const Condition when = both(when_first, when_second);
      if (when.is_constant(false)) continue;
      for (const auto& [value, also] : combine(first, second)) add_case(result, value, both(when, also));
    }
  }
  return result;
}

Cases Logic::plus(const Cases& left, const Cases& right, std::int64_t factor) {
  return combined(left, right, [&](const Linear& first, const Linear& second) {
    return just(first.plus(second, factor));
  });
}

Condition Logic::at_most(const Cases& left, const Cases& right) {
  Condition result(false);
  for (const auto& [difference, when] : plus(left, right, -1))
    result = either(result, both(when, count(difference)));
  return result;
}

Condition Logic::equal(const Cases& left, const Cases& right) {
  Condition result(false);
  for (const auto& [first, when_first] : left) {
    for (const auto& [second, when_second] : right) {
      const Condition same = is_zero(first.plus(second, -1));
      if (!same.is_constant(false)) result = either(result, both(both(when_first, same), when_second));
    }
  }
  return result;
}

Cases Logic::times(const Cases& left, const Cases& right) {
  return combined(left, right, [](const Linear& first, const Linear& second) {
    if (!first.weights.empty() && !second.weights.empty()) throw NotRegular("a product of indices or sizes");
    return just(first.weights.empty() ? Linear().plus(second, first.constant)
                                      : Linear().plus(first, second.constant));
  });
}

Cases Logic::quotient(const Cases& dividend, const Cases& divisor) {
  return combined(dividend, divisor, [](const Linear& first, const Linear& second) {
    if (!first.weights.empty() || !second.weights.empty())
      throw NotRegular("a quotient of an index, a size or a sum");
    if (second.constant == 0) throw NotRegular("a division by zero");
    return just({(first.constant - remainder_of(first.constant, second.constant)) / second.constant});
  });
}

Cases Logic::remainder(const Cases& dividend, const Cases& divisor) {
  constexpr std::int64_t max_modulus = 256;
  return combined(dividend, divisor, [&](const Linear& first, const Linear& second) {
    if (second == Linear::of(Linear::size)) return wrapped(first);
    if (!second.weights.empty())
      throw NotRegular("a remainder by something other than the size or a constant");
    if (second.constant == 0) throw NotRegular("a division by zero");
    if (first.weights.empty()) return just({remainder_of(first.constant, second.constant)});
    const std::int64_t modulus = std::abs(second.constant);
    if (modulus > max_modulus) throw NotRegular(fmt::format("a remainder by more than {}", max_modulus));
    Cases cases;
    for (std::int64_t rest = 0; rest < modulus; ++rest)
      add_case(cases, {rest}, count(first.plus({rest}, -1), modulus));
    return cases;
  });
}

// A place plus an offset passes an end only if it is near that end. The result is then near the other end,
// and no longer depends on the place.
Cases Logic::wrapped(const Linear& value) {
  constexpr std::int64_t max_offset = 32;
  const Linear size = Linear::of(Linear::size);
  Linear index = value;
  index.weights.erase(Linear::size);
  const bool is_place = index.weights.size() == 1 && index.weights.begin()->second == 1 &&
                        !sums_.contains(index.weights.begin()->first);
  if ((!is_place && !index.weights.empty()) || std::abs(index.constant) > max_offset) {
    throw NotRegular(
        fmt::format("a remainder by the size of something other than an index plus at most {}", max_offset));
  }
  Cases cases;
  const auto add_constant = [&](std::int64_t number, const Condition& when) {
    const std::int64_t enough = number < 0 ? -number : number + 1;
    add_case(cases, number < 0 ? size.plus({number}) : Linear{number},
             both(when, count(Linear{enough}.plus(size, -1))));
    for (std::int64_t small = 1; small < enough; ++small)
      add_case(cases, {remainder_of(number, small)}, both(when, is_zero(size.plus({-small}))));
  };
  if (!is_place) {
    add_constant(index.constant, Condition());
    return cases;
  }
  add_case(cases, index, both(count(Linear().plus(index, -1)), count(index.plus(size, -1).plus({1}))));
  for (std::int64_t under = index.constant - 1; under < 0; ++under)
    add_constant(under, is_zero(index.plus({-under})));
  for (std::int64_t over = 0; over < index.constant; ++over)
    add_constant(over, is_zero(index.plus(size, -1).plus({-over})));
  return cases;
}

Cases Logic::sum(Track place, const Cases& addend) {
  const sizes::Field field = {.kind = sizes::Field::Kind::array,
                              .name = {},
                              .track = new_track(),
                              .digits = static_cast<std::uint32_t>(addend.size())};
  Sum sum;
  for (const auto& [value, when] : addend) {
    if (!value.weights.empty()) throw NotRegular("a sum of indices or of sums");
    const auto digit = static_cast<std::uint32_t>(sum.addends.size());
    sum.definition =
        both(sum.definition, either(when.complement(), has_digit(field, field.track, place, digit)));
    sum.addends.push_back(value.constant);
  }
  if (sum.addends.empty()) return just({});
  sum.definition = for_all(place, sum.definition);
  sums_.emplace(field.track, std::move(sum));
  return just(Linear::of(field.track));
}

Cases Logic::choose(const Condition& test, const Cases& then, const Cases& otherwise) {
  Cases result;
  for (const auto& [value, when] : then) add_case(result, value, both(test, when));
  for (const auto& [value, when] : otherwise) add_case(result, value, both(test.complement(), when));
  return result;
}

Cases Logic::at(const Cases& value, Track place, const Cases& index) {
  const Condition is_there = both(is_place(place), equal(just(Linear::of(place)), index));
  Cases result;
  for (const auto& [one, when] : value) add_case(result, one, both(is_there, when).project({place}, budget_));
  return result;
}

}  // namespace haven::language::sized
