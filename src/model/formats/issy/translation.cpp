// A round is a move of player 1, which stores the inputs, and one of player 0. All formulas and objectives
// share one monitor, which her move updates, as only then is the next state known. She has no move that
// violates it or leads to an unsafe location, and a move that fulfils it ends the play.
//
// The variables are those of the file, then `loc`, `turn`, the monitor's, and perhaps `priority`. One that
// cannot be read before it is overwritten is 0. Where no input is mentioned, player 1 does not move. A play
// and a controller have to show all outputs, so they use the same moves without that first reduction.
#include <fmt/core.h>

#include <set>

#include "base/identifiers.hpp"
#include "model/formats/issy/assignments.hpp"
#include "model/formats/issy/product.hpp"
#include "model/reduction.hpp"
#include "temporal/monitor.hpp"

namespace haven::model::issy {
namespace {

using temporal::Formula;

/// A case of a transition. Its results are the next values of all state variables.
struct Step {
  std::uint32_t from = 0;
  std::uint32_t to = 0;
  Case effect;
};

using Indices = std::set<std::uint32_t>;

class Translator {
 public:
  Translator(const Specification& specification, const Source& source, Budget& budget)
      : specification_(specification),
        source_(source),
        budget_(budget),
        locations_(product_of(specification, source, budget)),
        won_(static_cast<std::uint32_t>(locations_.size())),
        game_(specification.game) {
    for (const Variable& variable : game_.variables) names_.insert(variable.name);
  }

  Game translate() && {
    add_location_and_turn();
    set_objective();
    for (const Term& variable : game_.state) at_rest_.push_back(rest_value(variable));
    std::size_t transitions = 0;
    for (const ProductLocation& location : locations_) transitions += location.transitions.size();
    require_room_for(transitions);
    for (std::uint32_t location = 0; location < won_; ++location) add_steps(location);
    find_live_variables();
    find_inputs();
    Game original = game_;
    add_moves(game_, Form::reduced);
    if (!has_initial_vertex(game_, budget_)) return std::move(game_);
    add_moves(original, Form::whole);
    const Terms representative = representatives();
    const Term never = terms::truth(false);
    game_.reduction = std::make_shared<const Reduction>(
        Reduction{std::move(original), representative, representative, never, never});
    return std::move(game_);
  }

 private:
  enum class Form : std::uint8_t { reduced, whole };

  void require_room_for(std::size_t moves) const {
    constexpr std::size_t max_values = 5'000'000;
    if (moves * game_.state.size() > max_values) {
      source_.fail(source_.end(),
                   fmt::format("the moves times the variables are more than the limit of {}", max_values));
    }
  }

  Term add_hidden(std::string name, Sort sort, std::vector<std::string> cases = {}) {
    while (!names_.insert(name).is_new) name += '_';
    return game_.state.emplace_back(add_variable(game_, {name, std::move(cases)}, sort));
  }

  void confine(const Term& variable, const Number& low, const Number& high) {
    game_.domain =
        game_.domain & at_most(terms::constant(low), variable) & at_most(variable, terms::constant(high));
  }

  [[nodiscard]] const Term& is_at(std::uint32_t location) const { return is_at_[location]; }
  [[nodiscard]] bool is_input(const Term& variable) const {
    return variable->index < specification_.is_input.size() && specification_.is_input[variable->index];
  }
  [[nodiscard]] bool is_output(const Term& variable) const {
    return variable->index < specification_.is_input.size() && !is_input(variable);
  }
  /// What a variable holds while it means nothing.
  [[nodiscard]] Term rest_value(const Term& variable) const {
    return variable == stored_priority_ ? terms::constant(lowest_priority_) : constant(variable->sort, 0);
  }

  void add_location_and_turn() {
    Identifiers distinct;
    for (const ProductLocation& location : locations_)
      location_names_.push_back(distinct.distinct(location.name));
    location_names_.push_back(distinct.distinct("won"));
    location_ = add_hidden("loc", Sort::integer, location_names_);
    confine(location_, 0, won_);
    for (std::uint32_t location = 0; location <= won_; ++location)
      is_at_.push_back(equal(location_, terms::constant(location)));
    game_.player1_moves = turn_ = add_hidden("turn", Sort::boolean, {"player0", "player1"});
  }

  template <class Test>
  [[nodiscard]] Formula where_rank(std::size_t arena, Test test) const {
    budget_.poll(won_);
    Terms places;
    for (std::uint32_t location = 0; location < won_; ++location) {
      if (test(locations_[location].parts[arena]->rank)) places.push_back(is_at(location));
    }
    return Formula(places.size() == won_ ? Term() : any_of(places));
  }

