// An attractor that gains the cube x <= 1, then x <= 2, then x <= 3 would never close. Acceleration adds the
// whole family at once, if it can prove that the player wins from all of it.
//
// Three cubes of one shape with evenly spaced bounds suggest a family with a member for each k. The guess is
// their union, and k is its rank. If from every state of the guess the player can force the play back into
// the guess with a lower rank, or into what is won already, then he wins, because the rank cannot fall for
// ever. That is shown by a small attractor of its own, in which the rank at the start is one more variable
// (the loop games of Heim and Dimitrova, POPL 2024). States from which the rank cannot be lowered are cut
// from the guess, and it is tried again. If the members themselves came from loops or traps, the small
// attractor may use those too.
#include "model/engines/accelerator.hpp"

#include <ranges>
#include "base/log.hpp"
#include "model/notation.hpp"

namespace haven::model {
namespace {

using terms::constant;
using terms::Op;

constexpr std::size_t sightings_kept = 24;
constexpr std::size_t guesses_per_round = 6;
constexpr std::size_t cuts_per_guess = 2;
/// How many loops may enclose one that is looked for.
constexpr std::size_t max_depth = 1;
/// Rounds beyond the period that an inner loop or a trap gets, to show itself.
constexpr std::size_t extra_rounds = 4;
/// A guess that has failed waits four times as long after each try, up to 2 to this power.
constexpr std::size_t max_doublings = 20;

/// The number by which `unit` has to be multiplied to give `term`.
std::optional<Number> ratio(const Term& term, const Term& unit) {
  if (is_number(unit)) {
    return is_number(term) ? std::optional<Number>(term->number / unit->number) : std::nullopt;
  }
  const auto leading = [](const Term& sum) {
    if (sum->op != Op::sum) return Number(1);
    return sum->weights.empty() ? Number(0) : sum->weights[0];
  };
  const Number factor = leading(term) / leading(unit);
  return factor * unit == term ? std::optional(factor) : std::nullopt;
}

/// A bound that moves by `speed` units from one member of the family to the next.
struct Moving {
  /// The sum less the bound of the first member.
  Term excess;
  Number speed;
  bool is_strict;
};

/// That some k >= 0 satisfies all the bounds, by Fourier and Motzkin's elimination.
Term some_member(const std::vector<Moving>& bounds, bool has_constant_steps) {
  Terms conditions;
  for (const Moving& upper : bounds) {
    if (upper.speed >= 0) continue;
    const auto require = [&](const Term& least, bool is_strict) {
      const Term most = (1 / upper.speed) * upper.excess;
      conditions.push_back(is_strict || upper.is_strict ? below(least, most) : at_most(least, most));
    };
    require(constant(0), false);
    for (const Moving& lower : bounds) {
      if (lower.speed <= 0) continue;
      require((1 / lower.speed) * lower.excess, lower.is_strict);
      // A narrow window that moves in long strides leaves gaps.
      const Term slack = lower.excess + upper.excess;
      if (has_constant_steps && is_number(slack) && lower.speed == -upper.speed &&
          upper.excess->sort == Sort::integer && terms::is_whole(lower.speed) &&
          1 - slack->number < lower.speed) {
        conditions.push_back(at_most(remainder(-1 * upper.excess, lower.speed), -1 * slack));
      }
    }
  }
  return all_of(conditions);
}

}  // namespace

bool Accelerator::is_constant(const Term& term) const {
  return std::ranges::all_of(variables_in(term),
                             [&](const Term& variable) { return is_parameter(game_, variable); });
}

std::size_t Accelerator::accelerate() {
  ++round_;
  std::vector<Guess> guesses;
  const CubeUnion& cubes = attractor_.cubes();
  for (const Term& cube : cubes.added_since(std::exchange(additions_seen_, cubes.additions()))) {
    observe(cube, guesses);
  }
  std::ranges::stable_sort(guesses, {},
                           [](const Guess& guess) { return std::pair(guess.period, guess.moving_bounds); });
  std::size_t tried = 0;
  std::size_t proved = 0;
  for (Guess& guess : guesses) {
    Tries& tries = tries_[guess.pattern];
    if (tries.next_round > round_ || !steps_.smt().find(guess.descent.set & !attractor_.set())) continue;
    tries.next_round = round_ + (guess.period << std::min<std::size_t>(2 * ++tries.count, max_doublings));
    guess.is_retry = tries.count > 1;
    const bool is_proved = prove(guess);
    if (depth_ == 0 && logs_details(budget_)) {
      log_detail(budget_, "guesses a loop of {} rounds that lowers {}: {}", guess.period,
                 formula_text(game_, guess.descent.rank), is_proved ? "proved" : "not proved");
    }
    if (is_proved) {
      attractor_.add(std::move(guess.descent));
      ++proved;
      if (attractor_.has_stopped()) break;
    } else if (++tried == guesses_per_round) {
      break;
    }
  }
  return proved;
}

void Accelerator::observe(const Term& cube, std::vector<Guess>& guesses) {
  Terms fixed;
  Sighting sighting = {{}, {}, round_, attractor_.stages().size()};
  std::vector<std::tuple<Term, bool, Term>> bounds;
  for (const Term& literal : with_equations_split(conjuncts(cube))) {
    const auto is_enumeration = [&](const Term& atom) {
      return atom->op == Op::variable && !game_.variables[atom->index].cases.empty();
    };
    if (!is_comparison(literal) || std::ranges::any_of(literal->operands, is_enumeration)) {
      fixed.push_back(literal);
      continue;
    }
    if (is_constant(literal)) {
      sighting.premises.push_back(literal);
      continue;
    }
    Term sum = constant(0);
    for (std::size_t i = 0; i < literal->operands.size(); ++i) {
      if (!is_constant(literal->operands[i])) sum = sum + (literal->weights[i] * literal->operands[i]);
    }
    // The weights of the parameters have had a say in the scale, which must be the same for all members.
    const Term plain = left_side(at_most(sum, constant(0)));
    const Number scale = ratio(plain, sum).value_or(1);
    bounds.emplace_back(scale * sum, literal->op == Op::below,
                        scale * (constant(literal->number) + sum - left_side(literal)));
  }
  std::ranges::stable_sort(
      bounds, {}, [](const auto& bound) { return std::pair(std::get<0>(bound)->hash, std::get<1>(bound)); });
  Shape seen = {all_of(fixed), {}, {}};
  Term key = seen.fixed;
  for (const auto& [sum, is_strict, bound] : bounds) {
    seen.sums.push_back(sum);
    seen.is_strict.push_back(is_strict);
    sighting.bounds.push_back(bound);
    // Only a name for the shape, which no simplification may shorten.
    key = choose(terms::variable(is_strict ? 1 : 0, Sort::boolean), at_most(sum, constant(seen.sums.size())),
                 key);
  }
  Shape& shape = shapes_.try_emplace(key, std::move(seen)).first->second;
  for (const Sighting& middle : std::views::reverse(shape.sightings)) {
    budget_.poll(64 * sighting.bounds.size());
    if (middle.round == round_ || middle.bounds.size() != sighting.bounds.size()) continue;
    Terms first;
    for (std::size_t i = 0; i < middle.bounds.size(); ++i) {
      first.push_back((2 * middle.bounds[i]) - sighting.bounds[i]);
    }
    if (std::ranges::find(shape.sightings, first, &Sighting::bounds) == shape.sightings.end()) continue;
    for (const int sign : {1, -1}) {
      if (auto guess = extrapolate(shape, middle, sighting, sign)) guesses.push_back(std::move(*guess));
    }
  }
  if (shape.sightings.size() == sightings_kept) shape.sightings.pop_front();
  shape.sightings.push_back(std::move(sighting));
}

// All bounds must move by multiples of one unit: 1, or a term over the parameters, whose sign is `sign`.
std::optional<Accelerator::Guess> Accelerator::extrapolate(const Shape& shape, const Sighting& earlier,
                                                           const Sighting& later, int sign) const {
  Term unit = constant(sign);
  for (std::size_t i = 0; i < later.bounds.size(); ++i) {
    if (const Term shift = later.bounds[i] - earlier.bounds[i]; !is_number(shift)) unit = sign * shift;
  }
  Terms conditions = {shape.fixed, below(constant(0), unit)};
  std::ranges::copy_if(later.premises, std::back_inserter(conditions), [&](const Term& premise) {
    return std::ranges::count(earlier.premises, premise) > 0;
  });
  Terms pattern = conditions;
  std::vector<Moving> moving;
  mpz_class scale = 1;
  for (std::size_t i = 0; i < later.bounds.size(); ++i) {
    const auto speed = ratio(later.bounds[i] - earlier.bounds[i], unit);
    if (!speed) return std::nullopt;
    const Term excess = shape.sums[i] - earlier.bounds[i];
    if (*speed == 0) {
      pattern.push_back(conditions.emplace_back(shape.is_strict[i] ? below(excess, constant(0))
                                                                   : at_most(excess, constant(0))));
      continue;
    }
    pattern.push_back(!equal(shape.sums[i], constant(*speed * ((2 * i) + 1))));
    moving.push_back({excess, *speed, shape.is_strict[i]});
    scale = lcm(scale, speed->get_num());
  }
  std::optional<Term> rank;
  for (const Moving& bound : moving) {
    if (bound.speed < 0) continue;
    const Term distance = (scale / bound.speed) * bound.excess;
    rank = rank ? choose(at_most(distance, *rank), *rank, distance) : distance;
  }
  const Term set = all_of(conditions) & some_member(moving, is_number(unit));
  if (!rank || is_false(set)) return std::nullopt;
  // Any progress will do, and asking for less than was seen lets more states qualify.
  const Term step = (*rank)->sort == Sort::integer ? constant(1) : (Number(scale) / 2) * unit;
  const auto took = [&](Stage::Kind kind) {
    const auto between = std::span(attractor_.stages()).subspan(earlier.stages);
    return std::ranges::find(between, kind, &Stage::kind) != between.end();
  };
  return Guess{{Stage::Kind::descend, set, {}, {}, *rank, step},
               all_of(pattern),
               later.round - earlier.round,
               moving.size(),
               depth_ < max_depth && took(Stage::Kind::descend),
               took(Stage::Kind::stay)};
}

// Where the opponent cannot force the higher priority before `won`; nothing if that takes more rounds to
// tell.
Term Accelerator::trap(const Game& loop, GroundMoves& steps, const Term& won, std::size_t rounds) const {
  Attractor returning(loop, steps, graph::opponent(attractor_.player()), has_highest_priority(loop) & !won,
                      budget_);
  returning.avoid(won);
  while (returning.grow()) {
    if (rounds-- == 0) return terms::truth(false);
  }
  return !returning.set();
}

bool Accelerator::prove(Guess& guess) {
  Stage& descent = guess.descent;
  const Term won = attractor_.set();
  Game loop = game_;
  const Term start = add_variable(loop, {"start"}, descent.rank->sort);
  GroundMoves steps(loop, budget_);
  descent.set = descent.set & (won | at_most(constant(0), descent.rank));
  const std::size_t plain_rounds = guess.period + (guess.period > 1 ? 1 : 0);
  const bool is_nested = guess.nests && guess.is_retry;
  const std::size_t rounds = plain_rounds + (is_nested ? extra_rounds : 0);
  for (std::size_t cuts = 0;; ++cuts) {
    const Term open = descent.set & !won;
    Attractor inner(loop, steps, attractor_.player(), won | has_descended(descent, start), budget_);
    Accelerator inner_loops(loop, steps, inner, budget_, depth_ + 1);
    terms::Substitution at_start({start}, Terms{descent.rank});
    const auto covers = [&] { return !steps.smt().find(open & !at_start(inner.set())); };
    const auto grows_to_cover = [&] {
      for (std::size_t round = 0; round < rounds && inner.grow(); ++round) {
        if (covers() || (is_nested && inner_loops.accelerate() > 0 && covers())) return true;
      }
      return false;
    };
    bool is_proved = grows_to_cover();
    if (!is_proved && guess.stays) {
      inner.add({Stage::Kind::stay, trap(loop, steps, inner.set(), rounds + extra_rounds)});
      is_proved = covers() || grows_to_cover();
    }
    if (is_proved) {
      descent.inner = inner.stages();
      return true;
    }
    if (cuts == cuts_per_guess) return false;
    CubeUnion smaller(game_, budget_);
    smaller.add(descent.set & at_start(inner.set()));
    descent.set = smaller.set();
    if (!steps.smt().find(descent.set & !won)) return false;
  }
}

}  // namespace haven::model
