#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "haven/axis.hpp"
#include "terms/numbers.hpp"

namespace haven::api {

/// The most values of an axis, and the most points of a sweep.
constexpr std::size_t max_points = 1'000'000;

/// One spelling for each value, so that 2, 2.0 and 4/2 are the same point. Nothing if it is no value.
std::optional<std::string> canonical_value(std::string_view text);

/// The axis's values in their canonical spelling, each once. Throws InputError.
std::vector<std::string> values_of(const Axis& axis);

/// A canonical value as a number, with 1 for true and 0 for false.
terms::Number coordinate_of(const std::string& value);

/// Throws InputError if `count` points are more than `max_points`.
void require_few_points(const Axis& axis, const terms::Number& count);

}  // namespace haven::api