  [[nodiscard]] std::set<Number> ranks_of(std::size_t arena) const {
    std::set<Number> ranks;
    for (const ProductLocation& location : locations_) ranks.insert(location.parts[arena]->rank);
    return ranks;
  }

  [[nodiscard]] Formula objective_of(std::size_t arena) const {
    const Formula marked = where_rank(arena, [](const Number& rank) { return rank > 0; });
    switch (specification_.arenas[arena].objective) {
      case Objective::safety: return Formula();
      case Objective::reachability: return eventually(marked);
      case Objective::buchi: return always(eventually(marked));
      case Objective::cobuchi: return eventually(always(marked));
      case Objective::parity: break;
    }
    Formula wins(terms::truth(false));
    for (const Number& rank : ranks_of(arena)) {
      const Formula recurs =
          always(eventually(where_rank(arena, [&](const Number& other) { return other == rank; })));
      wins = favoured_by(rank) == 1 ? recurs | wins : (!recurs) & wins;
    }
    return wins;
  }

  /// The least priorities that rise with the ranks, and are even where those are odd.
  [[nodiscard]] Term priority_by_rank(std::size_t arena) const {
    Term priority = terms::constant(0);
    int value = 0;
    for (const Number& rank : ranks_of(arena)) {
      if (favoured_by(value) != favoured_by(rank)) continue;
      const Formula is_as_high = where_rank(arena, [&](const Number& other) { return other >= rank; });
      priority = choose(is_as_high->condition, terms::constant(++value), priority);
    }
    return priority;
  }

  void set_objective() {
    const auto& arenas = specification_.arenas;
    const auto parity = static_cast<std::size_t>(
        std::ranges::find(arenas, Objective::parity, &Arena::objective) - arenas.begin());
    temporal::Formulas parts = specification_.formulas;
    for (std::size_t arena = 0; arena < arenas.size(); ++arena) {
      if (arena != parity) parts.push_back(objective_of(arena));
    }
    const bool uses_ranks = parity < arenas.size() && all_of(parts)->classes.safety;
    if (parity < arenas.size() && !uses_ranks) parts.push_back(objective_of(parity));
    const Formula formula = all_of(parts);
    monitor_ = monitor_for(
        formula, temporal::OnViolation::stops,
        [&](const std::string& name, Sort sort) { return add_hidden(name, sort); }, budget_);
    for (const temporal::Register& one : monitor_.registers) {
      if (one.variable->sort == Sort::integer) confine(one.variable, 0, one.high);
    }
    const bool can_end = !uses_ranks && std::ranges::none_of(locations_, &ProductLocation::is_unsafe);
    if (!can_end) monitor_.fulfilled = terms::truth(false);
    game_.targets = terms::truth(false);
    if (formula->classes.safety && !uses_ranks) return;
    if (formula->classes.guarantee && can_end) {
      game_.goal = Goal::reachability;
      game_.targets = is_at(won_);
      return;
    }
    game_.goal = Goal::parity;
    game_.priority = uses_ranks ? priority_by_rank(parity) : monitor_.priority;
    const auto reads = [variables = variables_in(game_.priority)](auto test) {
      return std::ranges::any_of(variables, test);
    };
    const terms::Interval range = terms::Bounds(Term()).of(game_.priority);
    lowest_priority_ = range.low.value_or(0);
    if (!reads([](const Term& variable) { return variable->index >= first_primed_index; })) {
      if (reads([&](const Term& variable) { return variable->index < specification_.is_input.size(); }))
        game_.priority = choose(turn_, terms::constant(lowest_priority_), game_.priority);
      return;
    }
    game_.priority = stored_priority_ = add_hidden("priority", Sort::integer);
    confine(stored_priority_, lowest_priority_, range.high.value_or(0));
  }

  /// Puts the location into the monitor's terms. Those can list all locations, but tell only their ranks
  /// apart, so the work is shared.
  terms::Substitution& substitution_at(std::uint32_t location) {
    Values ranks;
    for (const Arena::Location* part : locations_[location].parts) ranks.push_back(part->rank);
    return substitutions_.try_emplace(ranks, Terms{location_}, Terms{terms::constant(location)})
        .first->second;
  }

