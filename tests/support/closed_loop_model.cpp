#include <random>
#include <set>

#include "api/loaded_game.hpp"
#include "model/notation.hpp"
#include "model/reduction.hpp"
#include "model/strategy/move_search.hpp"
#include "solvers/smt.hpp"
#include "support/closed_loop.hpp"
#include "terms/program.hpp"

namespace haven::test {
namespace {

/// The game with the players' moves exchanged, so that a controller finds legal moves for player 1.
model::Game with_players_exchanged(model::Game game) {
  for (model::Move& move : game.moves) move.player = 1 - move.player;
  return game;
}

/// Evaluates terms exactly, on machine integers where that can be. It shares no code with the shields.
class LoopTerms {
 public:
  LoopTerms(std::size_t variables, const terms::Terms& outputs)
      : is_short_(std::ranges::all_of(outputs, terms::fits_machine_integers)),
        short_(variables),
        exact_(variables),
        inputs_(variables_of(outputs)),
        results_(outputs.size()) {
    if (is_short_) short_routine_ = short_.compile(outputs);
    exact_routine_ = exact_.compile(outputs);
  }

  const terms::Values& at(const terms::Values& values) {
    if (is_short_) {
      for (const std::size_t index : inputs_) short_[index] = values[index].get_num().get_si();
      if (short_.run(short_routine_)) return collect(short_, short_routine_.results);
    }
    for (const std::size_t index : inputs_) exact_[index] = values[index];
    exact_.run(exact_routine_);
    return collect(exact_, exact_routine_.results);
  }

 private:
  static std::set<std::size_t> variables_of(const terms::Terms& outputs) {
    std::set<std::size_t> indices;
    for (const terms::Term& output : outputs) {
      for (const terms::Term& variable : variables_in(output)) indices.insert(variable->index);
    }
    return indices;
  }

  const terms::Values& collect(auto& program, const std::vector<std::uint32_t>& registers) {
    for (std::size_t index = 0; index < registers.size(); ++index)
      results_[index] = program[registers[index]];
    return results_;
  }

  bool is_short_;
  terms::Program<std::int64_t> short_;
  terms::Program<terms::Number> exact_;
  terms::Program<std::int64_t>::Routine short_routine_;
  terms::Program<terms::Number>::Routine exact_routine_;
  std::set<std::size_t> inputs_;
  terms::Values results_;
};

class ModelLoop {
 public:
  ModelLoop(const model::Game& game, Pilot& pilot, const LoopSettings& settings)
      : game_(game),
        pilot_(pilot),
        settings_(settings),
        scale_(pilot.scale()),
        grid_(scale_ != 0 ? scale_ : 1'000'000),
        exchanged_(with_players_exchanged(game)),
        legal_(exchanged_, model::Policy(exchanged_), std::nullopt, budget_),
        search_(legal_, grid_.get_num().get_si()),
        facts_(game.variables.size(),
               {game.player1_moves, game.goal == model::Goal::parity ? game.priority : game.targets}),
        visible_(game.state.size() - count_hidden(game)) {
    for (const model::Move& move : game.moves) {
      Rule& rule =
          rules_.at(static_cast<std::size_t>(move.player))
              .emplace_back(
                  Rule{&move, {game.variables.size(), {move.guard}}, {game.variables.size(), move.next}, {}});
      terms::Bounds bounds = argument_bounds(game, move);
      for (const terms::Term& argument : move.arguments) rule.ranges.push_back(bounds.of(argument));
      most_arguments_ = std::max(most_arguments_, move.arguments.size());
    }
    solvers::Smt smt(game.variables.size(), budget_);
    for (smt.add(game.initial); starts_.size() < 16 && smt.check();)
      smt.add(!only(game, starts_.emplace_back(smt.model())));
  }

  LoopReport run() && {
    constexpr std::size_t longest_play = 50'000;
    const auto start = Clock::now();
    while (report_.steps < settings_.steps && report_.fault.empty() &&
           seconds_since(start) < settings_.seconds) {
      values_ = starts_.at(random_() % starts_.size());
      pilot_.reset();
      landmark_.reset();
      const std::size_t end = std::min(settings_.steps, report_.steps + longest_play);
      for (; report_.steps < end && step(); ++report_.steps) {
        if (report_.steps % 256 == 0 && seconds_since(start) > settings_.seconds) break;
      }
      if (report_.off_grid > 1000 + (report_.steps / 10)) break;
    }
    return report_;
  }

 private:
  struct Rule {
    const model::Move* move;
    LoopTerms guard;
    LoopTerms next;
    std::vector<terms::Interval> ranges;
  };
  /// A position that the play may come back to, and the highest priority since.
  struct Landmark {
    terms::Values state;
    std::vector<std::int64_t> memory;
    terms::Number priority;
  };

