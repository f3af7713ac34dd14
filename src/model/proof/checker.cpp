// Each condition is a query to Z3, straight from the game's moves, and nothing is projected. Where the
// certificate names control variables, there is a small query for each of their values, in place of one large
// query.
#include "model/proof/checker.hpp"

#include <fmt/core.h>

#include <unordered_set>

#include "model/ground_moves.hpp"
#include "model/notation.hpp"
#include "model/proof/cases.hpp"
#include "model/proof/form.hpp"
#include "model/proof/list_checker.hpp"
#include "model/proof/split_set.hpp"
#include "model/proof/stuck_states.hpp"
#include "terms/evaluate.hpp"

namespace haven::model {
namespace {

using Flaw = std::optional<std::string>;

using Location = SplitSet::Location;

/// Writes out a move's arguments if they have few values together. Else just those that decide the next
/// location, as StuckStates does better with the others than with a part of them.
std::vector<GroundMove> moves_to_check(const Game& game, const Terms& control, Budget& budget) {
  std::vector<GroundMove> steps;
  for (const Move& move : game.moves) {
    Terms chosen = move.arguments;
    if (count_choices(move, chosen) > few_choices) {
      chosen.clear();
      for (const Term& variable : control)
        std::ranges::copy(variables_in(move.next[variable_of(variable)->index]), std::back_inserter(chosen));
    }
    ground(game, move, chosen, few_choices, steps, budget);
  }
  return steps;
}

class SetChecker {
 public:
  SetChecker(const Game& game, const Certificate& certificate, Budget& budget)
      : game_(game),
        winner_(certificate.winner),
        control_(certificate.control),
        budget_(budget),
        tuning_{.scale = tuning_for(game).scale, .for_unions = true},
        smt_(first_quotient() + control_.size(), budget, tuning_),
        stuck_(smt_, first_quotient() + control_.size(), tuning_, budget),
        steps_(moves_to_check(game, control_, budget)) {}

  Flaw check(const Invariant& proof) {
    const SplitSet set(control_, proof.set);
    if (Flaw flaw = check_initial(set, "the invariant")) return flaw;
    if (const auto state = witness(set, game_.targets, none_)) {
      return fmt::format("the invariant holds the state '{}', where player {} has lost", show(*state),
                         winner_);
    }
    return check_forces(set, {}, none_, set, "the invariant");
  }

  Flaw check(const Stages& stages) {
    SplitSet won(control_);
    if (Flaw flaw = check_all(stages, won, 0, "layer ")) return flaw;
    return check_initial(won, "the last layer");
  }

 private:
  /// The game with the control variables put to a location's values.
  struct View {
    terms::Substitution here;
    /// The domain, and that it is this location.
    Term context;
    /// Those whose guards can hold, once they are needed.
    std::optional<std::vector<GroundMove>> steps = {};
  };

  /// Where x has the remainder r by m, it is written m q + r. The indices of these q start here.
  [[nodiscard]] std::size_t first_quotient() const { return game_.variables.size() + max_nested_descents; }

  View& view_of(const Location& location) {
    if (const auto known = views_.find(none_.is_at(location)); known != views_.end()) return known->second;
    Terms variables;
    Terms values;
    for (std::size_t index = 0; index < location.size(); ++index) {
      const Term& control = control_[index];
      const Term quotient =
          terms::variable(static_cast<std::uint32_t>(first_quotient() + index), Sort::integer);
      variables.push_back(variable_of(control));
      values.push_back(control == variables.back() ? location[index]
                                                   : (control->number * quotient) + location[index]);
    }
    terms::Substitution here(variables, values);
    const Term context = here(game_.domain);
    return views_.emplace(none_.is_at(location), View{std::move(here), context}).first->second;
  }

  std::vector<GroundMove>& steps_at(View& view) {
    if (view.steps) return *view.steps;
    std::vector<GroundMove>& steps = view.steps.emplace();
    for (const GroundMove& step : steps_) {
      budget_.poll(16);
      const Term guard = view.here(step.guard);
      if (is_false(guard)) continue;
      Terms next(step.next.size());
      std::ranges::transform(step.next, next.begin(), std::ref(view.here));
      steps.push_back({step.move, {}, step.arguments, guard, next, {game_.state, next}});
    }
    return steps;
  }

  /// A state at the location that satisfies `formula`. Z3's word is taken
  /// for there being none, but a state that it names is evaluated.
  std::optional<Values> witness_at(const Location& location, const Term& formula) {
    View& view = view_of(location);
    const Term states = view.context & view.here(formula);
    return placed(find_by_cases(smt_, states), location, states);
  }

