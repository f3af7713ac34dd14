#include "model/proof/form.hpp"

#include <fmt/core.h>

#include "model/priorities.hpp"

namespace haven::model {
namespace {

bool reads_only_parameters(const Game& game, const Term& term) {
  return std::ranges::all_of(variables_in(term),
                             [&](const Term& variable) { return is_parameter(game, variable); });
}

/// Whether the step depends only on the parameters and, linearly, on the rank at the start, and does not
/// shrink as that falls.
bool has_steady_step(const Game& game, const Stage& descent, const Term& start) {
  const Term base = step_at(descent, start, terms::constant(0));
  const Term slope = step_at(descent, start, terms::constant(1)) - base;
  return is_number(slope) && slope->number <= 0 && descent.step == base + (slope->number * start) &&
         reads_only_parameters(game, base);
}

/// `depth` descents enclose the stages, and `prefix` starts their names.
std::optional<std::string> flaw_in_stages(const Game& game, const Stages& stages, std::size_t depth,
                                          const std::string& prefix) {
  const auto is_in_scope = [&](const Term& variable) {
    return variable->index < game.state.size() ||
           (variable->index >= game.variables.size() && variable->index < game.variables.size() + depth);
  };
  for (std::size_t index = 0; index < stages.size(); ++index) {
    const Stage& stage = stages[index];
    const std::string name = prefix + std::to_string(index);
    for (const Term& term : {stage.set, stage.visits, stage.rank}) {
      if (!std::ranges::all_of(variables_in(term), is_in_scope))
        return name + " has a variable that means nothing there";
    }
    if (stage.kind <= Stage::Kind::extend) continue;
    const bool descends = stage.kind == Stage::Kind::descend;
    if (!descends && game.goal != Goal::parity)
      return name + " is about infinite plays, which do not reach a target";
    if (descends && depth == max_nested_descents) return name + " is nested too deeply";
    if (descends && !has_steady_step(game, stage, starting_rank(game, depth, stage)))
      return fmt::format("the step of {} can change", name);
    if (auto flaw = flaw_in_stages(game, stage.inner, descends ? depth + 1 : depth, name + ".")) return flaw;
  }
  return std::nullopt;
}

}  // namespace

Stages stages_of(const Proof& proof) {
  const auto* layers = std::get_if<Layers>(&proof);
  return layers != nullptr ? as_stages(*layers) : std::get<Stages>(proof);
}

Term step_at(const Stage& descent, const Term& start, const Term& rank) {
  return terms::Substitution({start}, Terms{rank})(descent.step);
}

std::optional<std::string> flaw_in_form(const Game& game, const Certificate& certificate) {
  require_bounded_priorities(game);
  const Player winner = certificate.winner;
  if (std::holds_alternative<Invariant>(certificate.proof)) {
    if (game.goal == Goal::parity) return "an invariant proves safety and reachability only";
    if (winner != attacker(game)) return std::nullopt;
    return fmt::format("player {} has to reach a set, which an invariant cannot show", winner);
  }
  if (game.goal != Goal::parity && winner != attacker(game))
    return fmt::format("player {} has to avoid a set, which layers cannot show", winner);
  return flaw_in_stages(game, stages_of(certificate.proof), 0, "layer ");
}

std::optional<std::string> flaw_in_form(const Game& game, const Case& one) {
  if (!reads_only_parameters(game, one.when)) return "a case's condition is on more than the free parameters";
  if (std::holds_alternative<StateList>(one.certificate.proof)) return "a list of states cannot prove a case";
  return std::nullopt;
}

}  // namespace haven::model
