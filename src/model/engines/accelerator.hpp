#pragma once

#include <deque>

#include "model/engines/attractor.hpp"

namespace haven::model {

/// Watches an attractor for a cube that keeps moving at a steady pace, and adds at once all that it would
/// pass.
class Accelerator {
 public:
  /// Keeps references to all arguments. `depth` loops enclose the attractor.
  Accelerator(const Game& game, GroundMoves& steps, Attractor& attractor, Budget& budget,
              std::size_t depth = 0)
      : game_(game), steps_(steps), attractor_(attractor), budget_(budget), depth_(depth) {}

  /// To be called after each round. Returns how many loops it added.
  std::size_t accelerate();

 private:
  /// A cube, as upper bounds on sums of variables, and other literals.
  struct Sighting {
    /// Over the free parameters; one for each of its shape's sums.
    Terms bounds;
    /// Literals over the free parameters alone.
    Terms premises;
    std::size_t round = 0;
    /// How many stages the attractor had.
    std::size_t stages = 0;
  };
  struct Shape {
    Term fixed;
    Terms sums;
    std::vector<bool> is_strict;
    std::deque<Sighting> sightings = {};
  };
  struct Guess {
    Stage descent;
    /// Tells it from other guesses, wherever it starts.
    Term pattern;
    std::size_t period = 0;
    std::size_t moving_bounds = 0;
    /// What else than rounds the attractor took to gain a member, and so the loop may need.
    bool nests = false;
    bool stays = false;
    /// Nesting is dear, so the first try goes without.
    bool is_retry = false;
  };
  struct Tries {
    std::size_t count = 0;
    std::size_t next_round = 0;
  };

  [[nodiscard]] bool is_constant(const Term& term) const;
  void observe(const Term& cube, std::vector<Guess>& guesses);
  [[nodiscard]] std::optional<Guess> extrapolate(const Shape& shape, const Sighting& earlier,
                                                 const Sighting& later, int sign) const;
  bool prove(Guess& guess);
  [[nodiscard]] Term trap(const Game& loop, GroundMoves& steps, const Term& won, std::size_t rounds) const;

  const Game& game_;
  GroundMoves& steps_;
  Attractor& attractor_;
  Budget& budget_;
  std::size_t depth_;
  std::size_t round_ = 0;
  std::size_t additions_seen_ = 0;
  /// By the cube with all bounds at 0.
  terms::TermMap<Shape> shapes_;
  terms::TermMap<Tries> tries_;
};

}  // namespace haven::model
