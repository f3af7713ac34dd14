#pragma once

#include <optional>

#include "polyhedra/space.hpp"

namespace haven::polyhedra {

/// A conjunction of constraints, with at most one for each form. Without any it is the whole space.
class Polyhedron {
 public:
  Polyhedron() = default;
  Polyhedron(std::initializer_list<Constraint> constraints) {
    for (const Constraint& constraint : constraints) add(constraint);
  }

  void add(const Constraint& constraint);
  void add(const Polyhedron& other) {
    for (const Constraint& constraint : other) add(constraint);
  }
  void remove(const Form* form);

  /// In the order of their forms' numbers.
  [[nodiscard]] std::vector<Constraint>::const_iterator begin() const { return constraints_.begin(); }
  [[nodiscard]] std::vector<Constraint>::const_iterator end() const { return constraints_.end(); }
  [[nodiscard]] std::size_t size() const { return constraints_.size(); }
  const Constraint& operator[](std::size_t index) const { return constraints_[index]; }
  /// Null if it has no constraint on this form.
  [[nodiscard]] const Constraint* find(const Form* form) const;

  // These two compare bounds on equal forms and nothing else, so they may say no where the answer is yes.
  [[nodiscard]] bool is_plainly_empty() const { return is_plainly_empty_; }
  [[nodiscard]] bool is_plainly_within(const Polyhedron& other) const;

  [[nodiscard]] bool mentions(Dimension dimension) const;
  bool operator==(const Polyhedron&) const = default;

 private:
  std::vector<Constraint> constraints_;
  bool is_plainly_empty_ = false;
};

inline Polyhedron operator&(Polyhedron left, const Polyhedron& right) {
  left.add(right);
  return left;
}

using Union = std::vector<Polyhedron>;

/// Adds `part` unless it is plainly empty or within another, and drops what is plainly within it.
void add_part(Union& parts, Polyhedron part);

/// Gives some dimensions new values, all at once.
class AffineMap {
 public:
  /// Keeps a reference to `space`.
  AffineMap(Space& space, Weights<Affine> images) : space_(space), images_(std::move(images)) {}

  /// A form's value after the map is `scale * form + offset` before it.
  struct Image {
    const Form* form;
    Rational scale;
    Rational offset;
  };
  const Image& image_of(const Form* form) const;

  /// The points that it maps into `polyhedron`.
  [[nodiscard]] Polyhedron preimage(const Polyhedron& polyhedron) const;

  [[nodiscard]] bool reads(Dimension dimension) const;
  [[nodiscard]] const Weights<Affine>& images() const { return images_; }
  /// The same map after `other`, on the dimensions that this one changes.
  [[nodiscard]] Weights<Affine> images_after(const AffineMap& other) const;

 private:
  [[nodiscard]] Affine pulled_back(const Affine& affine) const;

  Space& space_;
  Weights<Affine> images_;
  mutable std::unordered_map<const Form*, Image> known_;
};

}  // namespace haven::polyhedra
