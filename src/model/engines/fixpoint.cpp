#include "model/engines/fixpoint.hpp"
#include "base/log.hpp"

namespace haven::model {

Player grower_of(const Game& game) {
  if (!has_fixpoint(game)) {
    throw GaveUp("this engine solves safety, reachability, Büchi and co-Büchi objectives only");
  }
  if (game.goal != Goal::parity) return attacker(game);
  return graph::opponent(favoured_by(priority_range(game).high.value_or(0)));
}

bool has_fixpoint(const Game& game) {
  return game.goal != Goal::parity || priority_range(game).count().value_or(3) <= 2;
}

Fixpoint::Accelerated::Accelerated(Fixpoint& owner, Player player, const Term& targets, bool stops_at_initial)
    : attractor(owner.game_, owner.steps_, player, targets, owner.budget_, stops_at_initial),
      accelerator(owner.game_, owner.steps_, attractor, owner.budget_) {}

Fixpoint::Fixpoint(const Game& game, bool wants_region, Budget& budget, Statistics& stats)
    : game_(game),
      budget_(budget),
      stats_(stats),
      steps_(game, budget),
      growing_(*this, grower_of(game), game.goal == Goal::parity ? terms::truth(false) : game.targets,
               !wants_region && grower_of(game) == 1) {}

bool Fixpoint::grow(Accelerated& growth) {
  const bool has_grown = growth.attractor.grow();
  stats_.add("iterations");
  stats_.set("cubes", growth.attractor.cubes().size());
  log_detail(budget_, "iteration {}: player {}'s attractor has {} cubes", stats_.counters().at("iterations"),
             growth.attractor.player(), growth.attractor.cubes().size());
  if (const std::size_t loops = has_grown ? growth.accelerator.accelerate() : 0) stats_.add("loops", loops);
  return has_grown;
}

Term Fixpoint::visits() const { return has_highest_priority(game_) & !region(); }

bool Fixpoint::advance() {
  if (!returning_) {
    if (grow(growing_)) return true;
    if (game_.goal != Goal::parity) return false;
    returning_.emplace(*this, graph::opponent(grower()), visits(), false);
  }
  if (grow(*returning_)) return true;
  const Term trap = (!returning_->attractor.set()) & !region();
  if (!steps_.smt().find(trap)) return false;
  returning_.reset();
  growing_.attractor.add({Stage::Kind::stay, trap});
  return true;
}

Certificate Fixpoint::certificate(Player player) const {
  if (player != grower()) {
    if (!returning_) return {player, Invariant{!region()}};
    return {player, Stages{{Stage::Kind::recur, !region(), returning_->attractor.stages(), visits()}}};
  }
  return {player, game_.goal == Goal::parity ? Proof(growing_.attractor.stages())
                                             : plainest(growing_.attractor.stages())};
}

}  // namespace haven::model
