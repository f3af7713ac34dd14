#include "model/strategy/short_union.hpp"

#include <algorithm>

namespace haven::model {
namespace {

using terms::Term;
using terms::Terms;

/// By their form alone: they are the same, or bounds on the same sum.
bool literal_implies(const Term& strong, const Term& weak) {
  if (strong == weak) return true;
  if (!is_comparison(strong) || !is_comparison(weak) || weak->op == terms::Op::equal) return false;
  if (strong->operands != weak->operands || strong->weights != weak->weights) return false;
  return strong->number < weak->number || (strong->number == weak->number && weak->op == terms::Op::at_most);
}

bool cube_implies(const Terms& strong, const Terms& weak) {
  return std::ranges::all_of(weak, [&](const Term& wanted) {
    return std::ranges::any_of(strong, [&](const Term& given) { return literal_implies(given, wanted); });
  });
}

/// Widens `cube` to its union with `other`, if that is plainly a cube too.
bool absorb_cube(Terms& cube, const Terms& other) {
  if (cube_implies(other, cube)) return true;
  const auto is_foreign = [&](const Term& literal) { return std::ranges::count(other, literal) == 0; };
  if (cube.size() != other.size() || std::ranges::count_if(cube, is_foreign) != 1) return false;
  const auto odd = std::ranges::find_if(cube, is_foreign);
  if (is_foreign(!*odd)) return false;
  cube.erase(odd);
  return true;
}

bool absorb_one_cube(std::vector<Terms>& cubes) {
  for (Terms& cube : cubes) {
    for (auto other = cubes.begin(); other != cubes.end(); ++other) {
      if (&*other == &cube || !absorb_cube(cube, *other)) continue;
      cubes.erase(other);
      return true;
    }
  }
  return false;
}

}  // namespace

Term short_union(const Term& set) {
  constexpr std::size_t most_literals = 300;  // The work is cubic.
  std::vector<Terms> cubes;
  std::size_t literals = 0;
  for (const Term& part : disjuncts(set)) {
    literals += cubes.emplace_back(conjuncts(part)).size();
    if (literals > most_literals) return set;
  }
  bool is_shorter = false;
  while (absorb_one_cube(cubes)) is_shorter = true;
  if (!is_shorter) return set;
  Terms parts(cubes.size());
  std::ranges::transform(cubes, parts.begin(), terms::all_of);
  return any_of(parts);
}

}  // namespace haven::model
