// The states that a picture of regions shows: one or two variables vary, and the others keep the values of an
// initial state.
#pragma once

#include <map>

#include "model/game.hpp"

namespace haven::model {

struct Axis {
  std::string variable;
  /// Empty: those around the safe set.
  Values values = {};
};

struct Scale {
  Term variable;
  Values ticks = {};
  /// The ticks are evenly spaced, and all reals up to half a space from them are shown.
  bool is_continuous = false;

  [[nodiscard]] Number spacing() const { return is_continuous ? Number(ticks[1] - ticks[0]) : Number(1); }
  /// The ends of a continuous scale.
  [[nodiscard]] Number low() const { return ticks.front() - (spacing() / 2); }
  [[nodiscard]] Number high() const { return ticks.back() + (spacing() / 2); }
};

class Plane {
 public:
  /// Without axes, it takes variables that the goal speaks of. Keeps a reference to `game`, and throws
  /// InputError if the axes do not fit.
  Plane(const Game& game, const std::vector<Axis>& axes);

  /// Puts the plane through `start`, and gives ticks to the scales that have none. Where the safe set has no
  /// bound, they span `won`. Call it once, before the functions below.
  void settle(Values start, const Term& won, Budget& budget);

  [[nodiscard]] const std::vector<Scale>& scales() const { return scales_; }
  [[nodiscard]] const Values& start() const { return start_; }
  /// The state's variables that have no scale.
  [[nodiscard]] Terms fixed() const;
  [[nodiscard]] bool is_continuous() const { return std::ranges::any_of(scales_, &Scale::is_continuous); }
  [[nodiscard]] Term states() const;
  /// The same states one by one, unless the plane is continuous.
  [[nodiscard]] std::vector<Values> cells() const;

 private:
  const Game& game_;
  std::vector<Scale> scales_;
  Values start_;
};

/// What each player is known to win.
struct Regions {
  std::array<Term, 2> sets = {terms::truth(false), terms::truth(false)};
  /// Further states, with their winners.
  std::map<Values, Player> cells = {};

  [[nodiscard]] std::optional<Player> winner_at(const Values& state) const;
};

}  // namespace haven::model
