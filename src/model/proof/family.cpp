#include "model/proof/family.hpp"

#include <fmt/core.h>

#include "model/notation.hpp"
#include "model/proof/checker.hpp"
#include "model/proof/form.hpp"
#include "solvers/smt.hpp"
#include "terms/smtlib.hpp"

namespace haven::model {

Game restricted(const Game& game, const Term& when) {
  Game part = game;
  for (Term* set : {&part.domain, &part.initial, &part.assumed}) *set = *set & when;
  return part;
}

std::optional<std::string> find_flaw(const Game& game, const Case& one, Budget& budget) {
  if (auto flaw = flaw_in_form(game, one)) return flaw;
  return find_flaw(restricted(game, one.when), one.certificate, budget);
}

Conditions conditions_of(const Game& game, const Cases& cases) {
  std::array<Terms, 2> wins;
  for (const Case& one : cases) wins.at(static_cast<std::size_t>(one.certificate.winner)).push_back(one.when);
  return {{game.assumed & any_of(wins[0]), game.assumed & any_of(wins[1])},
          game.assumed & !(any_of(wins[0]) | any_of(wins[1]))};
}

bool says_the_same(const Game& game, const Term& condition, const Term& shorter, Budget& budget) {
  const std::vector<std::string> names = names_of(game);
  const auto look_up = [&](std::string_view name) {
    const auto found =
        std::ranges::find(game.parameters, name,
                          [&](const Term& parameter) -> std::string_view { return names[parameter->index]; });
    return found == game.parameters.end() ? std::nullopt : std::optional(*found);
  };
  const std::string text = to_smtlib(shorter, names);
  TextStream stream(open_memory(text), "condition");
  const Source source(stream, CertificateReader::max_megabytes, budget);
  try {
    const Term printed = terms::SmtlibReader(source, look_up, budget).read_formula();
    return !solvers::Smt(game.variables.size(), budget).find(!equal(condition, printed));
  } catch (const InputError&) {
    return false;
  }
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
