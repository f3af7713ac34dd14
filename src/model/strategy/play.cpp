#include "model/strategy/play.hpp"

#include <fmt/core.h>

#include "base/text.hpp"
#include "model/ground_moves.hpp"
#include "model/notation.hpp"
#include "model/strategy/lifting.hpp"
#include "model/strategy/reasons.hpp"
#include "model/wording.hpp"
#include "terms/evaluate.hpp"

namespace haven::model {
namespace {

/// The moves and the solver that all states of a play share. They remember every term that they meet, so now
/// and then they are made anew: a controller has to run for ever in bounded memory.
class Workspace {
 public:
  Workspace(const Game& game, Budget& budget) : game_(game), budget_(budget) {}

  GroundMoves& steps() { return steps_ ? *steps_ : steps_.emplace(game_, budget_); }

  void count_use() {
    constexpr std::size_t uses_per_renewal = 1000;
    if (++uses_ % uses_per_renewal == 0) steps_.reset();
  }

 private:
  const Game& game_;
  Budget& budget_;
  std::optional<GroundMoves> steps_;
  std::size_t uses_ = 0;
};

/// A move is its name with the values of its arguments: `pour(water = [0.5, 0.5])`, or just `pour 0.5 0.5`.
class ModelPlayState final : public graph::CopyablePlayState<ModelPlayState> {
 public:
  ModelPlayState(const Game& game, const Strategy& strategy, Budget& budget)
      : game_(&game),
        workspace_(std::make_shared<Workspace>(game, budget)),
        fresh_strategy_(strategy),
        strategy_(strategy),
        state_(strategy.start) {
    state_.resize(game.state.size());
    remember_state();
  }

  [[nodiscard]] std::string position() const override { return state_text(*game_, state_); }
  [[nodiscard]] std::optional<std::string> restart() const override { return position(); }
  [[nodiscard]] Player turn() const override { return steps().owner(state_); }
  [[nodiscard]] std::optional<graph::Ending> ending() const override {
    const auto winner = winner_on_arrival(*game_, state_);
    if (!winner) return std::nullopt;
    std::string reason = winner == 1 ? failed_guarantee_text(*game_, last_states_) : "";
    return reason.empty() ? graph::at_target(*winner) : graph::Ending{1, std::move(reason)};
  }

  [[nodiscard]] graph::LegalMoves moves() const override {
    graph::LegalMoves moves;
    for (GroundMove& step : steps().of(turn())) {
      const auto transition = steps().find(step, state_, Term());
      if (!transition) continue;
      const Move& move = *step.move;
      moves.listed.push_back(text(move, transition->values));
      if (step.arguments.empty()) continue;
      std::vector<std::string> names(move.arguments.size());
      std::ranges::transform(move.arguments, names.begin(),
                             [&](const Term& argument) { return game_->variables[argument->index].name; });
      const Term guard = guard_here(move);
      std::string pattern = fmt::format("{}({}){}", label(move), printable(join(names)),
                                        is_true(guard) ? "" : " when " + formula_text(*game_, guard));
      if (moves.patterns.empty() || moves.patterns.back() != pattern) {
        moves.patterns.push_back(std::move(pattern));
      }
    }
    return moves;
  }

  [[nodiscard]] std::optional<Player> known_winner() const override {
    return is_covered_ ? std::optional(strategy_.winner) : std::nullopt;
  }

  [[nodiscard]] std::string winning_move() const override {
    const auto transition = steps().find(state_, Strategy(strategy_).next_set(state_));
    if (!transition) throw GaveUp("the proof has no move here, which is a fault in haven");
    return text(*transition->step->move, transition->values);
  }

