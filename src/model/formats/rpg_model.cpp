// One step of the program is two moves of the model. Player 1 writes the inputs into the state; player 0
// takes a choice, and clears the inputs again. Without inputs, only she moves.
//
// The format has no ranges, initial values or assumptions, so its games look infinite even where they are
// not. Three reductions undo that. None changes who wins from the start of a step:
//   - an output that nothing reads before it is overwritten is 0;
//   - player 1 does not pick inputs, or initial values, that let player 0 go where she has won for good;
//   - an integer that is only compared with constants and taken modulo constants gets a range in which all
//     outcomes of those occur.
// Certificates speak of this model, so they would no longer fit if the reductions changed.
#include <algorithm>
#include <set>
#include <utility>

#include "model/formats/rpg.hpp"
#include "terms/rewrite.hpp"

namespace haven::model {
namespace {

using terms::constant;
using terms::Op;
using Type = RpgProgram::Type;

/// Bounds on `variable` that lose no combination of values of `uses`; true if there are none such.
Term sufficient_range(const Term& variable, const Terms& uses) {
  if (variable->sort != Sort::integer) return {};
  Number period = 1;
  std::set<Number> thresholds;
  terms::TermMap<bool> shows_it;  // Whether a term's value can change without bound with the variable.
  bool is_bounded = true;
  const auto visit = [&](const Term& node) {
    const bool has_it = node == variable ||
                        std::ranges::any_of(node->operands, [&](const Term& part) { return shows_it[part]; });
    const bool is_periodic = has_it && node->op == Op::remainder;
    const bool is_threshold = has_it && is_comparison(node) && node->operands == Terms{variable};
    if (is_periodic) period = lcm(period.get_num(), node->number.get_num());
    if (is_threshold) thresholds.insert(node->number / node->weights[0]);
    if (has_it && (node->op == Op::quotient || (is_comparison(node) && !is_threshold))) is_bounded = false;
    shows_it[node] = has_it && !is_periodic && !is_threshold;
  };
  for (const Term& use : uses) {
    for_each_node(use, visit);
    is_bounded = is_bounded && !shows_it[use];
  }
  if (!is_bounded) return {};
  const Number low = thresholds.empty() ? Number(0) : Number(*thresholds.begin() - period);
  const Number high = thresholds.empty() ? Number(period - 1) : Number(*thresholds.rbegin() + period);
  return at_most(constant(low), variable) & at_most(variable, constant(high));
}

class Translation {
 public:
  Translation(const RpgProgram& program, Budget& budget)
      : program_(program),
        locations_(program.locations),
        budget_(budget),
        game_(program.game),
        data_(game_.state) {}

  Game run() && {
    find_live_variables();
    find_won_locations();
    std::vector<std::string> names;
    names.reserve(locations_.size());
    for (const auto& location : locations_) names.push_back(location.name);
    location_ = add_control("loc", std::move(names), Sort::integer);
    game_.player1_moves = program_.inputs.empty()
                              ? terms::truth(false)
                              : add_control("turn", {"player0", "player1"}, Sort::boolean);
    game_.domain = at_most(constant(0), location_) & below(location_, constant(locations_.size()));
    set_initial();
    for (std::uint32_t index = 0; index < locations_.size(); ++index) {
      if (!program_.inputs.empty()) add_input_move(index);
      for (const auto& choice : locations_[index].choices) add_choice(index, choice);
    }
    set_objective();
    return std::move(game_);
  }

 private:
  [[nodiscard]] bool is_input(const Term& variable) const {
    return std::ranges::find(program_.inputs, variable) != program_.inputs.end();
  }
  [[nodiscard]] Term is_at(std::size_t location) const { return equal(location_, constant(location)); }

  [[nodiscard]] Term value_after(const RpgProgram::Choice& choice, const Term& variable) const {
    if (is_input(variable) || !live_[choice.target].contains(variable->index)) {
      return constant(variable->sort, 0);
    }
    const auto update = choice.updates.find(variable->index);
    return update == choice.updates.end() ? variable : update->second;
  }

  /// All that a step from this location computes.
  [[nodiscard]] Terms uses_at(std::size_t location) const {
    Terms uses;
    for (const auto& choice : locations_[location].choices) {
      budget_.poll(64 * (1 + data_.size()));
      uses.push_back(choice.guard);
      for (const Term& variable : data_) uses.push_back(value_after(choice, variable));
    }
    return uses;
  }

