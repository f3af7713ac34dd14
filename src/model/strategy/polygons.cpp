#include "model/strategy/polygons.hpp"

#include "terms/evaluate.hpp"

namespace haven::model {
namespace {

using Corners = std::vector<Corner>;

/// Negative where the comparison holds strictly, and 0 on its line.
Number side_of(const Term& comparison, const Corner& point) {
  Number total = -comparison->number;
  for (std::size_t index = 0; index < comparison->operands.size(); ++index)
    total += comparison->weights[index] * point.at(comparison->operands[index]->index);
  return total;
}

/// The parts on the negative and on the positive side. One without area is empty.
std::array<Corners, 2> split_by(const Corners& corners, const Term& comparison) {
  Values sides;
  for (const Corner& corner : corners) sides.push_back(side_of(comparison, corner));
  if (std::ranges::max(sides) <= 0) return {corners, {}};
  if (std::ranges::min(sides) >= 0) return {Corners(), corners};
  std::array<Corners, 2> parts;
  for (std::size_t from = 0; from < corners.size(); ++from) {
    const std::size_t to = (from + 1) % corners.size();
    if (sides[from] <= 0) parts[0].push_back(corners[from]);
    if (sides[from] >= 0) parts[1].push_back(corners[from]);
    if (sgn(sides[from]) * sgn(sides[to]) >= 0) continue;
    const Number share = sides[from] / (sides[from] - sides[to]);
    Corner crossing = corners[from];
    for (const std::size_t axis : {0U, 1U})
      crossing.at(axis) += share * (corners[to].at(axis) - corners[from].at(axis));
    for (Corners& part : parts) part.push_back(crossing);
  }
  return parts;
}

/// Three corners of a convex polygon span a triangle within it, and have shorter numbers than all together.
Corner point_inside(const Corners& corners) {
  Corner point;
  for (const std::size_t third : {0U, 1U, 2U}) {
    for (const std::size_t axis : {0U, 1U})
      point.at(axis) += corners[third * corners.size() / 3].at(axis) / 3;
  }
  return point;
}

}  // namespace

std::vector<Polygon> cut_rectangle(const Corner& low, const Corner& high, const Terms& sets, Budget& budget) {
  Terms is_first;
  Term is_left;
  for (const Term& set : sets) {
    is_first.push_back(is_left & set);
    is_left = is_left & !set;
  }
  is_first.push_back(is_left);
  std::vector<Polygon> polygons;
  for (std::vector<Corners> open = {{low, {high[0], low[1]}, high, {low[0], high[1]}}}; !open.empty();) {
    budget.enforce();
    Corners corners = std::move(open.back());
    open.pop_back();
    const Corner point = point_inside(corners);
    const Values values(point.begin(), point.end());
    const auto first = std::ranges::find_if(is_first, [&](const Term& set) { return holds(set, values); });
    const Terms comparisons = implicant(*first, values);
    // On a line, the point says nothing of the two sides.
    const auto line =
        std::ranges::find_if(comparisons, [&](const Term& one) { return side_of(one, point) == 0; });
    if (line != comparisons.end()) {
      std::ranges::move(split_by(corners, *line), std::back_inserter(open));
      continue;
    }
    for (const Term& comparison : comparisons) {
      auto [within, beyond] = split_by(corners, comparison);
      if (!beyond.empty()) open.push_back(std::move(beyond));
      corners = std::move(within);
    }
    polygons.push_back({std::move(corners), static_cast<std::size_t>(first - is_first.begin())});
  }
  return polygons;
}

}  // namespace haven::model
