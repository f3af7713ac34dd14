// Errors of sensors and actuators as further moves of player 1. Before her turn he shifts each real variable
// by up to the margin, and she chooses on that reading. Then he names any safe state within the margin of the
// reading as the true one, shifts each real argument by up to the margin, and her move is made there. She
// loses if it is not legal. In between he may round her choice a little, so that a grid that is fine enough
// has a safe one.
#pragma once

#include "model/strategy/policy.hpp"

namespace haven::model {

class Margin {
 public:
  /// Throws InputError if the game does not take a margin.
  Margin(const Game& game, Number error);

  /// The game to solve.
  [[nodiscard]] const Game& game() const { return game_; }
  /// From a policy for that game, one for readings and commands in the game that was given.
  [[nodiscard]] Policy on_readings(Policy policy, Budget& budget) const;

  /// With at least this scale, a safe command is among the multiples of 1 / scale.
  static Number least_scale(const Number& error);

 private:
  void add_state(const Game& given);
  void add_his_moves(const Game& given);
  void add_her_move(const Game& given, const Move& move);
  Move& add_move(Player player, const Term& guard, std::size_t phase);
  /// The terms, each real one with a new argument of the last move added, of at most `error` in size.
  Terms shifted(Terms values, const Number& error);
  /// New arguments of the last move, like these.
  Terms copied(const Terms& arguments);

  Number error_;
  std::uint32_t given_variables_;
  Game game_;
  Term phase_;
  /// What holds of each true state in which she has to move, and of each reading.
  Term possible_;
  Term readable_;
  /// Her arguments in the given game, and the state variables that hold them while the move is on its way.
  terms::TermMap<Term> held_;
  std::size_t phases_ = 0;
  /// By move of the given game, the state once it is commanded.
  std::vector<Terms> commanded_;
};

}  // namespace haven::model
