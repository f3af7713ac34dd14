// Proofs beyond plain layers: ranking arguments, and objectives on infinite plays.
#pragma once

#include "model/game.hpp"

namespace haven::model {

/// One step of an argument that a player wins from more and more states. "Won" is what the stages before it
/// have shown, and each condition is on the states of `set` that are not won yet.
struct Stage {
  enum class Kind : std::uint8_t {
    /// They are targets, or the player can force the next state to be won. `set` is then all that counts as
    /// won.
    force,
    /// Like `force`, but `set` is added to what counts as won, so that it need not repeat that.
    extend,
    /// Their priorities favour the player, who can keep the play in `set` unless it gets to be won.
    stay,
    /// By `inner` the player wins or forces `visits`, from which she can get back into `set`. Their
    /// priorities favour her and are at least `priority`, and no higher one on the way favours her opponent.
    recur,
    /// By `inner` the player can force the play back into `set` with `rank` lower by `step`, unless it gets
    /// to be won. The rank is not negative, so that cannot go on for ever.
    descend,
  };

  Kind kind = Kind::force;
  Term set;
  /// They count as won what was won before, and what they have to force.
  std::vector<Stage> inner = {};
  Term visits = {};
  Term rank = {};
  /// Positive. It may depend on free parameters, and may grow as the rank at the start falls.
  Term step = {};
  /// If it is left out, the highest of all.
  std::optional<Number> priority = {};
};

using Stages = std::vector<Stage>;

constexpr std::size_t max_nested_descents = 16;

/// With two priorities: the states that a `recur` has to visit, and that a `stay` of the other player has to
/// avoid.
inline Term has_highest_priority(const Game& game) {
  return equal(game.priority, terms::constant(priority_range(game).high.value_or(0)));
}

/// The variable by which the inner stages of a descent know the rank at its start. `depth` descents enclose
/// it.
inline Term starting_rank(const Game& game, std::size_t depth, const Stage& descent) {
  return terms::variable(static_cast<std::uint32_t>(game.variables.size() + depth), descent.rank->sort);
}

/// What the inner stages of a descent have to force.
inline Term has_descended(const Stage& descent, const Term& start) {
  return descent.set & at_most(descent.rank, start - descent.step);
}

inline Term won_after(const Stages& stages) {
  Terms won;
  for (const Stage& stage : stages) {
    if (stage.kind == Stage::Kind::force) won.clear();
    won.push_back(stage.set);
  }
  return any_of(won);
}

}  // namespace haven::model