  void add_steps(std::uint32_t from) {
    constexpr std::size_t max_cases = 512;
    constexpr std::size_t many_steps = 20'000;
    if (locations_[from].is_unsafe) return;
    terms::Substitution& here = substitution_at(from);
    Terms outputs = at_rest_;
    for (const Term& variable : game_.state) {
      if (is_output(variable)) outputs[variable->index] = primed(variable);
    }
    Terms results = outputs;
    for (const temporal::Register& one : monitor_.registers) results[one.variable->index] = here(one.next);
    if (!is_true(stored_priority_)) results[stored_priority_->index] = here(monitor_.priority);
    const auto add = [&](std::uint32_t to, Case whole) {
      const std::size_t most = steps_.size() < many_steps ? max_cases : 1;
      for (Case& one : solve_for_next_values(std::move(whole), first_primed_index, most, budget_))
        steps_.push_back({from, to, std::move(one)});
      require_room_for(steps_.size());
    };
    const Term ends = here(monitor_.fulfilled);
    for (const Arena::Transition& transition : locations_[from].transitions) {
      if (locations_[transition.target].is_unsafe) continue;
      add(transition.target,
          {terms::all_of({transition.relation, !here(monitor_.violated), !ends}), results});
      // Player 1 has picked inputs that have a move, so it need not be named if it makes no difference.
      if (!open_variables(ends, first_primed_index).empty()) add(won_, {transition.relation & ends, outputs});
    }
    if (open_variables(ends, first_primed_index).empty()) add(won_, {ends, at_rest_});
  }

  void find_live_variables() {
    live_.resize(won_ + 1);
    const auto read = [&](std::uint32_t location, const Term& term) {
      budget_.poll(64);
      for (const Term& variable : variables_in(term)) {
        if (variable->index < first_primed_index && live_[location].insert(variable->index).second)
          unsettled_.emplace_back(location, variable->index);
      }
    };
    std::vector<std::vector<const Step*>> steps_into(won_ + 1);
    for (const Step& step : steps_) {
      steps_into[step.to].push_back(&step);
      read(step.from, step.effect.guard);
    }
    const Terms in_priority = variables_in(game_.priority);
    for (std::uint32_t location = 0; location < won_; ++location) {
      read(location, locations_[location].has_move);
      for (const Term& variable : in_priority) read(location, variable);
    }
    read(0, locations_[0].domain);
    while (!unsettled_.empty()) {
      const auto [location, index] = unsettled_.back();
      unsettled_.pop_back();
      for (const Step* step : steps_into[location]) read(step->from, step->effect.results[index]);
    }
  }

  void find_inputs() {
    inputs_.resize(won_ + 1);
    for (std::uint32_t location = 0; location < won_; ++location) {
      for (const std::uint32_t index : live_[location]) {
        if (is_input(game_.state[index])) inputs_[location].insert(index);
      }
    }
    for (const Step& step : steps_) {
      budget_.poll(64 * game_.state.size());
      for (std::size_t index = 0; index < specification_.is_input.size(); ++index) {
        for (const Term& variable : variables_in(step.effect.results[index])) {
          if (is_input(variable)) inputs_[step.from].insert(variable->index);
        }
      }
    }
  }

  [[nodiscard]] bool has_input_move(std::uint32_t location) const {
    return location == won_ || !inputs_[location].empty();
  }

  [[nodiscard]] bool is_kept(const Term& variable, std::uint32_t location, Form form) const {
    return (form == Form::whole && is_output(variable)) || live_[location].contains(variable->index);
  }

  /// And the initial states.
  void add_moves(Game& game, Form form) {
    Identifiers names;
    for (std::uint32_t location = 0; location < won_; ++location) {
      if (has_input_move(location))
        add_input_move(game, form, location, names.distinct("inputs_at_" + location_names_[location]));
    }
    for (const Step& step : steps_) {
      add_move(game, form, step,
               names.distinct(location_names_[step.from] + "_to_" + location_names_[step.to]));
    }
    Terms initial = {game.domain, locations_[0].domain, is_at(0),
                     equal(turn_, terms::truth(has_input_move(0)))};
    for (const Term& variable : game.state) {
      const bool is_open = is_output(variable) && is_kept(variable, 0, form);
      if (!is_open && variable != turn_) initial.push_back(equal(variable, at_rest_[variable->index]));
    }
    game.initial = all_of(initial);
  }

