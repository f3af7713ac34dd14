// Each condition is one query to a new solver, straight from the game's moves. Nothing is projected: "has a
// move" goes to Z3 as a quantifier, unless the arguments have so few values that they can be written out.
#include "model/proof/checker.hpp"

#include <fmt/core.h>

#include "model/ground_moves.hpp"
#include "model/notation.hpp"
#include "model/priorities.hpp"
#include "model/proof/list_checker.hpp"
#include "terms/evaluate.hpp"

namespace haven::model {
namespace {

using Flaw = std::optional<std::string>;

class SetChecker {
 public:
  SetChecker(const Game& game, Player winner, Budget& budget)
      : game_(game),
        winner_(winner),
        smt_(game.variables.size() + max_nested_descents, budget),
        steps_(ground_moves(game, few_choices, budget)) {
    smt_.add(game.domain);
  }

  Flaw check(const Invariant& proof) {
    if (game_.goal == Goal::parity) return "an invariant proves safety and reachability only";
    if (winner_ == attacker(game_)) {
      return fmt::format("player {} has to reach a set, which an invariant cannot show", winner_);
    }
    if (Flaw flaw = check_initial(proof.set, "the invariant")) return flaw;
    if (const auto state = witness(proof.set & game_.targets)) {
      return fmt::format("the invariant holds the state '{}', where player {} has lost", show(*state),
                         winner_);
    }
    return check_forces(proof.set, proof.set, "the invariant");
  }

  Flaw check(const Stages& stages) {
    if (game_.goal != Goal::parity && winner_ != attacker(game_)) {
      return fmt::format("player {} has to avoid a set, which layers cannot show", winner_);
    }
    Term won = terms::truth(false);
    if (Flaw flaw = check_all(stages, won, 0, "layer ")) return flaw;
    return check_initial(won, "the last layer");
  }

 private:
  /// A state of `states`. Z3's word is taken for there being none, but a state that it names is evaluated.
  std::optional<Values> witness(const Term& states) {
    return confirmed(smt_.find(states), game_.domain & states);
  }

  static std::optional<Values> confirmed(std::optional<Values> values, const Term& formula) {
    if (values && !holds(formula, *values)) throw GaveUp("Z3 gave a witness that is none");
    return values;
  }

  [[nodiscard]] std::string show(const Values& state) const { return state_text(game_, state); }

  /// Grows `won`. `depth` descents enclose the stages, and `prefix` starts their names.
  Flaw check_all(const Stages& stages, Term& won, std::size_t depth, const std::string& prefix) {
    for (std::size_t index = 0; index < stages.size(); ++index) {
      const Stage& stage = stages[index];
      const std::string name = prefix + std::to_string(index);
      const auto is_in_scope = [&](const Term& variable) {
        return variable->index < game_.state.size() || (variable->index >= game_.variables.size() &&
                                                        variable->index < game_.variables.size() + depth);
      };
      for (const Term& term : {stage.set, stage.visits, stage.rank}) {
        if (!std::ranges::all_of(variables_in(term), is_in_scope)) {
          return name + " has a variable that means nothing there";
        }
      }
      if (Flaw flaw = check_one(stage, won, depth, name)) return flaw;
      won = won_after(stage, won);
    }
    return std::nullopt;
  }

  Flaw check_one(const Stage& stage, const Term& won, std::size_t depth, const std::string& name) {
    if (stage.kind == Stage::Kind::descend) return check_descent(stage, won, depth, name);
    if (stage.kind == Stage::Kind::force) {
      const Terms old = disjuncts(won);
      Terms fresh = disjuncts(stage.set);
      std::erase_if(fresh, [&](const Term& part) { return std::ranges::find(old, part) != old.end(); });
      const Term goes_on = game_.goal == Goal::parity ? Term() : !game_.targets;
      return check_forces(terms::all_of({any_of(fresh), !won, goes_on}), won, "the layer before " + name);
    }
    if (game_.goal != Goal::parity) return name + " is about infinite plays, which do not reach a target";
    const bool recurs = stage.kind == Stage::Kind::recur;
    const Term visits = (recurs ? stage.visits : stage.set) & !won;
    Term is_good = equal(remainder(game_.priority, 2), terms::constant(winner_));
    if (recurs) {
      const auto highest = priority_range(game_).high;
      is_good = highest ? is_good & equal(game_.priority, terms::constant(*highest)) : terms::truth(false);
    }
    if (Flaw flaw =
            refute(visits & !is_good, fmt::format("{} counts on a priority that does not win", name))) {
      return flaw;
    }
    if (Flaw flaw = check_forces(visits, won | stage.set, name)) return flaw;
    if (!recurs) return std::nullopt;
    Term reached = won | stage.visits;
    if (Flaw flaw = check_all(stage.inner, reached, depth, name + ".")) return flaw;
    return refute(terms::all_of({stage.set, !won, !reached}),
                  fmt::format("the stages within {} do not force a visit", name));
  }

