#include "polyhedra/simplex.hpp"

#include <algorithm>
#include <cassert>

namespace haven::polyhedra {

void Simplex::push(const Constraint& constraint) {
  make_room_for(*constraint.form);
  rows_.push_back({constraint});
}

void Simplex::make_room_for(const Form& form) {
  if (form.weights.empty() || form.weights.back().first < basis_.size()) return;
  const std::size_t known = basis_.size();
  const std::size_t dimensions = form.weights.back().first + std::size_t{1};
  space_.spend(dimensions * dimensions / 4);
  basis_.resize(dimensions, free_slot);
  directions_.resize(dimensions);
  for (std::vector<Integer>& direction : directions_) direction.resize(dimensions);
  for (std::size_t slot = known; slot < dimensions; ++slot) directions_[slot][slot] = determinant_;
  for (auto* values : {&point_.finite, &point_.infinitesimal, &rates_}) values->resize(dimensions);
}

void Simplex::truncate(std::size_t size) {
  assert(size <= rows_.size());
  rows_.erase(rows_.begin() + static_cast<std::ptrdiff_t>(size), rows_.end());
  satisfied_ = std::min(satisfied_, size);
  for (std::size_t& position : basis_) {
    if (position >= size) position = free_slot;
  }
}

void Simplex::set_enabled(std::size_t position, bool is_enabled) {
  rows_[position].is_enabled = is_enabled;
  if (is_enabled) {
    satisfied_ = std::min(satisfied_, position);
  } else {
    std::ranges::replace(basis_, position, free_slot);
  }
}

void Simplex::express(const Form& form) {
  for (std::size_t slot = 0; slot < basis_.size(); ++slot) {
    Integer& rate = rates_[slot];
    rate = 0;
    for (const auto& [dimension, weight] : form.weights)
      rate.add_product(weight, directions_[slot][dimension]);
  }
}

// A free slot may move either way, and a tight one only down.
std::optional<std::size_t> Simplex::slot_to_move(int direction) const {
  std::optional<std::size_t> best;
  for (std::size_t slot = 0; slot < basis_.size(); ++slot) {
    if (rates_[slot].is_zero()) continue;
    if (basis_[slot] == free_slot) return slot;
    if (rates_[slot].sign() != direction && (!best || basis_[slot] < basis_[*best])) best = slot;
  }
  return best;
}

bool Simplex::check() {
  while (true) {
    const std::size_t first = satisfied_;
    while (satisfied_ < rows_.size() &&
           (!rows_[satisfied_].is_enabled || point_.satisfies(rows_[satisfied_].constraint)))
      ++satisfied_;
    space_.spend((2 + satisfied_ - first) * point_.denominator.cost());
    if (satisfied_ == rows_.size()) return true;
    const std::size_t violated = satisfied_;
    express(*rows_[violated].constraint.form);
    const auto slot = slot_to_move(-1);
    if (!slot) {
      conflict_.assign(1, violated);
      for (std::size_t other = 0; other < basis_.size(); ++other) {
        if (!rates_[other].is_zero()) conflict_.push_back(basis_[other]);
      }
      return false;
    }
    pivot(violated, *slot);
    satisfied_ = 0;
  }
}

void Simplex::pivot(std::size_t position, std::size_t slot) {
  const Constraint& constraint = rows_[position].constraint;
  const Rational& bound = constraint.bound;
  if (!bound.is_whole()) {
    if (const Integer factor = bound.denominator() / gcd(bound.denominator(), bounds_denominator_);
        !factor.is_one()) {
      for (Integer& value : point_.finite) value = value * factor;
      for (Integer& value : point_.infinitesimal) value = value * factor;
      bounds_denominator_ = bounds_denominator_ * factor;
      point_.denominator = point_.denominator * factor;
      point_.stamp = space_.new_stamp();
    }
  }
  const Form::Value& value = point_.scaled_value(*constraint.form);
  const Integer excess = value.finite - (point_.denominator / bound.denominator() * bound.numerator());
  const Integer infinitesimal_excess =
      constraint.is_strict ? value.infinitesimal + point_.denominator : value.infinitesimal;

  std::vector<Integer>& along = directions_[slot];
  if (rates_[slot].sign() < 0) {
    rates_[slot] = -rates_[slot];
    for (Integer& entry : along) entry = -entry;
  }
  const Integer& determinant = rates_[slot];
  const bool keeps_scale = determinant == determinant_;
  std::size_t steps = basis_.size();
  const auto eliminate = [&](std::vector<Integer>& vector, const Integer& rate) {
    if (keeps_scale && rate.is_zero()) return;
    steps += vector.size() * point_.denominator.cost();
    for (std::size_t i = 0; i < vector.size(); ++i)
      vector[i] = cross(determinant, vector[i], rate, along[i], determinant_);
  };
  for (std::size_t other = 0; other < basis_.size(); ++other) {
    if (other != slot) eliminate(directions_[other], rates_[other]);
  }
  eliminate(point_.finite, excess);
  eliminate(point_.infinitesimal, infinitesimal_excess);
  determinant_ = determinant;
  point_.denominator = determinant_ * bounds_denominator_;
  point_.stamp = space_.new_stamp();
  basis_[slot] = position;
  space_.spend(steps);
}

std::optional<std::size_t> Simplex::first_obstacle(std::size_t slot, int direction) const {
  std::optional<std::size_t> first;
  std::pair<Rational, Rational> least;
  for (std::size_t position = 0; position < rows_.size(); ++position) {
    if (!rows_[position].is_enabled) continue;
    const Constraint& constraint = rows_[position].constraint;
    Integer rate = 0;
    for (const auto& [dimension, weight] : constraint.form->weights)
      rate.add_product(weight, directions_[slot][dimension]);
    if (rate.sign() != direction) continue;
    const Form::Value& value = point_.scaled_value(*constraint.form);
    const Integer infinitesimal_slack =
        (constraint.is_strict ? -point_.denominator : 0) - value.infinitesimal;
    std::pair distance = {((constraint.bound * point_.denominator) - value.finite) / abs(rate),
                          Rational(infinitesimal_slack, abs(rate))};
    if (!first || distance < least) {
      first = position;
      least = std::move(distance);
    }
  }
  return first;
}

std::optional<Rational> Simplex::supremum(const Form& form) {
  assert(satisfied_ == rows_.size());
  make_room_for(form);
  while (true) {
    express(form);
    const auto slot = slot_to_move(1);
    if (!slot) return point_.value_of(form);
    space_.spend(4 * rows_.size());
    const auto obstacle = first_obstacle(*slot, rates_[*slot].sign());
    if (!obstacle) return std::nullopt;
    express(*rows_[*obstacle].constraint.form);
    pivot(*obstacle, *slot);
  }
}

}  // namespace haven::polyhedra