  bool fail(const std::string& what) {
    report_.fault = what + " at " + state_text(game_, values_);
    return false;
  }

  /// False if the play is over.
  bool step() {
    const terms::Values& facts = facts_.at(values_);
    if (game_.goal == model::Goal::safety && facts[1] != 0) return fail("unsafe");
    const bool is_parity = game_.goal == model::Goal::parity;
    if (is_parity ? model::favoured_by(facts[1]) == 0 : facts[1] != 0) ++report_.successes;
    if (!is_parity && facts[1] != 0) return false;
    if (game_.goal != model::Goal::safety && closes_lost_cycle(is_parity ? facts[1] : 1))
      return fail("a lost cycle");
    return facts[0] != 0 ? his_step() : her_step();
  }

  bool closes_lost_cycle(const terms::Number& priority) {
    const auto memory = pilot_.memory();
    if (!memory) return false;
    const terms::Values state(values_.begin(), values_.begin() + std::ssize(game_.state));
    const std::vector<std::int64_t> own(memory->begin() + std::ssize(state), memory->end());
    if (landmark_) landmark_->priority = std::max(landmark_->priority, priority);
    const bool is_back = landmark_ && landmark_->state == state && landmark_->memory == own;
    if (is_back && model::favoured_by(landmark_->priority) == 1) return true;
    if (!landmark_ || is_back || random_() % 64 == 0) landmark_ = {state, own, priority};
    return false;
  }

  /// Mostly the same as last time.
  const LoopMove& wish_of(std::size_t player) {
    LoopMove& wish = wishes_.at(player);
    if (holds_for_.at(player)-- > 0) return wish;
    holds_for_.at(player) = random_() % 8 == 0 ? static_cast<int>(random_() % 40) : 0;
    wish.kind = random_() % rules_.at(player).size();
    wish.arguments.resize(most_arguments_);
    const Rule& rule = rules_.at(player)[wish.kind];
    for (std::size_t index = 0; index < rule.ranges.size(); ++index) {
      const terms::Number grid = rule.move->arguments[index]->sort == terms::Sort::real ? grid_ : 1;
      const terms::Number reach = std::int64_t{1} << (random_() % 20);
      const terms::Number low = rule.ranges[index].low.value_or(rule.ranges[index].high.value_or(0) - reach);
      const terms::Number high = rule.ranges[index].high.value_or(rule.ranges[index].low.value_or(0) + reach);
      const auto style = random_() % 4;
      terms::Number& value = wish.arguments[index] = style == 0 ? low : high;
      if (style >= 2)
        value = low + terms::floor(((high - low) * grid + 1) * (random_() % 65536) / 65536) / grid;
      if (!terms::is_whole(value * grid)) value = terms::floor(value * grid) / grid;
    }
    return wish;
  }

  bool is_legal(Rule& rule, const terms::Values& arguments) {
    for (std::size_t index = 0; index < rule.ranges.size(); ++index)
      values_[rule.move->arguments[index]->index] = arguments[index];
    return rule.guard.at(values_)[0] != 0;
  }

  /// An error of up to the margin, mostly all of it and in the direction of the last one.
  terms::Number error() {
    if (random_() % 16 == 0) error_sign_ = -error_sign_;
    return settings_.margin * error_sign_ * (random_() % 4 == 0 ? 0 : 1);
  }

  /// What the pilot gets to see, in its units. False if that is not whole.
  bool read(bool is_noisy) {
    seen_.assign(values_.begin(), values_.begin() + static_cast<std::ptrdiff_t>(visible_));
    bool is_whole = true;
    for (std::size_t index = 0; index < visible_; ++index) {
      if (game_.state[index]->sort != terms::Sort::real) continue;
      terms::Number& value = seen_[index];
      if (is_noisy) {
        // The true value is rounded too, to keep it short. The reading is within the margin of both.
        const terms::Number cell = terms::floor(value * grid_) / grid_;
        values_[index] = terms::floor(value * grid_ * 4096) / grid_ / 4096;
        const terms::Number shift = error();
        value = cell + shift + (shift < 0 && cell != value ? 1 / grid_ : terms::Number(0));
      }
      if (scale_ != 0) value *= scale_;
      is_whole = is_whole && (scale_ == 0 || terms::is_whole(value));
    }
    if (scale_ != 0 && visible_ < game_.state.size() && is_turn(game_, game_.state[visible_]))
      seen_.push_back(values_[visible_]);
    return is_whole;
  }

