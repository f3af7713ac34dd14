#include "api/sweep/grid.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>

#include "api/axis.hpp"
#include "base/unicode.hpp"
#include "haven/text.hpp"

namespace haven::sweeping {

Grid::Grid(const std::vector<Axis>& axes) {
  if (axes.empty()) throw InputError("a sweep needs a parameter, as in -p N=1..10");
  for (const Axis& axis : axes) {
    const std::string name(without_outer_spaces(axis.name));
    if (std::ranges::count(names_, name) > 0) throw InputError(fmt::format("-p sets {} twice", quote(name)));
    names_.push_back(name);
    size_ *= values_.emplace_back(api::values_of(axis)).size();
    api::require_few_points(axis, size_);
  }
}

std::size_t Grid::dimensions() const {
  return static_cast<std::size_t>(
      std::ranges::count_if(values_, [](const auto& values) { return values.size() > 1; }));
}

Values Grid::point(std::size_t index) const {
  assert(index < size_);
  Values point(names_.size());
  for (std::size_t parameter = names_.size(); parameter-- > 0;) {
    point[parameter] = values_[parameter][index % values_[parameter].size()];
    index /= values_[parameter].size();
  }
  return point;
}

Parameters Grid::parameters(const Values& point) const {
  assert(point.size() == names_.size());
  Parameters parameters;
  for (std::size_t index = 0; index < names_.size(); ++index) parameters[names_[index]] = point[index];
  return parameters;
}

}  // namespace haven::sweeping
