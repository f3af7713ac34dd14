// The order of the game's variables is that of the declarations, then the turn, those of the objective and
// of the monitor, and the arguments of the moves. Stored certificates rely on it.
#include "language/expansion/model.hpp"

#include <fmt/core.h>

#include "language/expansion/goal.hpp"
#include "language/expansion/moves.hpp"
#include "language/expansion/objective.hpp"
#include "language/expansion/parameter_values.hpp"
#include "language/expansion/quotation.hpp"
#include "model/wording.hpp"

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

  model::Game build(std::vector<std::string>& warnings) && {
    for (const typed::Declaration& declaration : tree_.declarations) {
      if (const auto* state = std::get_if<typed::VariableDeclaration>(&declaration)) {
        std::ranges::copy(variables_.declare(*state), std::back_inserter(game_.state));
      } else {
        parameters_.expand(declaration);
      }
    }
    parameters_.require_all_used(source_.name());
    if (!tree_.has_goal()) {
      expander_.fail(tree_.end, "the game has no objective", "add a line such as 'safe ...' or 'reach ...'");
    }
    expand_turns();
    const GoalParts goal = expand_goal();
    game_.parameters = environment_.free_parameters;
    game_.assumed = game_.assumed & parameters_.assumed();
    game_.domain = all_of(environment_.facts);
    expand_initial();
    for (const typed::Move& move : tree_.moves) add_move(move);
    warn_of_players_without_moves(warnings);
    if (tree_.initial.empty()) warnings.emplace_back("there is no 'init' line, so every state is initial");
    if (!goal.assumptions.empty() && !tree_.objective && tree_.guarantees.empty()) {
      warnings.emplace_back(
          "no assumption excuses a 'safe' line, so the assumptions about the play have no effect; to let "
          "them "
          "excuse it, write 'guarantee always ...'");
    }
    return with_goal(std::move(game_), goal, expander_.budget());
  }

 private:
  /// Also sets the game's own goal, if the objective stays one.
  GoalParts expand_goal() {
    using Kind = ObjectiveShape::Kind;
    GoalParts goal = {.assumptions = expand_assumptions()};
    environment_.lasting_facts = environment_.facts.size();
    Terms safe;
    const auto wording = std::make_shared<model::Wording>();
    game_.wording = wording;
    wording->has_assumptions = !goal.assumptions.empty();
    for (const typed::Expression& line : tree_.safe) {
      safe.push_back(expander_.condition(line));
      wording->safe.push_back({"safe " + quotation(line.text), temporal::Formula(safe.back())});
    }
    goal.safe = all_of(safe);
    for (const typed::Claim& line : tree_.guarantees) {
      goal.guarantees.push_back(expander_.formula(line.condition).formula());
      wording->guarantees.push_back({"guarantee " + quotation(line.condition.text), goal.guarantees.back()});
    }
    const bool has_formulas = !goal.assumptions.empty() || !goal.guarantees.empty();
    if (has_formulas) {
      goal.place =
          source_.place((goal.guarantees.empty() ? tree_.assumptions : tree_.guarantees)[0].keyword.offset);
    }
    if (!tree_.objective) return goal;
    const typed::Objective& objective = *tree_.objective;
    const Kind kind = objective.shape.kind;
    if (has_formulas && (kind == Kind::buchi || kind == Kind::cobuchi)) {
      const temporal::Formula set(expander_.condition(objective.expressions[0]));
      goal.guarantees.push_back(kind == Kind::buchi ? always(eventually(set)) : eventually(always(set)));
      wording->guarantees.push_back({quotation(objective.text), goal.guarantees.back()});
      return goal;
    }
    wording->objective = quotation(objective.text);
    if (has_formulas) require_fit(objective.shape);
    std::ranges::copy(expand_objective(objective, expander_, variables_, game_), std::back_inserter(hidden_));
    if (kind == Kind::parity) game_.priority_place = source_.place(objective.shape.keyword.offset);
    return goal;
  }

  /// The parameters may leave nothing of the variables in a line. It is then about them alone.
  temporal::Formulas expand_assumptions() {
    temporal::Formulas assumptions;
    for (const typed::Claim& line : tree_.assumptions) {
      environment_.lasting_facts = environment_.facts.size();
      const Value assumed = expander_.formula(line.condition);
      if (!assumed.temporal && environment_.is_unchanging(assumed.term)) {
        parameters_.assume(line.keyword, assumed.term);
      } else if (!is_true(assumed.formula())) {
        assumptions.push_back(assumed.formula());
      }
    }
    return assumptions;
  }

  /// For an objective that stands beside formulas.
  void require_fit(const ObjectiveShape& objective) const {
    const bool reaches =
        objective.kind == ObjectiveShape::Kind::reach || objective.kind == ObjectiveShape::Kind::reach_each;
    if (reaches && tree_.guarantees.empty()) return;
    expander_.fail(
        objective.keyword,
        fmt::format("'{}' does not go together with {}", objective.keyword.text,
                    tree_.guarantees.empty() ? "assumptions about the play" : "'guarantee' lines"),
        reaches ? "write 'guarantee eventually ...', which does not end the play"
                : "write it as a formula, such as 'guarantee (always eventually a) -> always eventually b'");
  }

  void warn_of_players_without_moves(std::vector<std::string>& warnings) const {
    for (const graph::Player player : {0, 1}) {
      if (std::ranges::count(tree_.moves, player, &typed::Move::player) > 0 ||
          is_false(owned_by(game_, player))) {
        continue;
      }
      warnings.push_back(
          fmt::format("player {0} has no move, and so loses when it is that player's turn; for a game "
                      "of one player, write 'turn player{1}'",
                      player, 1 - player));
    }
  }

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
  return GameBuilder(tree, overrides, source, budget).build(warnings);
}

}  // namespace haven::language
