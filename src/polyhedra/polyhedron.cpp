#include "polyhedra/polyhedron.hpp"

#include <algorithm>

namespace haven::polyhedra {
namespace {

std::uint32_t form_number(const Constraint& constraint) { return constraint.form->number; }

}  // namespace

void Polyhedron::add(const Constraint& constraint) {
  const bool is_constant = constraint.form->weights.empty();
  if (is_constant && constraint.bound.sign() >= 0) return;
  const Constraint* opposite = find(constraint.form->opposite);
  if (is_constant || (opposite != nullptr && implies(*opposite, negation(constraint))))
    is_plainly_empty_ = true;
  const auto place = std::ranges::lower_bound(constraints_, constraint.form->number, {}, form_number);
  if (place == constraints_.end() || place->form != constraint.form) {
    constraints_.insert(place, constraint);
  } else if (implies(constraint, *place)) {
    *place = constraint;
  }
}

void Polyhedron::remove(const Form* form) {
  std::erase_if(constraints_, [&](const Constraint& constraint) { return constraint.form == form; });
  is_plainly_empty_ = false;
}

const Constraint* Polyhedron::find(const Form* form) const {
  const auto place = std::ranges::lower_bound(constraints_, form->number, {}, form_number);
  return place != constraints_.end() && place->form == form ? &*place : nullptr;
}

bool Polyhedron::is_plainly_within(const Polyhedron& other) const {
  if (other.size() > size()) return false;
  auto own = begin();
  for (const Constraint& wanted : other) {
    while (own != end() && own->form->number < wanted.form->number) ++own;
    if (own == end() || own->form != wanted.form || !implies(*own, wanted)) return false;
  }
  return true;
}

bool Polyhedron::mentions(Dimension dimension) const {
  return std::ranges::any_of(constraints_, [&](const Constraint& constraint) {
    return !constraint.form->weight_of(dimension).is_zero();
  });
}

void add_part(Union& parts, Polyhedron part) {
  if (part.is_plainly_empty()) return;
  if (std::ranges::any_of(parts, [&](const Polyhedron& other) { return part.is_plainly_within(other); }))
    return;
  std::erase_if(parts, [&](const Polyhedron& other) { return other.is_plainly_within(part); });
  parts.push_back(std::move(part));
}

Affine AffineMap::pulled_back(const Affine& affine) const {
  Affine total = {{}, affine.constant};
  for (const auto& [dimension, weight] : affine.weights) {
    const auto image = std::ranges::find(images_, dimension, &std::pair<Dimension, Affine>::first);
    total.add(image == images_.end() ? Affine::of(dimension) : image->second, weight);
  }
  return total;
}

Weights<Affine> AffineMap::images_after(const AffineMap& other) const {
  Weights<Affine> images = images_;
  for (auto& image : images) image.second = other.pulled_back(image.second);
  return images;
}

const AffineMap::Image& AffineMap::image_of(const Form* form) const {
  if (const auto known = known_.find(form); known != known_.end()) return known->second;
  const Affine total = pulled_back(Affine::of(*form));
  const auto [image_form, scale] = space_.form_of(total.weights);
  return known_.emplace(form, Image{image_form, scale, total.constant}).first->second;
}

Polyhedron AffineMap::preimage(const Polyhedron& polyhedron) const {
  space_.spend(4 * (1 + polyhedron.size()));
  if (images_.empty()) return polyhedron;
  Polyhedron result;
  for (const Constraint& constraint : polyhedron) {
    const Image& image = image_of(constraint.form);
    result.add(bounded(image.form, (constraint.bound - image.offset) / image.scale, constraint.is_strict));
    if (result.is_plainly_empty()) break;
  }
  return result;
}

bool AffineMap::reads(Dimension dimension) const {
  return std::ranges::any_of(images_, [&](const auto& image) {
    return std::ranges::count(image.second.weights, dimension, &std::pair<Dimension, Rational>::first) > 0;
  });
}

}  // namespace haven::polyhedra
