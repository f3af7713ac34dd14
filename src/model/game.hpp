// A game whose vertices are the values of variables. Arrays, loops and definitions have been expanded, and
// the turn is a variable like any other, so all that is left is terms.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "base/budget.hpp"
#include "base/source.hpp"
#include "graph/arena.hpp"
#include "terms/bounds.hpp"

namespace haven::model {

using graph::Player;
using terms::Number;
using terms::Sort;
using terms::Term;
using terms::Terms;
using terms::Values;

struct Variable {
  std::string name;
  /// Of an enumeration, the names of 0, 1, ...
  std::vector<std::string> cases = {};
  /// The turn, or the memory of an objective, which the user has not declared.
  bool is_hidden = false;
};

/// A bound of a variable's range that a move's result may break, which makes the move unavailable.
struct RangeCheck {
  Term variable;
  /// Over the state before the move, and its arguments.
  Term holds;
};

struct Move {
  std::string name;
  Player player = 0;
  /// Variables that the player picks.
  Terms arguments;
  /// Includes that it is the player's turn, and that arguments and results are in their ranges.
  Term guard;
  /// The new value of each state variable.
  Terms next;
  /// `guard` is the conjunction of these two. Only warnings need them apart.
  Term written_guard = {};
  std::vector<RangeCheck> range_checks = {};
  /// What follows `when` in the source, and its meaning. Only messages need them.
  std::string when_text = {};
  Term when = {};
};

enum class Goal : std::uint8_t { safety, reachability, parity };

struct Reduction;
struct Wording;

struct Game {
  static constexpr std::string_view kind = "model";

  /// By index: the state's variables, then the arguments of all moves.
  std::vector<Variable> variables;
  Terms state;
  /// The ranges of the state's variables. Nothing outside is a vertex.
  Term domain;
  /// Implies `domain`.
  Term initial;
  Term player1_moves;
  std::vector<Move> moves;

  /// State variables that stand for free parameters. No move changes them.
  Terms parameters;
  /// What their values must satisfy; `domain` implies it.
  Term assumed;

  Goal goal = Goal::safety;
  /// For safety the unsafe states, and for reachability the targets: the play ends there.
  Term targets;
  /// For max-parity.
  Term priority;
  /// Where the user wrote it, if it is an expression of hers.
  std::optional<Place> priority_place;

  /// The play also ends in these states, lost or won by player 0. They have no move and are the loser's, so
  /// only what is shown to a person has to know of them.
  Term unsafe = terms::truth(false);
  Term reached = terms::truth(false);

  /// The state variables of a formula's monitor. Every move gives them the same new values.
  Terms registers;
  /// Set if the goal rests on assumptions. Gives the same arena, where player 0 wins only if one of them
  /// fails.
  std::function<Game(Budget&)> against_assumptions = nullptr;

  /// The goal as the user wrote it, if the reader has kept that.
  std::shared_ptr<const Wording> wording;

  /// Set if this is smaller than the game that the user wrote. It may then have no initial state left.
  std::shared_ptr<const Reduction> reduction;
};

/// Adds a variable with the next index. State variables come first.
Term add_variable(Game& game, Variable variable, Sort sort);

/// Sets `unsafe` and `reached`, and changes owners, guards and targets to match. A state in both is unsafe.
void end_plays_at(Game& game, const Term& unsafe, const Term& reached);

/// Who has won the play, if it ends at this state whether or not there is a move.
std::optional<Player> winner_on_arrival(const Game& game, const Values& state);

/// Who wants to reach the targets.
inline Player attacker(const Game& game) { return game.goal == Goal::safety ? 1 : 0; }

/// A player as one of the safety game in which player 0 avoids the targets, or the reverse.
inline Player counterpart(const Game& game, Player player) {
  return attacker(game) == 1 ? player : 1 - player;
}

inline Term owned_by(const Game& game, Player player) {
  return player == 1 ? game.player1_moves : !game.player1_moves;
}

inline bool is_parameter(const Game& game, const Term& variable) {
  return std::ranges::find(game.parameters, variable) != game.parameters.end();
}

/// Bounds on the priorities of a parity game.
terms::Interval priority_range(const Game& game);
inline Player favoured_by(const Number& priority) { return priority.get_num() % 2 == 0 ? 0 : 1; }

/// Bounds under a move's guard, including those that follow from one comparison and the other bounds, as
/// in `0 <= take <= heap`.
terms::Bounds argument_bounds(const Game& game, const Move& move);

/// By variable index.
std::vector<std::string> names_of(const Game& game);

/// The set that holds just this state.
Term only(const Game& game, const Values& state);

/// Every term that the game is made of.
Terms all_terms(const Game& game);

bool has_reals(const Game& game);
/// Whether its variables' ranges allow finitely many states.
bool is_finite(const Game& game);
bool has_initial_vertex(const Game& game, Budget& budget);

}  // namespace haven::model
