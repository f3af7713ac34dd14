#include "model/proof/family.hpp"

#include <fmt/core.h>

#include "model/proof/checker.hpp"
#include "model/engines/cubes.hpp"
#include "model/notation.hpp"

namespace haven::model {

Game restricted(const Game& game, const Term& when) {
  Game part = game;
  for (Term* set : {&part.domain, &part.initial, &part.assumed}) *set = *set & when;
  return part;
}

std::optional<std::string> find_flaw(const Game& game, const Case& one, Budget& budget) {
  if (!std::ranges::all_of(variables_in(one.when),
                           [&](const Term& variable) { return is_parameter(game, variable); })) {
    return "a case's condition is on more than the free parameters";
  }
  if (std::holds_alternative<StateList>(one.certificate.proof)) return "a list of states cannot prove a case";
  return find_flaw(restricted(game, one.when), one.certificate, budget);
}

Conditions conditions_of(const Game& game, const Cases& cases, Budget& budget) {
  Game values = game;
  values.domain = {};
  const auto plainly = [&](const Term& condition) {
    CubeUnion cubes(values, budget);
    cubes.add(game.assumed & condition);
    return cubes.set();
  };
  std::array<Terms, 2> wins;
  for (const Case& one : cases) wins.at(static_cast<std::size_t>(one.certificate.winner)).push_back(one.when);
  return {{plainly(any_of(wins[0])), plainly(any_of(wins[1]))},
          plainly(!(any_of(wins[0]) | any_of(wins[1])))};
}

std::string explain(const Game& game, const Conditions& conditions) {
  const auto line = [&](std::string_view start, const Term& condition) {
    if (is_true(condition) || is_false(condition)) {
      return fmt::format("{} for {}.\n", start, is_true(condition) ? "all values" : "no value");
    }
    return fmt::format("{} when\n{}", start, set_text(game, condition));
  };
  if (is_false(conditions.undecided)) {
    return line("Player 0 wins", conditions.wins[0]) + line("Player 1 wins", conditions.wins[1]);
  }
  return line("Player 0 is known to win", conditions.wins[0]) +
         line("Player 1 is known to win", conditions.wins[1]) +
         line("The game is undecided", conditions.undecided);
}

}  // namespace haven::model
