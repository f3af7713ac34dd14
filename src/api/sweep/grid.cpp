#include "api/sweep/grid.hpp"

#include <fmt/core.h>

#include <set>

#include "base/text.hpp"
#include "cli/console.hpp"
#include "terms/numbers.hpp"

namespace haven::cli {
namespace {

[[noreturn]] void refuse(const std::string& name, std::string_view problem) {
  throw InputError(fmt::format("the values of {}: {}", printable(name), problem));
}

std::vector<std::string> expand(const std::string& name, std::string_view item) {
  const std::size_t dots = item.find("..");
  if (dots == std::string_view::npos) {
    if (auto value = canonical_value(item)) return {std::move(*value)};
    refuse(name, fmt::format("expected a value or a range FROM..TO[:STEP], found {}", quote(item)));
  }
  const std::size_t colon = std::min(item.find(':', dots), item.size());
  const auto from = terms::parse_number(item.substr(0, dots));
  const auto to = terms::parse_number(item.substr(dots + 2, colon - dots - 2));
  const auto step = terms::parse_number(colon == item.size() ? "1" : item.substr(colon + 1));
  if (!from || !to || !step) {
    refuse(name, fmt::format("{} is not a range such as 1..10 or 1.5..2:0.1", quote(item)));
  }
  if (*step == 0 || (*to - *from) / *step < 0) {
    refuse(name, fmt::format("in {}, the step does not lead to the end", quote(item)));
  }
  const terms::Number count = terms::floor((*to - *from) / *step) + 1;
  if (count > Grid::max_points) refuse(name, fmt::format("a sweep has at most {} points", Grid::max_points));
  std::vector<std::string> values;
  for (std::size_t index = 0; index < count; ++index) {
    values.push_back(terms::to_text(*from + (*step * index)));
  }
  return values;
}

}  // namespace

std::optional<std::string> canonical_value(std::string_view text) {
  // Spreadsheets save truth values in capitals.
  if (text == "true" || text == "TRUE") return "true";
  if (text == "false" || text == "FALSE") return "false";
  const auto number = terms::parse_number(text);
  return number ? std::optional(terms::to_text(*number)) : std::nullopt;
}

Grid::Grid(const std::vector<std::string>& assignments) {
  if (assignments.empty()) throw InputError("a sweep needs a parameter, as in -p N=1..10");
  const Parameters lists = parse_parameters(assignments);
  for (const std::string& assignment : assignments) {
    const std::string& name = names_.emplace_back(assignment.substr(0, assignment.find('=')));
    std::vector<std::string>& values = values_.emplace_back();
    std::set<std::string> seen;
    for (const std::string_view item : split(lists.at(name), ',')) {
      for (std::string& value : expand(name, trimmed(item))) {
        if (seen.insert(value).second) values.push_back(std::move(value));
      }
      if (size_ * values.size() > max_points) {
        refuse(name, fmt::format("a sweep has at most {} points", max_points));
      }
    }
    size_ *= values.size();
  }
}

std::vector<std::size_t> Grid::swept() const {
  std::vector<std::size_t> parameters;
  for (std::size_t parameter = 0; parameter < names_.size(); ++parameter) {
    if (values_[parameter].size() > 1) parameters.push_back(parameter);
  }
  return parameters;
}

Point Grid::point(std::size_t index) const {
  Point point(names_.size());
  for (std::size_t parameter = names_.size(); parameter-- > 0;) {
    point[parameter] = values_[parameter][index % values_[parameter].size()];
    index /= values_[parameter].size();
  }
  return point;
}

Parameters Grid::parameters(const Point& point) const {
  Parameters parameters;
  for (std::size_t index = 0; index < names_.size(); ++index) parameters[names_[index]] = point[index];
  return parameters;
}

}  // namespace haven::cli
