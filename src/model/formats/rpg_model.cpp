// One step of the program is two moves of the model. Player 1 writes the inputs into the state; player 0
// takes a choice, and clears the inputs again. Without inputs, only player 0 moves.
//
// The format has no ranges, initial values or assumptions, so its games look infinite even where they are
// not. Three reductions undo that. None changes who wins from the start of a step:
//   - a variable that nothing reads before it is overwritten is 0;
//   - player 1 does not pick inputs, or initial values, that let player 0 go where she has won for good;
//   - an integer that is only compared with constants and taken modulo constants gets a range in which all
//     outcomes of those occur.
// Stored certificates speak of the reduced model, so its initial states and its edges must never change.
#include <algorithm>
#include <span>

#include "base/log.hpp"
#include "base/text.hpp"
#include "model/formats/rpg_analysis.hpp"
#include "model/reduction.hpp"
#include "terms/rewrite.hpp"

namespace haven::model {
namespace {

using terms::constant;
using Branch = RpgProgram::Branch;
using Choice = RpgProgram::Choice;
using Type = RpgProgram::Type;

/// A branch's guard denies all branches before it, so a move for each makes the engines' work quadratic. Past
/// this many, branches share their moves. No public benchmark has more than 106 in a location.
constexpr std::size_t max_separate_branches = 128;

bool is_long(const RpgProgram::Location& location) {
  return location.branches.size() > max_separate_branches;
}

/// The value that `value_of` gives the branch that is taken, as a balanced tree of `if`s.
template <class ValueOf>
Term value_of_taken(std::span<const Branch> branches, const ValueOf& value_of) {
  if (branches.size() == 1) return value_of(branches[0]);
  const auto front = branches.first(branches.size() / 2);
  Term in_front = value_of_taken(front, value_of);
  const Term in_back = value_of_taken(branches.subspan(front.size()), value_of);
  if (in_front == in_back) return in_front;
  Terms conditions;
  for (const Branch& branch : front) conditions.push_back(branch.condition);
  return choose(any_of(conditions), in_front, in_back);
}

/// What the original and the reduced model share: the variables, the turn and the objective.
class RpgFrame {
 public:
  explicit RpgFrame(const RpgProgram& program) : program_(program), game_(program.game) {
    std::vector<std::string> names;
    names.reserve(program.locations.size());
    for (const auto& location : program.locations) names.push_back(location.name);
    location_ = add_control("loc", std::move(names), Sort::integer);
    game_.player1_moves =
        has_inputs() ? add_control("turn", {"player0", "player1"}, Sort::boolean) : terms::truth(false);
    game_.domain = at_most(constant(0), location_) & below(location_, constant(program.locations.size()));
    game_.initial = terms::all_of({game_.domain, is_at(program.initial), starts_step()});
    set_objective();
  }

  /// It has no moves yet, and starts with any values of the inputs and outputs.
  [[nodiscard]] const Game& game() const { return game_; }
  [[nodiscard]] const Terms& data() const { return program_.game.state; }
  [[nodiscard]] bool has_inputs() const { return !program_.inputs.empty(); }
  [[nodiscard]] Term is_at(std::size_t location) const { return equal(location_, constant(location)); }
  [[nodiscard]] Term starts_step() const { return has_inputs() ? game_.player1_moves : Term(); }

  [[nodiscard]] Term value_after(const Choice& choice, const Term& variable) const {
    if (program_.is_input(variable)) return constant(variable->sort, 0);
    const auto update = choice.updates.find(variable->index);
    return update == choice.updates.end() ? variable : update->second;
  }

  /// Player 1 sets these inputs, which become new variables of `game`. `guard` is over their new values.
  [[nodiscard]] static Move input_move(Game& game, const Terms& inputs, const Term& guard) {
    Move move = {"inputs", 1, {}, {}, game.state};
    for (const Term& input : inputs) {
      move.next[input->index] =
          move.arguments.emplace_back(add_variable(game, game.variables[input->index], input->sort));
    }
    move.guard = terms::Substitution(inputs, move.arguments)(game.player1_moves & guard);
    move.next.back() = terms::truth(false);
    return move;
  }

