// A game as SMT-LIB definitions, which all obligations of a proof draw on.
#pragma once

#include "model/game.hpp"
#include "model/proof/smt_script.hpp"

namespace haven::model {

/// Its variables are the game's, then the starting ranks, and then those of the next state.
class GameScript : public script::Script {
 public:
  using Definition = script::Definition;
  using Phrase = script::Phrase;

  struct Sets {
    Definition domain;
    Definition assumed;
    Definition initial;
    Definition player1_moves;
    Definition targets;
    Definition priority;
  };

  /// Keeps references to both arguments.
  GameScript(const Game& game, Budget& budget);

  [[nodiscard]] const Sets& sets() const { return sets_; }
  /// The variable for a state variable's value in the next state.
  [[nodiscard]] Term next(const Term& variable) const;

  [[nodiscard]] Phrase is_turn_of(Player player, const script::Binding& state = {}) const;
  /// Whether the priority does.
  [[nodiscard]] Phrase favours(Player player, const script::Binding& state = {}) const;

  /// That the player has a legal move after which `set` holds; it reads the state after the move. The move's
  /// arguments are left free, so this may only be asserted and not denied.
  Phrase moves_into(Player player, const Definition& set);
  /// The same with the arguments bound, which may be denied.
  Phrase can_move_into(Player player, const Definition& set);

  /// That `condition` holds for some values of `variables`, which it keeps within `bounds`. Solvers do far
  /// better on a few instances than on a quantifier, and a denial of too few could only make a file
  /// satisfiable.
  [[nodiscard]] Phrase for_some(const Terms& variables, terms::Bounds bounds,
                                const Definition& condition) const;

 private:
  struct DefinedMove {
    const Move* move;
    std::string symbol;
    Definition guard;
    /// By index, for the variables that it changes.
    std::map<std::uint32_t, Definition> next;
  };

  [[nodiscard]] Phrase leads_into(const DefinedMove& move, const Definition& set) const;

  const Game& game_;
  Budget& budget_;
  Sets sets_;
  std::vector<DefinedMove> moves_;
};

}  // namespace haven::model