  void rescale(LoopMove& move, bool to_pilot) const {
    const terms::Terms& arguments = rules_[0][move.kind].move->arguments;
    for (std::size_t index = 0; index < arguments.size() && scale_ != 0; ++index) {
      if (arguments[index]->sort == terms::Sort::real)
        move.arguments[index] *= to_pilot ? scale_ : 1 / scale_;
    }
  }

  bool her_step() {
    if (!read(settings_.margin != 0)) return ++report_.off_grid == 0;
    if (rules_[0].empty()) return fail("no move");
    const LoopMove& wish = wish_of(0);
    LoopMove move = wish;
    const bool corrects = random_() % 16 != 0;
    rescale(move, true);
    if (!pilot_.decide(seen_, move, corrects)) return fail("no safe move");
    pilot_.leave(seen_, &move);
    rescale(move, false);
    if (corrects && (move.kind != wish.kind || move.arguments != wish.arguments)) ++report_.corrections;
    Rule& rule = rules_[0][move.kind];
    for (std::size_t index = 0; index < rule.ranges.size(); ++index) {
      if (rule.move->arguments[index]->sort == terms::Sort::real) move.arguments[index] += error();
    }
    if (!is_legal(rule, move.arguments)) return fail("an illegal move");
    std::ranges::copy(rule.next.at(values_), values_.begin());
    return true;
  }

  /// Shrinks real arguments that are added to a variable, so that the sum is on the grid.
  void aim_at_grid(Rule& rule, terms::Values& arguments) {
    const terms::Values& next = rule.next.at(values_);
    terms::Values aimed = arguments;
    for (std::size_t index = 0; index < next.size(); ++index) {
      const terms::Term& sum = rule.move->next[index];
      if (sum->op != terms::Op::sum || terms::is_whole(next[index] * grid_)) continue;
      for (std::size_t position = 0; position < rule.ranges.size(); ++position) {
        const auto found = std::ranges::find(sum->operands, rule.move->arguments[position]);
        if (found == sum->operands.end() || (*found)->sort != terms::Sort::real) continue;
        const terms::Number& weight = sum->weights[static_cast<std::size_t>(found - sum->operands.begin())];
        const terms::Number target =
            (terms::floor(next[index] * grid_) + (weight * aimed[position] > 0 ? 0 : 1)) / grid_;
        aimed[position] += (target - next[index]) / weight;
        break;
      }
    }
    if (aimed != arguments && !is_legal(rule, aimed)) is_legal(rule, arguments);
  }

  bool his_step() {
    if (rules_[1].empty()) return false;
    LoopMove move = wish_of(1);
    for (std::size_t tries = 0; !is_legal(rules_[1][move.kind], move.arguments); ++tries) {
      if (tries > rules_[1].size()) return false;
      if (tries == 0) search_.enter({values_.begin(), values_.begin() + std::ssize(game_.state)});
      if (tries > 0) move.kind = (move.kind + 1) % rules_[1].size();
      const auto found =
          search_.nearest(legal_.options[move.kind], &model::Controller::Conditions::safe, &move.arguments);
      if (found) std::ranges::copy(*found, move.arguments.begin());
    }
    Rule& rule = rules_[1][move.kind];
    if (settings_.margin == 0 && scale_ != 1) aim_at_grid(rule, move.arguments);
    if (!read(false) && game_.goal != model::Goal::safety) return ++report_.off_grid == 0;
    pilot_.leave(seen_, nullptr);
    std::ranges::copy(rule.next.at(values_), values_.begin());
    return true;
  }

  const model::Game& game_;
  Pilot& pilot_;
  const LoopSettings& settings_;
  Budget budget_;
  terms::Number scale_;
  terms::Number grid_;
  model::Game exchanged_;
  model::Controller legal_;
  model::MoveSearch search_;
  /// Whether he moves; and the priority, or whether this is a target.
  LoopTerms facts_;
  std::size_t visible_;
  std::array<std::vector<Rule>, 2> rules_;
  std::size_t most_arguments_ = 0;
  std::vector<terms::Values> starts_;

  std::mt19937 random_{1};  // NOLINT(cert-msc32-c,cert-msc51-cpp): a failure has to repeat
  terms::Values values_;
  terms::Values seen_;
  std::array<LoopMove, 2> wishes_;
  std::array<int, 2> holds_for_ = {};
  int error_sign_ = 1;
  std::optional<Landmark> landmark_;
  LoopReport report_;
};

}  // namespace

LoopReport run_loop(const Game& model, Pilot& pilot, const LoopSettings& settings) {
  const auto& game = std::get<model::Game>(api::GameAccess::unwrap(model));
  return ModelLoop(game.reduction ? game.reduction->original : game, pilot, settings).run();
}

}  // namespace haven::test
