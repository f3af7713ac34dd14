// The engine `polyhedra` splits a state in two. The values of the control variables are a location, and are
// listed. The other variables are data, and are dimensions of the polyhedra at each location.
#pragma once

#include <array>

#include "model/ground_moves.hpp"
#include "polyhedra/polyhedron.hpp"

namespace haven::model::polyhedral {

using polyhedra::Affine;
using polyhedra::AffineMap;
using polyhedra::Constraint;
using polyhedra::Dimension;
using polyhedra::Form;
using polyhedra::Polyhedron;
using polyhedra::Rational;
using polyhedra::Space;
using polyhedra::Union;

/// A value for each control variable.
using ControlValues = std::vector<std::int64_t>;

/// How many loops may enclose each other in a proof.
constexpr std::size_t max_loop_depth = 6;

class Layout {
 public:
  /// Keeps a reference to `game`, and adds its dimensions to `space`.
  Layout(const Game& game, Terms control, Space& space, Budget& budget);

  [[nodiscard]] const Game& game() const { return game_; }
  [[nodiscard]] const Terms& control() const { return control_; }
  /// They are the first dimensions. A truth value is 0 or 1.
  [[nodiscard]] const Terms& data() const { return data_; }
  /// With those arguments written out that select among cases, and are not just numbers.
  [[nodiscard]] const std::vector<GroundMove>& moves() const { return moves_; }

  /// Its index among the control variables, if it or its remainder is one.
  [[nodiscard]] std::optional<std::size_t> control_index(const Term& variable) const {
    return control_index_[variable->index];
  }
  /// If its remainder is a control variable, and so its quotient is data.
  [[nodiscard]] std::optional<Rational> modulus_of(const Term& variable) const;
  /// Of a data variable or an argument. Different moves' arguments share dimensions.
  [[nodiscard]] Dimension dimension_of(const Term& variable) const { return dimensions_[variable->index]; }
  /// For the rank at the start of a loop that `depth` others enclose.
  [[nodiscard]] Dimension starting_rank(std::size_t depth, bool is_integer) const {
    return starting_ranks_.at(depth).at(is_integer ? 1 : 0);
  }
  /// A real dimension that no set mentions.
  [[nodiscard]] Dimension spare() const { return spare_; }

  [[nodiscard]] Term term_of(const ControlValues& location) const;
  /// The states at a location whose data satisfy `data`.
  [[nodiscard]] Term term_of(const ControlValues& location, const Term& data) const;
  [[nodiscard]] Term term_of(const Affine& affine) const;
  [[nodiscard]] Term term_of(const Polyhedron& polyhedron) const;
  [[nodiscard]] Term term_of(const Union& parts) const;

 private:
  Dimension add_dimension(Space& space, const Term& meaning);
  void place_arguments(Space& space);

  const Game& game_;
  Terms control_;
  Terms data_;
  std::vector<GroundMove> moves_;
  std::vector<std::optional<std::size_t>> control_index_;
  std::vector<Dimension> dimensions_;
  /// By dimension, as numbers.
  Terms meanings_;
  std::array<std::array<Dimension, 2>, max_loop_depth> starting_ranks_ = {};
  Dimension spare_ = 0;
};

}  // namespace haven::model::polyhedral
