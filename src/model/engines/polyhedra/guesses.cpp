// There are five kinds of guess.
// - Steady: a cube has come again with shifted bounds. The guess is all that it would pass at that pace, and
// the rank is how many more times it would have to come.
// - Geometric: the shifts shrink by a constant factor. The guess is the cube at their limit, and the distance
// from that limit has to grow by a factor.
// - Inequality: a cube without one of its inequalities, which is the rank (Heim and Dimitrova, arXiv
// 2601.14068).
// - Parametric: half-spaces move out by an amount that depends on free parameters. The guess is all states
// where that amount is positive, and the rank is the distance to the nearest half-space.
// - Stable: a cube with only those inequalities that the targets have too, as in a widening. The rank is a
// variable that has a bound at this location, and so cannot move towards it for ever.
#include "model/engines/polyhedra/guesses.hpp"

#include <ranges>
#include <span>

#include <set>
#include "polyhedra/projection.hpp"

namespace haven::model::polyhedral {
namespace {

using polyhedra::Integer;

constexpr std::size_t sightings_kept = 48;
constexpr std::size_t first_cubes_kept = 4;
/// Any progress will do for a real rank, and asking for less than was seen lets more states qualify.
constexpr int step_divisor = 4;
/// Inequalities that do not move become ranks only after so many visits, as most attractors close before.
constexpr std::size_t visits_before_any_rank = 3;

std::size_t mixed(std::size_t hash, std::size_t value) {
  constexpr std::size_t golden_ratio = 0x9E3779B97F4A7C15ULL;
  return ((hash ^ (hash >> 29U)) + value) * golden_ratio;
}

std::size_t shape_of(const Polyhedron& cube) {
  std::size_t hash = 0;
  for (const Constraint& constraint : cube) hash = mixed(hash, constraint.form->number);
  return hash;
}

/// How far each bound has moved, if both have the same forms and some bound has moved out.
std::optional<std::vector<Rational>> shifts_between(const Polyhedron& earlier, const Polyhedron& later) {
  if (!std::ranges::equal(earlier, later, {}, &Constraint::form, &Constraint::form)) return std::nullopt;
  std::vector<Rational> shifts;
  shifts.reserve(later.size());
  for (std::size_t index = 0; index < later.size(); ++index)
    shifts.push_back(later[index].bound - earlier[index].bound);
  const bool moves_out = std::ranges::any_of(shifts, [](const Rational& shift) { return shift.sign() > 0; });
  return moves_out ? std::optional(std::move(shifts)) : std::nullopt;
}

Affine excess_over(const Constraint& constraint) {
  return Affine::of(*constraint.form).add({{}, constraint.bound}, -1);
}

/// In units of the shifts, times `scale`.
std::vector<Affine> distances(const Polyhedron& cube, const std::vector<Rational>& shifts,
                              const Rational& scale) {
  std::vector<Affine> ranks;
  for (std::size_t index = 0; index < cube.size(); ++index) {
    if (shifts[index].sign() > 0)
      ranks.push_back(Affine().add(excess_over(cube[index]), scale / shifts[index]));
  }
  return ranks;
}

std::optional<Guess> geometric(const Polyhedron& cube, const std::vector<Rational>& shifts,
                               const std::vector<Rational>& earlier_shifts) {
  std::optional<Rational> ratio;
  for (std::size_t index = 0; index < cube.size(); ++index) {
    if (shifts[index].sign() == 0 && earlier_shifts[index].sign() == 0) continue;
    if (shifts[index].sign() <= 0 || shifts[index] >= earlier_shifts[index] || cube[index].form->is_integral)
      return std::nullopt;
    if (ratio && shifts[index] != *ratio * earlier_shifts[index]) return std::nullopt;
    ratio = shifts[index] / earlier_shifts[index];
  }
  if (!ratio) return std::nullopt;
  const Rational limit = *ratio / (1 - *ratio);
  const Rational growth = ((1 / *ratio) - 1) / step_divisor;
  Guess guess = {Guess::Kind::geometric, {}, distances(cube, shifts, 1), {{}, growth * limit}, -growth};
  for (std::size_t index = 0; index < cube.size(); ++index) {
    guess.set.add(shifts[index].sign() == 0
                      ? cube[index]
                      : bounded(cube[index].form, cube[index].bound + (limit * shifts[index]), true));
  }
  return guess;
}

/// Where cubes close in on one set from several sides, the opponent may choose the side. The distance to the
/// nearest may still fall.
void add_races(std::vector<Guess>& guesses) {
  std::vector<Guess> races;
  for (const Guess& guess : guesses) {
    if (guess.kind != Guess::Kind::steady || guess.ranks.size() != 1) continue;
    const auto race = std::ranges::find_if(
        races, [&](const Guess& other) { return other.set == guess.set && other.step == guess.step; });
    if (race == races.end()) {
      races.push_back(guess);
    } else if (std::ranges::count(race->bases, guess.bases.front()) == 0) {
      race->takes_least = true;
      race->ranks.push_back(guess.ranks.front());
      race->bases.push_back(guess.bases.front());
      race->pattern += guess.pattern;
    }
  }
  std::ranges::copy_if(races, std::back_inserter(guesses), &Guess::takes_least);
}

}  // namespace

Guess without_inequality(const polyhedra::Region::Cube& cube, const Constraint& constraint,
                         const std::optional<Rational>& shift) {
  const Rational step =
      constraint.form->is_integral ? 1 : shift.value_or(Rational(1, step_divisor)) / step_divisor;
  Guess guess = {
      Guess::Kind::inequality, cube.polyhedron, {excess_over(constraint)}, {{}, step}, 0, {cube.tag}};
  guess.set.remove(constraint.form);
  guess.pattern = mixed(mixed(shape_of(guess.set), constraint.form->number), shift ? 1 : 0);
  return guess;
}

std::vector<Guess> Guesser::observe(const polyhedra::Region& region, FactId first_new) {
  ++visits_;
  std::vector<Guess> guesses;
  for (const auto& cube : region.cubes()) {
    if (cube.tag >= first_new) {
      extrapolate(cube, guesses);
      follow_strides(cube.polyhedron);
      follow_parameters(cube, guesses);
      if (visits_ >= visits_before_any_rank) keep_stable(cube, guesses);
    }
    if (cube.tag >= first_new || visits_ >= visits_before_any_rank)
      drop_inequalities(cube, cube.tag >= first_new, guesses);
  }
  for (const auto& cube :
       visits_ >= visits_before_any_rank ? std::span(first_cubes_) : std::span<polyhedra::Region::Cube>()) {
    drop_inequalities(cube, false, guesses);
  }
  for (const auto& cube : region.cubes()) {
    if (visits_ == 1 && first_cubes_.size() < first_cubes_kept) first_cubes_.push_back(cube);
    if (cube.tag >= first_new) sightings_.push_back({cube.polyhedron, visits_});
  }
  add_races(guesses);
  while (sightings_.size() > sightings_kept) sightings_.pop_front();
  std::ranges::stable_sort(guesses, {}, [](const Guess& guess) {
    const std::size_t narrowness = guess.kind == Guess::Kind::stable ? guess.set.size() : 0;
    return std::tuple(guess.kind, guess.period, ~narrowness);
  });
  return guesses;
}

void Guesser::extrapolate(const polyhedra::Region::Cube& cube, std::vector<Guess>& guesses) const {
  constexpr std::size_t max_partners = 2;
  space_.spend(sightings_.size());
  std::size_t partners = 0;
  for (const Sighting& earlier : std::views::reverse(sightings_)) {
    const auto shifts = shifts_between(earlier.cube, cube.polyhedron);
    if (!shifts) continue;
    const std::size_t period = visits_ - earlier.visit;
    std::optional<Guess> guess;
    for (const Sighting& first : sightings_) {
      const auto earlier_shifts =
          first.visit + period == earlier.visit ? shifts_between(first.cube, earlier.cube) : std::nullopt;
      if (earlier_shifts && !guess) guess = geometric(cube.polyhedron, *shifts, *earlier_shifts);
    }
    if (!guess) guess = steady(cube.polyhedron, *shifts);
    if (!guess) continue;
    guess->bases = {cube.tag};
    guess->period = period;
    guess->pattern = mixed(shape_of(cube.polyhedron), static_cast<std::size_t>(guess->kind));
    guess->pattern = mixed(guess->pattern, guess->slope.numerator().hash());
    for (const Rational& shift : *shifts)
      guess->pattern = mixed(guess->pattern, static_cast<std::size_t>(shift.sign()) + 1);
    guesses.push_back(std::move(*guess));
    if (++partners == max_partners) return;
  }
}

std::optional<Guess> Guesser::steady(const Polyhedron& cube, const std::vector<Rational>& shifts) const {
  const Dimension times = layout_.spare();
  Polyhedron family = {{space_.axis(times)->opposite, 0}};
  Integer scale = 1;
  bool is_integral = true;
  for (std::size_t index = 0; index < cube.size(); ++index) {
    family.add(space_.at_most_zero(excess_over(cube[index]).add(Affine::of(times), -shifts[index]),
                                   cube[index].is_strict));
    if (shifts[index].sign() <= 0) continue;
    is_integral = is_integral && cube[index].form->is_integral;
    scale = lcm(scale, shifts[index].numerator());
  }
  const auto passed = project(space_, family, {&times, 1});
  if (!passed || passed->size() != 1) return std::nullopt;
  return Guess{Guess::Kind::steady,
               passed->front(),
               distances(cube, shifts, is_integral ? scale : 1),
               {{}, is_integral ? Rational(1) : Rational(1, step_divisor)}};
}

// Half-spaces that move by the same amount make one guess, as the opponent may choose among them.
void Guesser::follow_parameters(const polyhedra::Region::Cube& cube, std::vector<Guess>& guesses) const {
  if (layout_.game().parameters.empty() || cube.polyhedron.size() != 1) return;
  const auto is_fixed = [&](const auto& entry) {
    return entry.first < layout_.data().size() && is_parameter(layout_.game(), layout_.data()[entry.first]);
  };
  const auto distance_from = [&](const Constraint& bound) {
    const auto leading = std::ranges::find_if_not(bound.form->weights, is_fixed);
    return leading == bound.form->weights.end()
               ? Affine()
               : Affine().add(excess_over(bound), Rational(1, abs(leading->second)));
  };
  const Affine rank = distance_from(cube.polyhedron[0]);
  for (const Sighting& earlier : std::views::reverse(sightings_)) {
    space_.spend(16);
    if (earlier.cube.size() != 1 || rank.weights.empty()) continue;
    const Affine shift = distance_from(earlier.cube[0]).add(rank, -1);
    if (shift.weights.empty() || !std::ranges::all_of(shift.weights, is_fixed)) continue;
    const Affine step = Affine().add(shift, Rational(1, step_divisor));
    auto same = std::ranges::find(guesses, step, &Guess::step);
    if (same == guesses.end()) {
      const Polyhedron moves_out = {negation(space_.at_most_zero(shift))};
      same = guesses.insert(same, {Guess::Kind::parametric,
                                   moves_out,
                                   {},
                                   step,
                                   0,
                                   {},
                                   visits_ - earlier.visit,
                                   mixed(shape_of(moves_out), rank.weights.size())});
      same->takes_least = true;
    }
    same->ranks.push_back(rank);
    same->bases.push_back(cube.tag);
    return;
  }
}

void Guesser::follow_strides(const Polyhedron& cube) {
  constexpr int max_stride = 256;
  for (const Constraint& upper : cube) {
    const auto& weights = upper.form->weights;
    const bool is_axis = upper.form->is_integral && weights.size() == 1 && weights[0].second.is_one();
    const Constraint* lower = is_axis ? cube.find(upper.form->opposite) : nullptr;
    if (lower == nullptr || weights[0].first >= layout_.data().size()) continue;
    const Dimension dimension = weights[0].first;
    space_.spend(sightings_.size());
    std::set<Rational> strides;
    for (const Sighting& earlier : sightings_) {
      const Constraint* high = earlier.cube.find(upper.form);
      const Constraint* low = earlier.cube.find(lower->form);
      if (high == nullptr || low == nullptr || high->bound + low->bound != upper.bound + lower->bound)
        continue;
      const Rational stride = std::max(upper.bound - high->bound, high->bound - upper.bound);
      if (stride > upper.bound + lower->bound + 1 && stride <= max_stride) strides.insert(stride);
    }
    std::erase_if(streaks_, [&](const auto& entry) {
      return entry.first.first == dimension && !strides.contains(entry.first.second);
    });
    for (const Rational& stride : strides) {
      Streak& streak =
          streaks_.try_emplace({dimension, stride}, Streak{0, upper.bound, upper.bound}).first->second;
      streak = {streak.cubes + 1, std::min(streak.from, upper.bound), std::max(streak.to, upper.bound)};
    }
  }
}

std::optional<Term> Guesser::period() const {
  constexpr std::size_t long_streak = 16;
  for (const auto& [key, streak] : streaks_) {
    const Term& variable = layout_.data()[key.first];
    if (streak.cubes >= long_streak && streak.to - streak.from >= 2 * key.second &&
        !layout_.modulus_of(variable))
      return remainder(variable, key.second.to_mpq());
  }
  return std::nullopt;
}

void Guesser::keep_stable(const polyhedra::Region::Cube& cube, std::vector<Guess>& guesses) {
  space_.spend(8 * cube.polyhedron.size());
  Polyhedron stable;
  for (const Constraint& constraint : cube.polyhedron) {
    const bool is_stable = std::ranges::any_of(location_.marked, [&](const Polyhedron& target) {
      const Constraint* earlier = target.find(constraint.form);
      return earlier != nullptr && *earlier == constraint;
    });
    if (is_stable) stable.add(constraint);
  }
  if (stable.size() == 0 || stable.size() == cube.polyhedron.size()) return;
  for (const Constraint& bound : location_.bounds) {
    const std::size_t pattern = mixed(shape_of(stable), bound.form->number);
    if (bound.form->weights.size() != 1) continue;
    const Dimension variable = bound.form->weights.front().first;
    const bool was_limited = std::ranges::any_of(cube.polyhedron, [&](const Constraint& constraint) {
      return stable.find(constraint.form) == nullptr && !constraint.form->weight_of(variable).is_zero();
    });
    if (!was_limited || !bound.form->is_integral || std::ranges::count(guesses, pattern, &Guess::pattern) > 0)
      continue;
    guesses.push_back({Guess::Kind::stable,
                       stable,
                       {Affine().add(excess_over(bound), -1)},
                       {{}, 1},
                       0,
                       {cube.tag},
                       1,
                       pattern});
  }
}

void Guesser::drop_inequalities(const polyhedra::Region::Cube& cube, bool is_new,
                                std::vector<Guess>& guesses) const {
  for (const Constraint& constraint : cube.polyhedron) {
    space_.spend(8 + (is_new ? sightings_.size() : 0));
    std::optional<Rational> shift;
    std::size_t period = 1;
    for (const Sighting& earlier : sightings_) {
      const Constraint* tighter = is_new ? earlier.cube.find(constraint.form) : nullptr;
      if (tighter == nullptr || tighter->bound >= constraint.bound) continue;
      shift = constraint.bound - tighter->bound;
      period = visits_ - earlier.visit;
    }
    if (!shift && (is_new || visits_ < visits_before_any_rank)) continue;
    guesses.emplace_back(without_inequality(cube, constraint, shift)).period = period;
  }
}

}  // namespace haven::model::polyhedral
