#include "api/axis.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "base/text.hpp"
#include "base/unicode.hpp"
#include "haven/error.hpp"

namespace haven::api {
namespace {

[[noreturn]] void refuse_values(const Axis& axis, std::string_view problem) {
  throw InputError(fmt::format("the values of {}: {}", printable(axis.name), problem));
}

/// The values of one item of the axis's list: a single value, or a range.
std::vector<std::string> expand_item(const Axis& axis, std::string_view item) {
  const std::size_t dots = item.find("..");
  if (dots == std::string_view::npos) {
    if (auto value = canonical_value(item)) return {std::move(*value)};
    if (const std::string problem = terms::number_problem(item); !problem.empty()) {
      refuse_values(axis, problem);
    }
    refuse_values(axis, fmt::format("expected a value or a range FROM..TO[:STEP], found {}", quote(item)));
  }
  const std::size_t colon = std::min(item.find(':', dots), item.size());
  const auto from = terms::parse_number(without_outer_spaces(item.substr(0, dots)));
  const auto to = terms::parse_number(without_outer_spaces(item.substr(dots + 2, colon - dots - 2)));
  const auto step =
      terms::parse_number(colon == item.size() ? "1" : without_outer_spaces(item.substr(colon + 1)));
  // With a third dot, 0...5 could end at 5 or at .5.
  if (!from || !to || !step || item.substr(dots).starts_with("...")) {
    refuse_values(axis, fmt::format("{} is not a range such as 1..10 or 1.5..2:0.1", quote(item)));
  }
  if (*step == 0 || (*to - *from) / *step < 0) {
    refuse_values(axis, fmt::format("in {}, the step does not lead to the end", quote(item)));
  }
  const terms::Number count = terms::floor((*to - *from) / *step) + 1;
  require_few_points(axis, count);
  std::vector<std::string> values;
  for (std::size_t index = 0; index < count; ++index) {
    values.push_back(terms::to_text(*from + (*step * index)));
  }
  return values;
}

}  // namespace

std::optional<std::string> canonical_value(std::string_view text) {
  if (const auto truth = terms::parse_truth(text)) return *truth ? "true" : "false";
  const auto number = terms::parse_number(text);
  return number ? std::optional(terms::to_text(*number)) : std::nullopt;
}

std::vector<std::string> values_of(const Axis& axis) {
  std::vector<std::string> values;
  std::set<std::string> seen;
  for (const std::string_view item : split(axis.values, ',')) {
    for (std::string& value : expand_item(axis, without_outer_spaces(item))) {
      if (seen.insert(value).second) values.push_back(std::move(value));
    }
    require_few_points(axis, values.size());
  }
  return values;
}

terms::Number coordinate_of(const std::string& value) {
  return terms::parse_number(value).value_or(value == "true" ? 1 : 0);
}

void require_few_points(const Axis& axis, const terms::Number& count) {
  if (count > max_points) refuse_values(axis, fmt::format("a sweep has at most {} points", max_points));
}

}  // namespace haven::api
