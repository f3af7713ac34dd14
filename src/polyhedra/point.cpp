#include "polyhedra/point.hpp"

namespace haven::polyhedra {

Point image_of(Space& space, const Point& point, const AffineMap& map, std::size_t dimensions) {
  constexpr std::int64_t epsilon_inverse = 4096;
  std::vector<Rational> values;
  Point result;
  for (Dimension dimension = 0; dimension < dimensions; ++dimension) {
    const AffineMap::Image& image = map.image_of(space.axis(dimension));
    const Rational nudge(point.scaled_value(*image.form).infinitesimal, point.denominator * epsilon_inverse);
    values.push_back(((point.value_of(*image.form) + nudge) * image.scale) + image.offset);
    result.denominator = lcm(result.denominator, values.back().denominator());
  }
  for (const Rational& value : values) result.finite.push_back((value * result.denominator).numerator());
  result.infinitesimal.resize(dimensions);
  result.stamp = space.new_stamp();
  return result;
}

Polyhedron only(Space& space, const Point& point) {
  Polyhedron result;
  for (Dimension dimension = 0; dimension < point.finite.size(); ++dimension) {
    const Form* axis = space.axis(dimension);
    result.add({bounded(axis, point.value_of(*axis)), bounded(axis->opposite, -point.value_of(*axis))});
  }
  return result;
}

}  // namespace haven::polyhedra
