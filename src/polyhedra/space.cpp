#include "polyhedra/space.hpp"

#include <algorithm>

namespace haven::polyhedra {

Integer Form::weight_of(Dimension dimension) const {
  for (const auto& [other, weight] : weights) {
    if (other == dimension) return weight;
  }
  return 0;
}

Constraint bounded(const Form* form, const Rational& bound, bool is_strict) {
  if (!form->is_integral) return {form, bound, is_strict};
  return {form, is_strict ? bound.ceiling() - 1 : bound.floor()};
}

Affine Affine::of(const Form& form) {
  Affine affine;
  affine.weights.assign(form.weights.begin(), form.weights.end());
  return affine;
}

Affine& Affine::add(const Affine& other, const Rational& factor) {
  constant = constant + (factor * other.constant);
  for (const auto& [dimension, weight] : other.weights) {
    auto place = std::ranges::lower_bound(weights, dimension, {}, &std::pair<Dimension, Rational>::first);
    if (place == weights.end() || place->first != dimension) place = weights.emplace(place, dimension, 0);
    place->second = place->second + (factor * weight);
    if (place->second.sign() == 0) weights.erase(place);
  }
  return *this;
}

// The first form has no weights. It is its own opposite, and its constraints are true or false.
Space::Space(Budget& budget) : budget_(budget) {
  Form& zero = forms_.emplace_back();
  zero.is_integral = true;
  zero.opposite = &zero;
}

Dimension Space::add_dimension(bool is_integer) {
  is_integer_.push_back(is_integer);
  return static_cast<Dimension>(is_integer_.size() - 1);
}

Space::Scaled Space::form_of(Weights<Integer> weights) {
  if (weights.empty()) return {&forms_.front(), 1};
  spend(8 + weights.size());
  Integer divisor = 0;
  for (const auto& entry : weights) divisor = gcd(divisor, entry.second);
  const bool is_flipped = weights.front().second.sign() < 0;
  std::size_t hash = 0;
  for (auto& [dimension, weight] : weights) {
    weight = (is_flipped ? -weight : weight) / divisor;
    constexpr std::size_t golden_ratio = 0x9E3779B97F4A7C15ULL;
    hash = (((hash ^ (hash >> 29U)) + dimension) * golden_ratio + weight.hash()) * golden_ratio;
  }
  for (auto [entry, end] = by_hash_.equal_range(hash); entry != end; ++entry) {
    if (entry->second->weights == weights)
      return {is_flipped ? entry->second->opposite : entry->second, divisor};
  }
  const bool is_integral =
      std::ranges::all_of(weights, [&](const auto& entry) { return is_integer(entry.first); });
  const auto number = static_cast<std::uint32_t>(forms_.size());
  Form& form = forms_.emplace_back(Form{weights, is_integral, number});
  for (auto& entry : weights) entry.second = -entry.second;
  form.opposite = &forms_.emplace_back(Form{std::move(weights), is_integral, number + 1, &form});
  by_hash_.emplace(hash, &form);
  return {is_flipped ? form.opposite : &form, divisor};
}

Space::Scaled Space::form_of(const Weights<Rational>& weights) {
  Integer denominator = 1;
  for (const auto& entry : weights) denominator = lcm(denominator, entry.second.denominator());
  Weights<Integer> whole;
  whole.reserve(weights.size());
  for (const auto& [dimension, weight] : weights)
    whole.emplace_back(dimension, denominator / weight.denominator() * weight.numerator());
  const Scaled scaled = form_of(std::move(whole));
  return {scaled.form, scaled.scale / denominator};
}

Constraint Space::at_most_zero(const Affine& affine, bool is_strict) {
  const auto [form, scale] = form_of(affine.weights);
  return bounded(form, -affine.constant / scale, is_strict);
}

}  // namespace haven::polyhedra
