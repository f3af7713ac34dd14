// Grounding: a move whose arguments have few values becomes one move for each choice of them, so that it
// needs no quantifier and no solver. Such a ground move is one step of a play.
#pragma once

#include <array>
#include <memory>
#include <optional>

#include "model/game.hpp"
#include "solvers/smt.hpp"
#include "terms/rewrite.hpp"

namespace haven::model {

struct GroundMove {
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

/// Up to this many choices, writing a move's arguments out is cheaper for Z3 than a quantifier.
constexpr std::size_t few_choices = 64;

/// How many values those of `arguments` that have ranges can take together.
Number count_choices(const Move& move, const Terms& arguments);

/// Expands the arguments of a move that have ranges, if those allow at most `max_choices` together.
std::vector<GroundMove> ground_moves(const Game& game, std::size_t max_choices, Budget& budget);

/// The same for one move and some of its arguments. Appends to `steps`.
void ground(const Game& game, const Move& move, const Terms& arguments, std::size_t max_choices,
            std::vector<GroundMove>& steps, Budget& budget);

solvers::Tuning tuning_for(const Game& game);

struct Transition {
  GroundMove* step;
  /// The state before, with the arguments.
  Values values;
  Values next;
};

class GroundMoves {
 public:
  /// Keeps references to both arguments.
  GroundMoves(const Game& game, Budget& budget);

  std::vector<GroundMove>& of(Player player) { return steps_.at(static_cast<std::size_t>(player)); }
  [[nodiscard]] Player owner(const Values& state) const;

  /// A move from `state` into `set`.
  std::optional<Transition> find(const Values& state, const Term& set);
  std::optional<Transition> find(GroundMove& step, const Values& state, const Term& set);

  /// Literals over the state that hold at `values`, where `step` leads into `set`, and that imply that it
  /// can.
  Terms predecessors(GroundMove& step, const Term& set, const Values& values);

  /// A solver that knows the domain.
  solvers::Smt& smt();

 private:
  const Game& game_;
  Budget& budget_;
  std::array<std::vector<GroundMove>, 2> steps_;
  std::unique_ptr<solvers::Smt> smt_;
};

}  // namespace haven::model
