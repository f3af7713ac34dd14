// Declarations take effect as they are read. The other lines wait until all variables are known.
#include "language/expansion/model.hpp"

#include <fmt/core.h>

#include "base/text.hpp"
#include "language/expansion/objective.hpp"
#include "language/expansion/moves.hpp"

namespace haven::language {
namespace {

using terms::Term;
using terms::Terms;

class ModelForm {
 public:
  ModelForm(Tokens tokens, Parameters& parameters)
      : tokens_(tokens),
        parameters_(parameters),
        scope_(parameters.scope()),
        elaborator_(parameters.elaborator()),
        declarer_(scope_, elaborator_, game_) {}

  model::Game read(std::vector<std::string>& warnings) && {
    parameters_.allow_free(
        [&](std::string name, terms::Sort sort) { return declarer_.add_hidden(std::move(name), sort); });
    while (!tokens_.at_end()) {
      if (parameters_.read_line(tokens_)) continue;
      read_statement();
      tokens_.end_statement();
    }
    parameters_.require_all_used();
    if (!objective_) {
      tokens_.fail(tokens_.peek(), "the game has no objective",
                   "add a line such as 'safe ...' or 'reach ...'");
    }
    build(*objective_);
    if (is(objective_->keyword, "parity")) game_.priority_place = tokens_.place(objective_->keyword);
    for (const graph::Player player : {0, 1}) {
      const bool has_move =
          std::ranges::any_of(moves_, [&](const MoveSyntax& move) { return move.player == player; });
      if (has_move || is_false(owned_by(game_, player))) continue;
      warnings.push_back(
          fmt::format("player {0} has no move, and so loses when it is that player's turn; for a game "
                      "of one player, write 'turn player{1}'",
                      player, 1 - player));
    }
    if (initial_.empty()) warnings.emplace_back("there is no 'init' line, so every state is initial");
    return std::move(game_);
  }

 private:
  void read_statement() {
    const Token keyword = tokens_.peek();
    if (tokens_.at("player0") || tokens_.at("player1")) {
      moves_.push_back(read_move(tokens_));
    } else if (is_objective_keyword(keyword)) {
      read_objective();
    } else if (tokens_.skip("var")) {
      std::ranges::copy(declarer_.declare(read_declaration(tokens_), Symbol::Kind::variable),
                        std::back_inserter(game_.state));
      if (tokens_.at("=")) {
        tokens_.unexpected("the end of the line", "initial values go in a line 'init x == ...'");
      }
    } else if (tokens_.skip("enum")) {
      const Token name = read_new_name(tokens_, "the name of the enumeration");
      declarer_.declare_enumeration(name, read_cases(tokens_));
    } else if (tokens_.skip("let")) {
      read_definition();
    } else if (tokens_.skip("init")) {
      initial_.push_back(read_expression(tokens_));
    } else if (tokens_.at("first") || tokens_.at("turn")) {
      read_turns();
    } else {
      const std::string hint = did_you_mean(keyword.text, statement_keywords());
      tokens_.fail(keyword, fmt::format("{} does not start a line in a model", quote(keyword.text)),
                   hint.empty() ? "a line starts with param, assume, enum, var, let, init, first, turn, "
                                  "player0, player1 or an objective"
                                : hint);
    }
  }

  void read_objective() {
    ModelObjective line = read_model_objective(tokens_);
    if (!objective_) {
      objective_ = std::move(line);
    } else if (is(objective_->keyword, "safe") && is(line.keyword, "safe")) {
      objective_->expressions.push_back(std::move(line.expressions[0]));
    } else {
      tokens_.fail(line.keyword, "the game already has an objective", "only 'safe' lines add up");
    }
  }

  void read_definition() {
    const Token name = read_new_name(tokens_, "a name to define");
    Symbol definition = {Symbol::Kind::definition};
    if (tokens_.skip("(")) {
      for (bool more = !tokens_.at(")"); more; more = tokens_.skip(",")) {
        definition.parameters.push_back(read_new_name(tokens_, "a name"));
      }
      tokens_.expect(")");
    }
    tokens_.expect("=");
    definition.body = std::make_shared<const Expression>(read_expression(tokens_));
    scope_.declare(name, std::move(definition));
  }

  /// `first PLAYER`, `turn PLAYER`, or `turn PLAYER when CONDITION`.
  void read_turns() {
    if (turn_keyword_) {
      tokens_.fail(tokens_.peek(), fmt::format("there is already a '{}' line", turn_keyword_->text));
    }
    turn_keyword_ = tokens_.take();
    turn_player_ = read_expression(tokens_);
    if (is(*turn_keyword_, "turn") && tokens_.skip("when")) turn_condition_ = read_expression(tokens_);
  }

  [[nodiscard]] bool alternates() const { return !turn_keyword_ || is(*turn_keyword_, "first"); }

  /// Gives the variable for the turn, if players alternate.
  std::vector<Memory> settle_turns() {
    const Term one = terms::constant(1);
    const Term is_player1 =
        turn_player_ ? equal(elaborator_.as(scope_.player, *turn_player_), one) : terms::truth(false);
    if (!alternates()) {
      game_.player1_moves =
          turn_condition_ ? equal(elaborator_.condition(*turn_condition_), is_player1) : is_player1;
      return {};
    }
    game_.player1_moves = declarer_.add_hidden("turn", terms::Sort::boolean, {"player0", "player1"});
    if (scope_.find("turn") == nullptr) {
      scope_.declare(
          {Token::Type::name, "turn"},
          {Symbol::Kind::constant, {choose(game_.player1_moves, one, terms::constant(0)), scope_.player}});
    }
    return {{game_.player1_moves, is_player1, {}}};
  }

  void build(const ModelObjective& objective) {
    std::vector<Memory> memory = settle_turns();
    std::ranges::copy(elaborate_objective(objective, elaborator_, declarer_, game_),
                      std::back_inserter(memory));
    game_.parameters = scope_.free_parameters;
    game_.assumed = game_.assumed & parameters_.assumed();
    game_.domain = all_of(scope_.facts);
    Terms initial = {game_.domain};
    for (const Expression& line : initial_) initial.push_back(elaborator_.condition(line));
    for (const Memory& cell : memory) initial.push_back(equal(cell.variable, cell.initial));
    game_.initial = all_of(initial);
    for (const MoveSyntax& syntax : moves_) {
      model::Move& move =
          game_.moves.emplace_back(elaborate_move(syntax, scope_, elaborator_, declarer_, game_));
      for (const Memory& cell : memory) {
        move.next[cell.variable->index] =
            cell.variable == game_.player1_moves ? terms::truth(move.player == 0) : cell.next;
      }
    }
  }

  Tokens tokens_;
  Parameters& parameters_;
  Scope& scope_;
  Elaborator& elaborator_;
  model::Game game_;
  Declarer declarer_;
  std::vector<Expression> initial_;
  std::optional<ModelObjective> objective_;
  std::optional<Token> turn_keyword_;
  std::optional<Expression> turn_player_;
  std::optional<Expression> turn_condition_;
  std::vector<MoveSyntax> moves_;
};

}  // namespace

model::Game read_model_form(Tokens tokens, Parameters& parameters, std::vector<std::string>& warnings) {
  return ModelForm(tokens, parameters).read(warnings);
}

}  // namespace haven::language
