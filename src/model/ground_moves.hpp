// The moves as the engines take them. A move with few choices of arguments becomes one step for each, which
// needs no quantifier and no solver.
#pragma once

#include <memory>
#include <optional>

#include "model/game.hpp"
#include "solvers/smt.hpp"
#include "terms/rewrite.hpp"

namespace haven::model {

struct Step {
  const Move* move;
  /// For each of the move's arguments, its value here, or itself if it is still open.
  Terms chosen;
  /// The open ones.
  Terms arguments;
  Term guard;
  Terms next;
  terms::Substitution after;

  /// The states and open arguments at which this step can be taken and leads into `set`.
  Term leads_into(const Term& set) { return guard & after(set); }
};

/// Expands the arguments of a move that have ranges, if those allow at most `max_choices` together.
std::vector<Step> steps_of(const Game& game, std::size_t max_choices, Budget& budget);

solvers::Tuning tuning_for(const Game& game);

struct Transition {
  Step* step;
  /// The state before, with the arguments.
  Values values;
  Values next;
};

class Steps {
 public:
  /// Keeps references to both arguments.
  Steps(const Game& game, Budget& budget);

  std::vector<Step>& of(Player player) { return player == 0 ? hers_ : his_; }
  [[nodiscard]] Player owner(const Values& state) const;

  /// A move from `state` into `set`.
  std::optional<Transition> find(const Values& state, const Term& set);
  std::optional<Transition> find(Step& step, const Values& state, const Term& set);

  /// Literals over the state that hold at `values`, where `step` leads into `set`, and that imply that it
  /// can.
  Terms predecessors(Step& step, const Term& set, const Values& values);

  /// A solver that knows the domain.
  solvers::Smt& smt();

 private:
  const Game& game_;
  Budget& budget_;
  std::vector<Step> hers_;
  std::vector<Step> his_;
  std::unique_ptr<solvers::Smt> smt_;
};

}  // namespace haven::model
