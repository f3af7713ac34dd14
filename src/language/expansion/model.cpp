// The order of the game's variables is that of the declarations, then the turn, those of the objective, and
// the arguments of the moves. Stored certificates rely on it.
#include "language/expansion/model.hpp"

#include <fmt/core.h>

#include "language/expansion/moves.hpp"
#include "language/expansion/objective.hpp"
#include "language/expansion/parameter_values.hpp"

namespace haven::language {
namespace {

using terms::Term;
using terms::Terms;

class GameBuilder {
 public:
  GameBuilder(const typed::Model& tree, const Overrides& overrides, const Source& source, Budget& budget)
      : tree_(tree),
        source_(source),
        expander_(tree, environment_, source, budget),
        variables_(expander_, game_),
        parameters_(expander_, overrides, [this](std::string name, terms::Sort sort) {
          return variables_.add_to_state({std::move(name)}, sort);
        }) {}

  model::Game build() && {
    for (const typed::Declaration& declaration : tree_.declarations) {
      if (const auto* state = std::get_if<typed::VariableDeclaration>(&declaration)) {
        std::ranges::copy(variables_.declare(*state), std::back_inserter(game_.state));
      } else {
        parameters_.expand(declaration);
      }
    }
    parameters_.require_all_used(source_.name());
    if (!tree_.objective) {
      expander_.fail(tree_.end, "the game has no objective", "add a line such as 'safe ...' or 'reach ...'");
    }
    const typed::Objective& objective = *tree_.objective;
    expand_turns();
    std::ranges::copy(expand_objective(objective, expander_, variables_, game_), std::back_inserter(hidden_));
    if (objective.shape.kind == ObjectiveShape::Kind::parity) {
      game_.priority_place = source_.place(objective.shape.keyword.offset);
    }
    game_.parameters = environment_.free_parameters;
    game_.assumed = game_.assumed & parameters_.assumed();
    game_.domain = all_of(environment_.facts);
    expand_initial();
    for (const typed::Move& move : tree_.moves) add_move(move);
    return std::move(game_);
  }

 private:
  void expand_turns() {
    const typed::Turns& turns = tree_.turns;
    const Term one = terms::constant(1);
    const Term names_player1 =
        turns.player ? equal(expander_.as(tree_.player, *turns.player), one) : terms::truth(false);
    if (!turns.alternate) {
      game_.player1_moves =
          turns.condition ? equal(expander_.condition(*turns.condition), names_player1) : names_player1;
      return;
    }
    game_.player1_moves = variables_.add_hidden("turn", terms::Sort::boolean, {"player0", "player1"});
    environment_.turn = choose(game_.player1_moves, one, terms::constant(0));
    hidden_.push_back({game_.player1_moves, names_player1, {}});  // Its next value depends on the move.
  }

  void expand_initial() {
    Terms initial = {game_.domain};
    for (const typed::Expression& line : tree_.initial) initial.push_back(expander_.condition(line));
    for (const HiddenVariable& hidden : hidden_) initial.push_back(equal(hidden.variable, hidden.initial));
    game_.initial = all_of(initial);
  }

  void add_move(const typed::Move& written) {
    model::Move move = expand_move(written, expander_, variables_, game_);
    for (const HiddenVariable& hidden : hidden_) {
      move.next[hidden.variable->index] =
          hidden.variable == game_.player1_moves ? terms::truth(move.player == 0) : hidden.next;
    }
    game_.moves.push_back(std::move(move));
  }

  const typed::Model& tree_;
  const Source& source_;
  model::Game game_;
  Environment environment_;
  Expander expander_;
  VariableTable variables_;
  ParameterValues parameters_;
  std::vector<HiddenVariable> hidden_;
};

}  // namespace

model::Game expand_model(const typed::Model& tree, const Overrides& overrides, const Source& source,
                         std::vector<std::string>& warnings, Budget& budget) {
  model::Game game = GameBuilder(tree, overrides, source, budget).build();
  for (const graph::Player player : {0, 1}) {
    if (std::ranges::count(tree.moves, player, &typed::Move::player) > 0 ||
        is_false(owned_by(game, player))) {
      continue;
    }
    warnings.push_back(
        fmt::format("player {0} has no move, and so loses when it is that player's turn; for a game "
                    "of one player, write 'turn player{1}'",
                    player, 1 - player));
  }
  if (tree.initial.empty()) warnings.emplace_back("there is no 'init' line, so every state is initial");
  return game;
}

}  // namespace haven::language