  Flaw check_descent(const Stage& stage, const Term& won, std::size_t depth, const std::string& name) {
    if (depth == max_nested_descents) return name + " is nested too deeply";
    if (!std::ranges::all_of(variables_in(stage.step),
                             [&](const Term& variable) { return is_parameter(game_, variable); })) {
      return fmt::format("the step of {} can change", name);
    }
    const Term zero = terms::constant(0);
    const Term open = stage.set & !won;
    if (Flaw flaw =
            refute(open & at_most(stage.step, zero), fmt::format("the step of {} is not positive", name))) {
      return flaw;
    }
    if (Flaw flaw = refute(open & below(stage.rank, zero), fmt::format("the rank of {} is negative", name))) {
      return flaw;
    }
    const Term start = starting_rank(game_, depth, stage);
    Term reached = won | has_descended(stage, start);
    if (Flaw flaw = check_all(stage.inner, reached, depth + 1, name + ".")) return flaw;
    return refute(terms::all_of({open, equal(start, stage.rank), !reached}),
                  fmt::format("the stages within {} do not lower the rank", name));
  }

  Flaw refute(const Term& states, const std::string& what) {
    const auto state = witness(states);
    return state ? fmt::format("at the state '{}', {}", show(*state), what) : Flaw();
  }

  Flaw check_initial(const Term& set, std::string_view name) {
    if (winner_ == 1 && !game_.parameters.empty()) {
      Terms changing = game_.state;
      std::erase_if(changing, [&](const Term& variable) { return is_parameter(game_, variable); });
      const Term outside = !(game_.initial & set);
      const auto values = changing.empty()
                              ? witness(game_.assumed & outside)
                              : confirmed(smt_.find_for_all(game_.assumed, changing, outside), game_.assumed);
      return values ? fmt::format("for {}, no initial state is in {}",
                                  values_text(game_, game_.parameters, *values), name)
                    : Flaw();
    }
    if (winner_ == 1) {
      return witness(game_.initial & set) ? Flaw() : fmt::format("no initial state is in {}", name);
    }
    const auto state = witness(game_.initial & !set);
    return state ? fmt::format("the initial state '{}' is not in {}", show(*state), name) : Flaw();
  }

  /// From each state of `from`, the winner must be able to force the next one into `into`.
  Flaw check_forces(const Term& from, const Term& into, std::string_view name) {
    Terms escapes;
    Terms stuck = {game_.domain, from, owned_by(game_, winner_)};
    Terms no_move;
    Terms arguments;
    for (GroundMove& step : steps_) {
      if (step.move->player != winner_) {
        escapes.push_back(step.leads_into(!into));
        continue;
      }
      (step.arguments.empty() ? stuck : no_move).push_back(!step.leads_into(into));
      if (!step.arguments.empty() && std::ranges::find(arguments, step.arguments[0]) == arguments.end()) {
        arguments.insert(arguments.end(), step.arguments.begin(), step.arguments.end());
      }
    }
    if (const auto state = witness(from & any_of(escapes))) {
      return fmt::format("at the state '{}', player {} has a move that avoids {}", show(*state),
                         graph::opponent(winner_), name);
    }
    auto state = witness(all_of(stuck));
    if (state && !no_move.empty()) {
      state = confirmed(smt_.find_for_all(all_of(stuck), arguments, all_of(no_move)), all_of(stuck));
    }
    return state
               ? fmt::format("at the state '{}', player {} has no move into {}", show(*state), winner_, name)
               : Flaw();
  }

  const Game& game_;
  Player winner_;
  solvers::Smt smt_;
  std::vector<GroundMove> steps_;
};

}  // namespace

std::optional<std::string> find_flaw(const Game& game, const Certificate& certificate, Budget& budget) {
  if (const auto* list = std::get_if<StateList>(&certificate.proof)) {
    return find_flaw_in_list(game, certificate.winner, *list, budget);
  }
  require_bounded_priorities(game);
  SetChecker checker(game, certificate.winner, budget);
  if (const auto* invariant = std::get_if<Invariant>(&certificate.proof)) return checker.check(*invariant);
  if (const auto* stages = std::get_if<Stages>(&certificate.proof)) return checker.check(*stages);
  return checker.check(as_stages(std::get<Layers>(certificate.proof)));
}

}  // namespace haven::model
