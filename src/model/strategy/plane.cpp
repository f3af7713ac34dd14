#include "model/strategy/plane.hpp"

#include <fmt/core.h>

#include "base/text.hpp"
#include "model/strategy/shown_state.hpp"
#include "solvers/smt.hpp"
#include "terms/evaluate.hpp"

namespace haven::model {
namespace {

constexpr int max_ticks = 101;

bool is_quantity(const Game& game, const Term& variable) {
  return variable->sort != Sort::boolean && game.variables[variable->index].cases.empty();
}

std::vector<bool> mentioned_in(const Game& game, const Terms& terms) {
  std::vector<bool> is_mentioned(game.variables.size());
  for (const Term& term : terms) {
    for (const Term& variable : variables_in(term)) is_mentioned[variable->index] = true;
  }
  return is_mentioned;
}

/// A number that the goal speaks of. Then one that the goal compares it with, or else that moves it, as speed
/// does a position.
Terms telling_variables(const Game& game) {
  Terms candidates = shown_variables(game);
  if (candidates.empty()) return candidates;
  const Term& aim = game.goal == Goal::parity ? game.priority : game.targets;
  const std::vector<bool> in_goal = mentioned_in(game, {aim, game.unsafe, game.reached});
  const auto first = std::ranges::max_element(candidates, {}, [&](const Term& variable) {
    return std::pair<bool, bool>(in_goal[variable->index], is_quantity(game, variable));
  });
  const Term across = std::move(*first);
  candidates.erase(first);
  if (candidates.empty()) return {across};
  Terms conditions = conjuncts(!ends_for(game, 1));
  std::erase_if(conditions,
                [&](const Term& part) { return std::ranges::count(variables_in(part), across) == 0; });
  Terms updates;
  for (const Move& move : game.moves) updates.push_back(move.next[across->index]);
  const std::vector<bool> is_compared = mentioned_in(game, conditions);
  const std::vector<bool> moves_it = mentioned_in(game, updates);
  return {across, *std::ranges::max_element(candidates, {}, [&](const Term& variable) {
            const std::uint32_t index = variable->index;
            return std::array<bool, 4>{is_quantity(game, variable) == is_quantity(game, across),
                                       is_compared[index], in_goal[index], moves_it[index]};
          })};
}

/// The least of 1, 2 and 5 times a power of ten that is at least `least`, which is positive.
Number round_spacing(const Number& least) {
  Number power = 1;
  while (power > least) power /= 10;
  for (;; power *= 10) {
    for (const int factor : {1, 2, 5}) {
      if (power * factor >= least) return power * factor;
    }
  }
}

/// About how far `set` goes where `distance` grows; nothing if it has no end there.
std::optional<Number> extent_of(const Term& set, const Term& distance, solvers::Smt& smt) {
  constexpr int farthest = 1 << 20;
  const auto goes_past = [&](const Number& bound) {
    return smt.find(set & below(terms::constant(bound), distance)).has_value();
  };
  if (!smt.find(set) || goes_past(farthest)) return std::nullopt;
  Number extent = 1;
  while (goes_past(extent)) extent *= 2;
  const Number stride = extent / 8;
  while (extent > stride && !goes_past(extent - stride)) extent -= stride;
  return extent;
}

/// The values that are worth showing of a number.
std::array<Number, 2> span_of(const Term& variable, const Number& start, const terms::Interval& range,
                              const terms::Interval& safe, const Term& won, solvers::Smt& smt) {
  constexpr int cells_around = 20;
  const bool is_real = variable->sort == Sort::real;
  const bool is_long = !is_real && range.count() > max_ticks;
  const auto end = [&](int sign, const std::optional<Number>& limit, const std::optional<Number>& bound) {
    if (bound && (bound != limit || !is_long)) return sign * start > sign * *bound ? start : *bound;
    const auto extent =
        is_long ? std::nullopt : extent_of(won, sign * (variable - terms::constant(start)), smt);
    const Number reach = is_real ? extent.value_or(std::max(Number(10), Number(abs(start))))
                                 : std::max(terms::floor(extent.value_or(0)), Number(cells_around));
    return Number(start + (sign * reach));
  };
  return {end(-1, range.low, safe.low), end(1, range.high, safe.high)};
}

/// With one more at each end, which shows what is unsafe, as far as the range allows.
Values ticks_for(const Term& variable, const std::array<Number, 2>& span, const terms::Interval& range) {
  constexpr int real_ticks = 10;
  constexpr int sampled_ticks = 50;
  const Number width = span[1] - span[0];
  Number spacing = 1;
  if (variable->sort == Sort::real && width > 0) spacing = round_spacing(width / real_ticks);
  if (variable->sort != Sort::real && width >= max_ticks) spacing = round_spacing(width / sampled_ticks);
  const Number slack = variable->sort == Sort::real ? spacing : Number(1);
  Values ticks;
  for (Number tick = (terms::floor(span[0] / spacing) - 1) * spacing; tick < span[1] + (2 * spacing);
       tick += spacing) {
    if ((!range.low || tick + slack > *range.low) && (!range.high || tick - slack < *range.high))
      ticks.push_back(tick);
  }
  return ticks.empty() ? Values{span[0]} : ticks;
}

bool is_evenly_rising(const Values& ticks) {
  for (std::size_t index = 2; index < ticks.size(); ++index) {
    if (ticks[index] - ticks[index - 1] != ticks[1] - ticks[0]) return false;
  }
  return ticks.size() > 1 && ticks[0] < ticks[1];
}

}  // namespace

Plane::Plane(const Game& game, const std::vector<Axis>& axes) : game_(game) {
  for (const Term& variable : axes.empty() ? telling_variables(game) : Terms()) scales_.push_back({variable});
  if (axes.size() > 2 || (axes.empty() && scales_.empty())) {
    throw InputError("a region is drawn over one or two variables, each given by --axis");
  }
  const std::vector<std::string> names = names_of(game);
  for (const Axis& axis : axes) {
    const auto index = static_cast<std::size_t>(std::ranges::find(names, axis.variable) - names.begin());
    if (index >= game.state.size()) {
      throw InputError(fmt::format("--axis: {} is no variable of this game", quote(axis.variable)));
    }
    const Term& variable = game.state[index];
    if (std::ranges::count(scales_, variable, &Scale::variable) > 0) {
      throw InputError(fmt::format("--axis: {} is given twice", quote(axis.variable)));
    }
    if (axis.values.size() > max_ticks)
      throw InputError(fmt::format("an axis has at most {} values", max_ticks));
    if (variable->sort != Sort::real && !std::ranges::all_of(axis.values, terms::is_whole)) {
      throw InputError(fmt::format("--axis: {} takes no fractions", quote(axis.variable)));
    }
    scales_.push_back({variable, axis.values});
  }
}

void Plane::settle(Values start, const Term& won, Budget& budget) {
  start_ = std::move(start);
  start_.resize(game_.state.size());
  terms::Substitution here(fixed(), start_);
  const Term safe = here(game_.domain & !ends_for(game_, 1));
  terms::Bounds ranges(game_.domain);
  terms::Bounds safe_ranges(is_false(safe) ? game_.domain : safe);
  solvers::Smt smt(game_.variables.size(), budget);
  for (Scale& scale : scales_) {
    const Term& variable = scale.variable;
    if (scale.ticks.empty()) {
      const terms::Interval& range = ranges.of(variable);
      const auto span =
          span_of(variable, start_[variable->index], range, safe_ranges.of(variable), here(won) & safe, smt);
      scale.ticks = ticks_for(variable, span, range);
    }
    scale.is_continuous = variable->sort == Sort::real && is_evenly_rising(scale.ticks);
  }
}

Terms Plane::fixed() const {
  Terms others = game_.state;
  for (const Scale& scale : scales_) std::erase(others, scale.variable);
  return others;
}

Term Plane::states() const {
  const auto has = [](const Term& variable, const Number& value) {
    return equal(variable, constant(variable->sort, value));
  };
  Terms parts = {game_.domain};
  for (const Term& variable : fixed()) parts.push_back(has(variable, start_[variable->index]));
  for (const Scale& scale : scales_) {
    const Term& variable = scale.variable;
    const auto [low, high] = std::ranges::minmax(scale.ticks);
    if (variable->sort != Sort::boolean) {
      parts.push_back(at_most(terms::constant(scale.is_continuous ? scale.low() : low), variable) &
                      at_most(variable, terms::constant(scale.is_continuous ? scale.high() : high)));
    }
    if (scale.is_continuous || (variable->sort == Sort::integer && high - low + 1 == scale.ticks.size()))
      continue;
    Terms cases;
    for (const Number& tick : scale.ticks) cases.push_back(has(variable, tick));
    parts.push_back(any_of(cases));
  }
  return all_of(parts);
}

std::vector<Values> Plane::cells() const {
  if (is_continuous()) return {};
  std::vector<Values> states = {start_};
  for (const Scale& scale : scales_) {
    for (Values& state : std::exchange(states, {})) {
      for (const Number& tick : scale.ticks) {
        state[scale.variable->index] = tick;
        states.push_back(state);
      }
    }
  }
  std::erase_if(states, [&](const Values& state) { return !holds(game_.domain, state); });
  return states;
}

std::optional<Player> Regions::winner_at(const Values& state) const {
  if (const auto cell = cells.find(state); cell != cells.end()) return cell->second;
  if (holds(sets[0], state)) return 0;
  return holds(sets[1], state) ? std::optional(1) : std::nullopt;
}

}  // namespace haven::model