  void find_live_variables() {
    live_.resize(locations_.size());
    for (bool has_grown = true; std::exchange(has_grown, false);) {
      for (std::size_t location = locations_.size(); location-- > 0;) {
        for (const Term& use : uses_at(location)) {
          for (const Term& variable : variables_in(use)) {
            has_grown = live_[location].insert(variable->index).second || has_grown;
          }
        }
      }
    }
  }

  /// A goal, or a location from which only good ranks can be reached.
  void find_won_locations() {
    for (const auto& location : locations_) {
      is_won_.push_back(program_.type == Type::parity ? location.rank.get_num() % 2 == 1 : location.rank > 0);
    }
    for (bool has_shrunk = program_.type != Type::reach; std::exchange(has_shrunk, false);) {
      for (std::size_t index = 0; index < locations_.size(); ++index) {
        budget_.poll(locations_[index].choices.size());
        if (!is_won_[index] || std::ranges::all_of(locations_[index].choices, [&](const auto& choice) {
              return is_won_[choice.target];
            })) {
          continue;
        }
        is_won_[index] = false;
        has_shrunk = true;
      }
    }
  }

  /// That player 0 has no choice here that wins for good.
  [[nodiscard]] Term is_contested(std::size_t location) const {
    Terms conditions;
    for (const auto& choice : locations_[location].choices) {
      if (is_won_[choice.target]) conditions.push_back(!choice.guard);
    }
    return all_of(conditions);
  }

  Term add_control(std::string name, std::vector<std::string> cases, Sort sort) {
    while (std::ranges::find(game_.variables, name, &Variable::name) != game_.variables.end()) name += '_';
    return game_.state.emplace_back(add_variable(game_, {name, std::move(cases)}, sort));
  }

  void set_initial() {
    const std::uint32_t start = program_.initial;
    Terms conditions = {game_.domain, is_at(start), program_.inputs.empty() ? Term() : game_.player1_moves};
    const Terms uses = uses_at(start);
    for (const Term& variable : data_) {
      const bool is_free = !is_input(variable) && live_[start].contains(variable->index);
      conditions.push_back(is_free ? sufficient_range(variable, uses)
                                   : equal(variable, constant(variable->sort, 0)));
    }
    const bool is_lost_at_once = program_.type == Type::safety && locations_[start].rank == 0;
    for (const Term& condition : conjuncts(is_lost_at_once ? Term() : is_contested(start))) {
      if (std::ranges::none_of(variables_in(condition),
                               [&](const Term& variable) { return is_input(variable); })) {
        conditions.push_back(condition);
      }
    }
    game_.initial = all_of(conditions);
    game_.omits_won_starts = true;
  }

  void add_input_move(std::uint32_t location) {
    Move move = {"inputs", 1, {}, {}, game_.state};
    Terms conditions = {game_.player1_moves, is_at(location), is_contested(location)};
    const Terms uses = uses_at(location);
    for (const Term& input : program_.inputs) {
      if (!live_[location].contains(input->index)) continue;
      conditions.push_back(sufficient_range(input, uses));
      move.next[input->index] =
          move.arguments.emplace_back(add_variable(game_, game_.variables[input->index], input->sort));
    }
    move.guard = terms::Substitution(game_.state, move.next)(all_of(conditions));
    move.next.back() = terms::truth(false);
    game_.moves.push_back(std::move(move));
  }

  void add_choice(std::uint32_t location, const RpgProgram::Choice& choice) {
    Move move = {"to " + locations_[choice.target].name,
                 0,
                 {},
                 owned_by(game_, 0) & is_at(location) & choice.guard,
                 {}};
    for (const Term& variable : data_) move.next.push_back(value_after(choice, variable));
    move.next.push_back(constant(choice.target));
    if (!program_.inputs.empty()) move.next.push_back(terms::truth(true));
    game_.moves.push_back(std::move(move));
  }

  void set_objective() {
    Terms marked;
    Terms unmarked;
    Terms ranks = {constant(1)};  // The file's player 0 wants the largest rank to be odd.
    for (std::size_t index = 0; index < locations_.size(); ++index) {
      (locations_[index].rank > 0 ? marked : unmarked).push_back(is_at(index));
      ranks.push_back(choose(is_at(index), constant(locations_[index].rank), constant(0)));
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
  const std::vector<RpgProgram::Location>& locations_;
  Budget& budget_;
  Game game_;
  /// The inputs and outputs.
  Terms data_;
  Term location_;
  /// By location, the indices of the variables whose values matter there.
  std::vector<std::set<std::uint32_t>> live_;
  std::vector<bool> is_won_;
};

}  // namespace

Game to_model(const RpgProgram& program, Budget& budget) { return Translation(program, budget).run(); }

}  // namespace haven::model