  /// `values` has the new value of each input and output.
  [[nodiscard]] Move player0_move(std::size_t location, const Term& guard, Terms values,
                                  const Term& target) const {
    const std::string name =
        is_number(target) ? "to " + program_.locations[target->number.get_num().get_ui()].name : "choice";
    values.push_back(target);
    if (has_inputs()) values.push_back(terms::truth(true));
    return {name, 0, {}, terms::all_of({owned_by(game_, 0), is_at(location), guard}), std::move(values)};
  }

 private:
  Term add_control(std::string name, std::vector<std::string> cases, Sort sort) {
    while (std::ranges::find(game_.variables, name, &Variable::name) != game_.variables.end()) name += '_';
    return game_.state.emplace_back(add_variable(game_, {name, std::move(cases)}, sort));
  }

  void set_objective() {
    Terms marked;
    Terms unmarked;
    Terms ranks = {constant(1)};  // The file's player 0 wants the largest rank to be odd.
    for (std::size_t index = 0; index < program_.locations.size(); ++index) {
      const Number& rank = program_.locations[index].rank;
      (rank > 0 ? marked : unmarked).push_back(is_at(index));
      ranks.push_back(choose(is_at(index), constant(rank), constant(0)));
    }
    const Type type = program_.type;
    if (type == Type::safety || type == Type::reach) {
      game_.goal = type == Type::safety ? Goal::safety : Goal::reachability;
      game_.targets = any_of(type == Type::safety ? unmarked : marked);
    } else {
      game_.goal = Goal::parity;
      game_.priority = type == Type::parity
                           ? sum(ranks)
                           : choose(any_of(marked), constant(type == Type::buchi ? 2 : 0), constant(1));
    }
  }

  const RpgProgram& program_;
  Game game_;
  Term location_;
};

/// The game as it was written, with a move for each choice.
Game unreduced_model(const RpgProgram& program, const RpgFrame& frame, Budget& budget) {
  Game game = frame.game();
  Terms initial = {game.initial};
  for (const Term& input : program.inputs) initial.push_back(equal(input, constant(input->sort, 0)));
  game.initial = all_of(initial);
  if (frame.has_inputs()) game.moves.push_back(RpgFrame::input_move(game, program.inputs, Term()));
  for (std::size_t location = 0; location < program.locations.size(); ++location) {
    for (const Branch& branch : program.locations[location].branches) {
      for (const Choice& choice : branch.choices) {
        budget.poll(64 * (1 + frame.data().size()));
        Terms values;
        for (const Term& variable : frame.data()) values.push_back(frame.value_after(choice, variable));
        game.moves.push_back(
            frame.player0_move(location, branch.guard, std::move(values), constant(choice.target)));
      }
    }
  }
  return game;
}

class RpgReducer {
 public:
  RpgReducer(const RpgProgram& program, bool may_share_moves, Budget& budget)
      : program_(program),
        may_share_moves_(may_share_moves),
        budget_(budget),
        frame_(program),
        game_(frame_.game()),
        live_(live_variables(program, budget)),
        is_won_(won_locations(program, budget)),
        narrowed_(frame_.data().size()) {}

  Game run() && {
    add_moves();
    Reduction reduction = {unreduced_model(program_, frame_, budget_), representative(), {}, {}, {}};
    set_initial(reduction);
    set_won_states(reduction);
    if (is_finite(game_) && std::ranges::any_of(program_.locations, is_long)) {
      RpgReducer separate(program_, false, budget_);
      separate.add_moves();
      reduction.circuit_moves = std::move(separate.game_.moves);
    }
    game_.reduction = std::make_shared<const Reduction>(std::move(reduction));
    log_reductions();
    return std::move(game_);
  }

 private:
  [[nodiscard]] const std::vector<Branch>& branches_at(std::size_t location) const {
    return program_.locations[location].branches;
  }
  [[nodiscard]] bool is_live(std::size_t location, const Term& variable) const {
    return live_[location].contains(variable->index);
  }
  [[nodiscard]] bool is_unsafe(std::size_t location) const {
    return program_.type == Type::safety && program_.locations[location].rank == 0;
  }
  [[nodiscard]] bool can_win_for_good(const Branch& branch) const {
    return std::ranges::any_of(branch.choices, [&](const Choice& choice) { return is_won_[choice.target]; });
  }