  std::optional<Values> placed(std::optional<Values> values, const Location& location, const Term& formula) {
    if (!values) return values;
    if (!holds(formula, *values)) throw GaveUp("Z3 gave a witness that is none");
    for (const Term& control : control_) {
      const Term& variable = variable_of(control);
      (*values)[variable->index] = evaluate(view_of(location).here(variable), *values);
    }
    return values;
  }

  /// The states of `set` at a location that satisfy `condition` and are not in `excluded`. Alternatives that
  /// both sets have are left out at once.
  Term states_at(const Location& location, const SplitSet& set, const Term& condition,
                 const SplitSet& excluded) {
    Term narrowing = view_of(location).here(condition);
    if (is_false(narrowing)) return narrowing;
    const Term others = excluded.within(location);
    const Terms listed = disjuncts(others);
    const std::unordered_set<Term, terms::TermHash> known(listed.begin(), listed.end());
    Terms fresh = disjuncts(set.part(location));
    std::erase_if(fresh, [&](const Term& part) { return known.contains(part); });
    return terms::all_of({any_of(fresh), narrowing, !others});
  }

  std::optional<Values> witness(const SplitSet& set, const Term& condition, const SplitSet& excluded) {
    for (const Location& location : set.locations()) {
      if (auto state = witness_at(location, states_at(location, set, condition, excluded))) return state;
    }
    return std::nullopt;
  }

  Flaw refute(const SplitSet& set, const Term& condition, const SplitSet& excluded, const std::string& what) {
    const auto state = witness(set, condition, excluded);
    return state ? fmt::format("at the state '{}', {}", show(*state), what) : Flaw();
  }

  [[nodiscard]] std::string show(const Values& state) const { return state_text(game_, state); }

  /// Grows `won`. `depth` descents enclose the stages, and `prefix` starts their names.
  Flaw check_all(const Stages& stages, SplitSet& won, std::size_t depth, const std::string& prefix) {
    for (std::size_t index = 0; index < stages.size(); ++index) {
      const Stage& stage = stages[index];
      const std::string name = prefix + std::to_string(index);
      SplitSet set(control_, stage.set);
      if (Flaw flaw = is_false(too_high_) ? Flaw()
                                          : refute(set, too_high_, won,
                                                   name + " passes a priority that outweighs its visits"))
        return flaw;
      if (Flaw flaw = check_one(stage, set, won, depth, name)) return flaw;
      if (stage.kind == Stage::Kind::force) {
        won = std::move(set);
      } else {
        won.add(stage.set);
      }
    }
    return std::nullopt;
  }

  Flaw check_one(const Stage& stage, const SplitSet& set, const SplitSet& won, std::size_t depth,
                 const std::string& name) {
    if (stage.kind == Stage::Kind::descend) return check_descent(stage, set, won, depth, name);
    if (stage.kind <= Stage::Kind::extend) {
      return check_forces(set, game_.goal == Goal::parity ? Term() : !game_.targets, won, won,
                          "the layer before " + name);
    }
    const bool recurs = stage.kind == Stage::Kind::recur;
    const SplitSet visits = recurs ? SplitSet(control_, stage.visits) : set;
    const Term is_hers = equal(remainder(game_.priority, 2), terms::constant(winner_));
    const Term least = terms::constant(stage.priority.value_or(priority_range(game_).high.value_or(0)));
    const Term is_good = is_hers & (recurs ? at_most(least, game_.priority) : Term());
    if (Flaw flaw =
            refute(visits, !is_good, won, fmt::format("{} counts on a priority that does not win", name)))
      return flaw;
    SplitSet reached = won;
    reached.add(stage.set);
    if (Flaw flaw = check_forces(visits, {}, won, reached, name)) return flaw;
    if (!recurs) return std::nullopt;
    reached = won;
    reached.add(stage.visits);
    const Term outer_limit = too_high_;
    if (stage.priority) too_high_ = too_high_ | (below(least, game_.priority) & !is_hers);
    if (Flaw flaw = check_all(stage.inner, reached, depth, name + ".")) return flaw;
    too_high_ = outer_limit;
    return refute_open(set, {}, won, reached, fmt::format("the stages within {} do not force a visit", name));
  }

  /// That the states of `set` that satisfy `condition` are won or reached.
  Flaw refute_open(const SplitSet& set, const Term& condition, const SplitSet& won, const SplitSet& reached,
                   const std::string& what) {
    for (const Location& location : set.locations()) {
      const auto state =
          witness_at(location, states_at(location, set, condition, reached) & !won.within(location));
      if (state) return fmt::format("at the state '{}', {}", show(*state), what);
    }
    return std::nullopt;
  }

