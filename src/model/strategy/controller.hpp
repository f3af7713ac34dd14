// A policy compiled for a search that needs no solver. Her arguments are chosen one after another, each by a
// search along its line for a condition that reads no later one. For real and unbounded arguments that
// condition is exact, as the later ones are projected away here; for the others the search may have to go
// back.
#pragma once

#include "model/strategy/policy.hpp"

namespace haven::model {

/// Where some values of `bound` satisfy the formula, whose variables are among the first so many. Nothing if
/// that has too many cases.
std::optional<Term> projected(const Term& formula, const Terms& bound, std::size_t variables, Budget& budget);

/// The variables at the end of the state that haven has added.
std::size_t count_hidden(const Game& game);
/// Truth variables have no names for their values, except this one.
inline bool is_turn(const Game& game, const Term& variable) {
  return variable->sort == Sort::boolean && !game.variables[variable->index].cases.empty();
}

struct Controller {
  using Index = terms::LineProgram::Index;

  struct Conditions {
    Index safe = 0;
    Index progress = 0;
  };
  /// The choice of one argument.
  struct Level {
    enum class Kind : std::uint8_t { determined, few, many };
    /// Among the move's arguments.
    std::size_t position = 0;
    Index input = 0;
    Sort sort = Sort::integer;
    Kind kind = Kind::few;
    terms::Interval range;
    Conditions conditions = {};

    [[nodiscard]] bool is_free_real() const { return sort == Sort::real && kind == Kind::many; }
    /// How often a search may jump. Without a limit, conditions on remainders could keep it going for ever.
    [[nodiscard]] std::size_t patience() const;
    /// How many values it tries for which the later arguments have none.
    [[nodiscard]] std::size_t tries() const;
  };
  struct Option {
    const Move* move;
    Conditions conditions;
    std::vector<Level> levels;
  };
  /// A hidden variable other than the turn.
  struct Register {
    Term variable;
    Number initial;
    Index next;
  };

  /// Keeps a reference to `played`, which is not reduced. With a `unit`, reals are multiples of 1 / unit.
  Controller(const Game& played, Policy policy, const std::optional<mpz_class>& unit, Budget& budget);

  [[nodiscard]] bool has_memory() const { return !memory.empty() || !registers.empty(); }

  const Game* game;
  /// Its first inputs are the state, and then the memory.
  terms::LineProgram program;
  /// Her moves.
  std::vector<Option> options;
  std::vector<Register> registers;
  /// As in the policy.
  Terms memory;
  std::vector<Index> update;
  std::size_t rounds;
};

}  // namespace haven::model
