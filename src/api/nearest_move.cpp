#include "api/nearest_move.hpp"

#include <fmt/core.h>

#include "api/shield_proof.hpp"
#include "base/text.hpp"
#include "model/notation.hpp"

namespace haven::api {

NearestMove::NearestMove(Solved& solved)
    : played_(played_model(GameAccess::unwrap(solved.game), solved.proof, solved.budget)),
      controller_(played_.game, played_.policy, std::nullopt, solved.budget),
      search_(controller_, 0) {}

std::optional<std::string> NearestMove::find(std::string_view position, std::string_view wish) {
  const model::Game& game = played_.game;
  terms::Values values(game.variables.size());
  read_values(game, game.state, position, values);
  terms::Values start(values.begin(), values.begin() + std::ssize(game.state));
  start.resize(start.size() + controller_.memory.size());
  search_.enter(std::move(start));
  const std::string_view name = wish.substr(0, wish.find_first_of(" ("));
  for (const model::Controller::Option& option : controller_.options) {
    const terms::Terms& arguments = option.move->arguments;
    if (option.move->name != name || arguments.empty()) continue;
    read_values(game, arguments, wish.substr(name.size()), values);
    terms::Values wished;
    for (const terms::Term& argument : arguments) wished.push_back(values[argument->index]);
    const auto found = search_.nearest(option, &model::Controller::Conditions::safe, &wished);
    if (!found) continue;
    for (std::size_t index = 0; index < arguments.size(); ++index)
      values[arguments[index]->index] = (*found)[index];
    return fmt::format("{}({})", name, values_text(game, arguments, values));
  }
  return std::nullopt;
}

}  // namespace haven::api