  void add_input_move(Game& game, Form form, std::uint32_t location, std::string name) {
    budget_.poll(64 * game.state.size());
    Move move = {std::move(name), 1, {}, {}, game.state};
    for (const std::uint32_t index : inputs_[location]) {
      if (form == Form::whole || live_[location].contains(index)) {
        move.next[index] =
            move.arguments.emplace_back(add_variable(game, game.variables[index], game.state[index]->sort));
      }
    }
    move.guard = terms::all_of(
        {turn_, is_at(location), terms::Substitution(game.state, move.next)(locations_[location].has_move)});
    move.next[turn_->index] = terms::truth(false);
    if (!is_true(stored_priority_)) move.next[stored_priority_->index] = at_rest_[stored_priority_->index];
    game.moves.push_back(std::move(move));
  }

  void add_move(Game& game, Form form, const Step& step, std::string name) {
    budget_.poll(64 * game.state.size());
    Move move = {
        std::move(name), 0, {}, terms::all_of({!turn_, is_at(step.from), step.effect.guard}), at_rest_};
    // By index: an open variable, and whether it can matter. One that cannot is 0, and no argument.
    std::map<std::uint32_t, std::pair<Term, bool>> open;
    const auto note_open = [&](const Term& term, bool matters) {
      for (const Term& variable : open_variables(term, first_primed_index))
        open.try_emplace(variable->index, variable, false).first->second.second |= matters;
    };
    note_open(move.guard, true);
    for (const Term& variable : game.state) {
      if (!is_kept(variable, step.to, form)) continue;
      move.next[variable->index] = step.effect.results[variable->index];
      note_open(move.next[variable->index], is_kept(variable, step.to, Form::reduced));
    }
    Terms chosen;
    Terms values;
    for (const auto& [index, entry] : open) {
      const auto& [variable, matters] = entry;
      const std::size_t unprimed = index - first_primed_index;
      if (matters) {
        move.arguments.push_back(
            add_variable(game, {"next_" + game.variables[unprimed].name}, variable->sort));
      }
      chosen.push_back(variable);
      values.push_back(matters ? move.arguments.back() : at_rest_[unprimed]);
    }
    terms::Substitution put(chosen, values);
    move.guard = put(move.guard);
    std::ranges::transform(move.next, move.next.begin(), std::ref(put));
    move.next[location_->index] = terms::constant(step.to);
    move.next[turn_->index] = terms::truth(has_input_move(step.to));
    game.moves.push_back(std::move(move));
  }

  /// Each variable where it is live, and at rest elsewhere.
  [[nodiscard]] Terms representatives() const {
    std::vector<Terms> places(game_.state.size());
    for (std::uint32_t location = 0; location < won_; ++location) {
      for (const std::uint32_t index : live_[location]) places[index].push_back(is_at(location));
    }
    Terms values = game_.state;
    for (Term& value : values) {
      if (value == location_ || value == turn_) continue;
      const Terms& live = places[value->index];
      value = choose(live.size() == won_ ? !is_at(won_) : any_of(live), value, at_rest_[value->index]);
    }
    return values;
  }

  const Specification& specification_;
  const Source& source_;
  Budget& budget_;
  std::vector<ProductLocation> locations_;
  /// One more location, where player 1 is to move and cannot.
  std::uint32_t won_;
  Game game_;
  Names names_;
  std::vector<std::string> location_names_;
  Term location_;
  Terms is_at_;
  Term turn_;
  temporal::Monitor monitor_;
  /// Holds the priority of the last round, if that depends on next values. Else it is `true`.
  Term stored_priority_;
  Number lowest_priority_ = 0;
  /// By variable: its `rest_value`.
  Terms at_rest_;
  std::map<Values, terms::Substitution> substitutions_;
  std::vector<Step> steps_;
  /// By location: the inputs that are live, or that an output depends on.
  std::vector<Indices> inputs_;
  /// By location: the variables whose values can matter there.
  std::vector<Indices> live_;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> unsettled_;
};

/// Issy takes a target as the end of the play, and so decides some such files the other way.
bool reaches_and_stays_safe(const Specification& specification) {
  return std::ranges::count(specification.arenas, Objective::reachability, &Arena::objective) > 0 &&
         specification.arenas.size() + specification.formulas.size() > 1;
}

}  // namespace

Game to_model(const Specification& specification, const Source& source, std::vector<std::string>& warnings,
              Budget& budget) {
  if (reaches_and_stays_safe(specification)) {
    warnings.emplace_back(
        "the other blocks still bind after the target is reached, as Issy's manual says; Issy itself stops "
        "there");
  }
  try {
    return Translator(specification, source, budget).translate();
  } catch (const temporal::TooLarge& error) {
    source.fail(source.end(), error.what());
  } catch (const terms::TooDeep& error) {
    source.fail(source.end(), error.what());
  }
}

}  // namespace haven::model::issy