  // The step is positive at the first rank and does not shrink as the rank falls, so the rank cannot fall for
  // ever.
  Flaw check_descent(const Stage& stage, const SplitSet& set, const SplitSet& won, std::size_t depth,
                     const std::string& name) {
    const Term zero = terms::constant(0);
    const Term start = starting_rank(game_, depth, stage);
    if (Flaw flaw = refute(set, at_most(step_at(stage, start, stage.rank), zero), won,
                           fmt::format("the step of {} is not positive", name)))
      return flaw;
    if (Flaw flaw =
            refute(set, below(stage.rank, zero), won, fmt::format("the rank of {} is negative", name)))
      return flaw;
    SplitSet reached = won;
    reached.add(has_descended(stage, start));
    if (Flaw flaw = check_all(stage.inner, reached, depth + 1, name + ".")) return flaw;
    return refute_open(set, equal(start, stage.rank), won, reached,
                       fmt::format("the stages within {} do not lower the rank", name));
  }

  Flaw check_initial(const SplitSet& set, std::string_view name) {
    if (winner_ == 0) {
      const auto state = witness(SplitSet(control_, game_.initial), {}, set);
      return state ? fmt::format("the initial state '{}' is not in {}", show(*state), name) : Flaw();
    }
    if (game_.parameters.empty())
      return witness(set, game_.initial, none_) ? Flaw() : fmt::format("no initial state is in {}", name);
    Terms changing = game_.state;
    std::erase_if(changing, [&](const Term& variable) { return is_parameter(game_, variable); });
    const Term outside = !(game_.initial & set.whole());
    const auto values = changing.empty()
                            ? witness_at({}, game_.assumed & outside)
                            : placed(smt_.find_for_all(game_.assumed, changing, outside), {}, game_.assumed);
    return values ? fmt::format("for {}, no initial state is in {}",
                                values_text(game_, game_.parameters, *values), name)
                  : Flaw();
  }

  /// From each state of `set` that satisfies `condition` and is not `excluded`, the winner must be able to
  /// force the next one into `into`.
  Flaw check_forces(const SplitSet& set, const Term& condition, const SplitSet& excluded,
                    const SplitSet& into, std::string_view name) {
    for (const Location& location : set.locations()) {
      const Term from = states_at(location, set, condition, excluded);
      if (Flaw flaw = is_false(from) ? Flaw() : check_forces_at(location, from, into, name)) return flaw;
    }
    return std::nullopt;
  }

  Flaw check_forces_at(const Location& location, const Term& from, const SplitSet& into,
                       std::string_view name) {
    View& view = view_of(location);
    Terms escapes;
    std::vector<Option> options;
    for (GroundMove& step : steps_at(view)) {
      budget_.poll(64);
      Terms next_location;
      for (const Term& variable : control_) next_location.push_back(step.after(variable));
      const Term arrives = step.after(into.at(next_location));
      if (step.move->player != winner_) {
        escapes.push_back(step.guard & !arrives);
      } else if (!is_false(arrives)) {
        options.push_back({step.arguments, step.guard & arrives});
      }
    }
    if (const auto state = witness_at(location, from & any_of(escapes))) {
      return fmt::format("at the state '{}', player {} has a move that avoids {}", show(*state),
                         graph::opponent(winner_), name);
    }
    const Term own = terms::all_of({view.context, view.here(from), view.here(owned_by(game_, winner_))});
    const auto state =
        is_false(own) ? std::nullopt : placed(stuck_.find(own, std::move(options)), location, own);
    return state
               ? fmt::format("at the state '{}', player {} has no move into {}", show(*state), winner_, name)
               : Flaw();
  }

  const Game& game_;
  Player winner_;
  const Terms& control_;
  Budget& budget_;
  solvers::Tuning tuning_;
  solvers::Smt smt_;
  StuckStates stuck_;
  std::vector<GroundMove> steps_;
  SplitSet none_{control_};
  /// The states whose priorities would beat the visits of an enclosing `recur`.
  Term too_high_ = terms::truth(false);
  /// By the term for the location.
  terms::TermMap<View> views_;
};

}  // namespace

std::optional<std::string> find_flaw(const Game& game, const Certificate& certificate, Budget& budget) {
  if (const auto* list = std::get_if<StateList>(&certificate.proof)) {
    return find_flaw_in_list(game, certificate.winner, *list, budget);
  }
  if (Flaw flaw = flaw_in_form(game, certificate)) return flaw;
  SetChecker checker(game, certificate, budget);
  if (const auto* invariant = std::get_if<Invariant>(&certificate.proof)) return checker.check(*invariant);
  return checker.check(stages_of(certificate.proof));
}

}  // namespace haven::model