  [[nodiscard]] bool shares_moves(std::size_t location) const {
    return may_share_moves_ && is_long(program_.locations[location]);
  }

  [[nodiscard]] Term value_after(const Choice& choice, const Term& variable) const {
    budget_.poll(64);
    return is_live(choice.target, variable) ? frame_.value_after(choice, variable)
                                            : constant(variable->sort, 0);
  }

  /// All that a step from this location computes.
  [[nodiscard]] Terms uses_at(std::size_t location) const {
    Terms uses = program_.locations[location].tests;
    for (const Branch& branch : branches_at(location)) {
      for (const Choice& choice : branch.choices) {
        for (const Term& variable : frame_.data()) uses.push_back(value_after(choice, variable));
      }
    }
    return uses;
  }

  /// That player 0 has no choice here that wins for good.
  [[nodiscard]] Term is_contested(std::size_t location) const {
    if (shares_moves(location)) {
      return value_of_taken(branches_at(location),
                            [&](const Branch& branch) { return terms::truth(!can_win_for_good(branch)); });
    }
    Terms conditions;
    for (const Branch& branch : branches_at(location)) {
      if (can_win_for_good(branch)) conditions.push_back(!branch.guard);
    }
    return all_of(conditions);
  }

  bool reads_input(const Term& term) {
    if (term->op == terms::Op::variable) return program_.is_input(term);
    if (const auto known = reads_input_.find(term); known != reads_input_.end()) return known->second;
    const bool reads =
        std::ranges::any_of(term->operands, [&](const Term& part) { return reads_input(part); });
    return reads_input_[term] = reads;
  }

  /// The part of `is_contested` that the outputs decide alone.
  Term may_be_contested(std::size_t location) {
    Terms conditions;
    for (const Branch& branch : branches_at(location)) {
      if (!can_win_for_good(branch)) continue;
      const Terms parts = conjuncts(!branch.guard);
      if (parts.size() == 1 && shares_moves(location)) continue;  // The tree below says it more briefly.
      std::ranges::copy_if(parts, std::back_inserter(conditions),
                           [&](const Term& part) { return !reads_input(part); });
    }
    if (shares_moves(location)) {
      conditions.push_back(value_of_taken(branches_at(location), [&](const Branch& branch) {
        return terms::truth(!can_win_for_good(branch) || reads_input(branch.guard));
      }));
    }
    return all_of(conditions);
  }

  void add_moves() {
    for (std::size_t location = 0; location < program_.locations.size(); ++location) {
      contested_.push_back(is_contested(location));
      if (frame_.has_inputs()) add_input_move(location);
      add_choices(location);
    }
  }

  void add_input_move(std::size_t location) {
    Terms conditions = {frame_.is_at(location), contested_[location]};
    Terms inputs = program_.inputs;
    std::erase_if(inputs, [&](const Term& input) { return !is_live(location, input); });
    const Terms uses = uses_at(location);
    for (const Term& input : inputs) {
      const auto range = sufficient_range(input, uses, budget_);
      if (!range) continue;
      conditions.push_back(range->holds(input));
      narrowed_[input->index].push_back(
          choose(frame_.is_at(location), range->representative(input) - input, constant(0)));
    }
    game_.moves.push_back(RpgFrame::input_move(game_, inputs, all_of(conditions)));
  }

  /// The n-th shared move takes the n-th choice of whichever branch is taken, or its last if it has fewer.
  void add_choices(std::size_t location) {
    const auto& branches = branches_at(location);
    const auto branches_with_more_than = [&](std::size_t count) {
      return static_cast<std::size_t>(std::ranges::count_if(
          branches, [&](const Branch& branch) { return branch.choices.size() > count; }));
    };
    std::size_t shared = 0;
    for (; shares_moves(location) && branches_with_more_than(shared) > max_separate_branches; ++shared) {
      add_choice(location, Term(), branches, shared);
    }
    for (const Branch& branch : branches) {
      for (std::size_t index = shared; index < branch.choices.size(); ++index) {
        add_choice(location, branch.guard, {&branch, 1}, index);
      }
    }
  }