  std::string play(std::string_view written) override {
    workspace_->count_use();
    const Move& move = named_move(written);
    Values values = state_;
    values.resize(game_->variables.size());
    if (read_values(*game_, move.arguments, written.substr(label(move).size()), values) <
        move.arguments.size()) {
      throw InputError(
          fmt::format("{} takes {}", quote(label(move)), count_of(move.arguments.size(), "value")));
    }
    if (!holds(move.guard, values)) {
      throw InputError(quote(label(move)) + " " + obstacle_text(*game_, move, values));
    }
    const Term expected = is_covered_ ? strategy_.next_set(state_) : terms::truth(false);
    std::ranges::transform(move.next, state_.begin(),
                           [&](const Term& next) { return evaluate(next, values); });
    remember_state();
    if (!holds(expected, state_)) {
      strategy_ = fresh_strategy_;
      is_covered_ = strategy_.covers(state_);
    }
    return text(move, values);
  }

 private:
  [[nodiscard]] GroundMoves& steps() const { return workspace_->steps(); }

  void remember_state() {
    constexpr std::size_t most_states = 8;  // Each clone copies them.
    if (!game_->wording || game_->wording->guarantees.empty()) return;
    if (last_states_.size() == most_states) last_states_.erase(last_states_.begin());
    last_states_.push_back(state_);
  }

  [[nodiscard]] Term guard_here(const Move& move) const {
    return terms::Substitution(game_->state, state_)(move.guard);
  }

  /// Its name, and a number if an earlier move that can be meant has that name too.
  [[nodiscard]] std::string label(const Move& move) const {
    const auto rivals = std::count_if(game_->moves.data(), &move, [&](const Move& other) {
      return trimmed(other.name) == trimmed(move.name) && !is_false(guard_here(other));
    });
    return printable(trimmed(move.name)) + (rivals == 0 ? "" : fmt::format(" #{}", rivals + 1));
  }

  [[nodiscard]] std::string text(const Move& move, const Values& values) const {
    return move.arguments.empty()
               ? label(move)
               : fmt::format("{}({})", label(move), values_text(*game_, move.arguments, values));
  }

  [[nodiscard]] const Move& named_move(std::string_view written) const {
    const auto has_name = [&](const std::string& name) {
      return written == name || written.starts_with(name + " ") || written.starts_with(name + "(");
    };
    const Move* found = nullptr;
    for (const Move& move : game_->moves) {
      if (!written.starts_with(printable(trimmed(move.name))) || is_false(guard_here(move))) continue;
      const std::string name = label(move);
      if (has_name(name) && (found == nullptr || name.size() > label(*found).size())) found = &move;
    }
    if (found != nullptr) return *found;
    for (const Move& move : game_->moves) {
      if (game_->wording && move.player == turn() && has_name(printable(move.name)))
        throw InputError(quote(move.name) + " " + obstacle_text(*game_, move, state_));
    }
    throw InputError(fmt::format("{} is no move of player {} here", quote(written), turn()));
  }

  const Game* game_;
  std::shared_ptr<Workspace> workspace_;
  Strategy fresh_strategy_;
  Strategy strategy_;
  Values state_;
  /// To tell which guarantee a play has broken.
  std::vector<Values> last_states_;
  bool is_covered_ = true;
};

}  // namespace

Game starting_at(const Game& game, std::string_view position, Budget& budget) {
  solvers::Smt smt(game.variables.size(), budget);
  auto initial = smt.find(game.initial);
  if (!initial && game.reduction) initial = smt.find(game.reduction->original.initial);
  Values state = initial.value_or(Values(game.variables.size()));
  read_values(game, game.state, position, state);
  if (!holds(game.domain, state)) {
    throw InputError(fmt::format("{} is outside the variables' ranges", quote(position)));
  }
  if (game.reduction) return reduced_from(game, state);
  Game result = game;
  result.initial = only(game, state) & game.domain;
  result.against_assumptions = nullptr;  // That game has the old start.
  return result;
}

std::unique_ptr<graph::PlayState> start_play(const Game& game, const Strategy& strategy, Budget& budget) {
  if (game.reduction) {
    return start_play(game.reduction->original, lifted(*game.reduction, strategy, budget), budget);
  }
  return std::make_unique<ModelPlayState>(game, strategy, budget);
}

}  // namespace haven::model
