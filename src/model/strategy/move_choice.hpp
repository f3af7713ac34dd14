#pragma once

#include "model/ground_moves.hpp"

namespace haven::model {

/// The moves at one state, of which one wish after the other leaves fewer.
class MoveChoice {
 public:
  /// Keeps references to all arguments. Adds its work to `effort`, in steps of some nanoseconds.
  MoveChoice(const Game& game, GroundMoves& moves, const Values& state, std::size_t& effort);

  [[nodiscard]] bool is_empty() const { return closed_.empty() && open_.empty(); }
  /// Whether wishes can still make a difference.
  [[nodiscard]] bool is_open() const { return closed_.size() > 1 || !open_.empty(); }

  /// Keeps the moves that lead into `set`, if there are any, and says whether there are.
  bool prefer(const Term& set);
  /// Keeps moves after which `measure` is about as high as it can be.
  void raise(const Term& measure);

  /// A next state that is still possible. The choice must not be empty.
  [[nodiscard]] Values some_successor() const;
  /// One for each move that is left. Arguments that are open get short numbers.
  std::vector<Transition> take() &&;

 private:
  /// A move whose arguments take a solver. Its terms are over those alone.
  struct Open {
    GroundMove* step;
    Term allowed;
    Terms next;
    /// They are allowed.
    Values values;
  };

  bool restrict_to(Open& open, const Term& condition);
  void shorten(Open& open, const Term& argument);

  const Game& game_;
  GroundMoves& moves_;
  const Values& state_;
  std::size_t& effort_;
  std::vector<Transition> closed_;
  std::vector<Open> open_;
};

}  // namespace haven::model