  void add_choice(std::size_t location, const Term& guard, std::span<const Branch> branches,
                  std::size_t index) {
    const auto choice_of = [&](const Branch& branch) -> const Choice& {
      return branch.choices[std::min(index, branch.choices.size() - 1)];
    };
    Terms values;
    for (const Term& variable : frame_.data()) {
      values.push_back(value_of_taken(
          branches, [&](const Branch& branch) { return value_after(choice_of(branch), variable); }));
    }
    const Term target =
        value_of_taken(branches, [&](const Branch& branch) { return constant(choice_of(branch).target); });
    game_.moves.push_back(frame_.player0_move(location, guard, std::move(values), target));
  }

  /// Dead variables become 0, and inputs move into their ranges.
  [[nodiscard]] Terms representative() const {
    std::vector<Terms> live_at(frame_.data().size());
    for (std::size_t location = 0; location < live_.size(); ++location) {
      for (const std::uint32_t index : live_[location]) live_at[index].push_back(frame_.is_at(location));
    }
    Terms values = game_.state;
    for (const Term& variable : frame_.data()) {
      const Terms& places = live_at[variable->index];
      const Terms& corrections = narrowed_[variable->index];
      const Term is_live_here = places.size() == live_.size() ? Term() : any_of(places);
      const Term is_set = program_.is_input(variable) ? owned_by(game_, 0) : Term();
      values[variable->index] =
          choose(is_set & is_live_here, corrections.empty() ? variable : variable + sum(corrections),
                 constant(variable->sort, 0));
    }
    return values;
  }

  void set_initial(Reduction& reduction) {
    const std::uint32_t start = program_.initial;
    const Terms uses = uses_at(start);
    Terms conditions = {game_.initial};
    reduction.initial_representative = reduction.representative;
    for (const Term& variable : frame_.data()) {
      if (program_.is_input(variable) || !is_live(start, variable)) {
        conditions.push_back(equal(variable, constant(variable->sort, 0)));
      } else if (const auto range = sufficient_range(variable, uses, budget_)) {
        conditions.push_back(range->holds(variable));
        Term& value = reduction.initial_representative[variable->index];
        value = choose(frame_.is_at(start), range->representative(variable), value);
      }
    }
    const Term is_kept = is_unsafe(start) ? Term() : may_be_contested(start);
    conditions.push_back(is_kept);
    game_.initial = all_of(conditions);
    reduction.plainly_won = frame_.is_at(start) & !is_kept;
  }

  /// Adds to the initial states that were left out.
  void set_won_states(Reduction& reduction) const {
    Terms won;
    Terms plainly_won = {reduction.plainly_won};
    for (std::size_t location = 0; location < program_.locations.size(); ++location) {
      if (is_won_[location]) {
        won.push_back(frame_.is_at(location));
      } else if (!is_unsafe(location)) {
        plainly_won.push_back(
            terms::all_of({frame_.is_at(location), owned_by(game_, 0), !contested_[location]}));
      }
    }
    reduction.won_for_good = any_of(won);
    reduction.plainly_won = reduction.won_for_good | any_of(plainly_won);
  }

  void log_reductions() const {
    const auto is_ever_dead = [&](const Term& variable) {
      return std::ranges::any_of(live_, [&](const auto& live) { return !live.contains(variable->index); });
    };
    if (!logs_steps(budget_)) return;
    log_step(budget_, "the program has {}, of which {} won for good; as a model it has {}",
             count_of(is_won_.size(), "location"), std::ranges::count(is_won_, true),
             count_of(game_.moves.size(), "move"));
    log_step(budget_, "of its {}, {} can be cleared in some location, and {} inputs get a finite range",
             count_of(frame_.data().size(), "variable"), std::ranges::count_if(frame_.data(), is_ever_dead),
             std::ranges::count_if(narrowed_, [](const Terms& corrections) { return !corrections.empty(); }));
  }

  const RpgProgram& program_;
  bool may_share_moves_;
  Budget& budget_;
  RpgFrame frame_;
  Game game_;
  /// These three are by location.
  std::vector<std::set<std::uint32_t>> live_;
  std::vector<bool> is_won_;
  Terms contested_;
  /// By input: for each location that gives it a range, what must be added to bring it into that range.
  std::vector<Terms> narrowed_;
  terms::TermMap<bool> reads_input_;
};

}  // namespace

Game to_model(const RpgProgram& program, Budget& budget) { return RpgReducer(program, true, budget).run(); }

}  // namespace haven::model
