#include "haven/shield.hpp"

#include <fmt/core.h>

#include "api/shield_proof.hpp"
#include "api/shield_values.hpp"
#include "base/text.hpp"
#include "model/strategy/move_search.hpp"
#include "terms/evaluate.hpp"

namespace haven {
namespace {

using model::Controller;

Shield::Variable describe_variable(const model::Game& game, const terms::Term& variable,
                                   terms::Bounds& bounds) {
  using Type = Shield::Variable::Type;
  const model::Variable& declared = game.variables[variable->index];
  Shield::Variable result = {declared.name, Type::integer, declared.cases};
  if (variable->sort != terms::Sort::integer)
    result.type = variable->sort == terms::Sort::real ? Type::real : Type::boolean;
  const auto& [low, high] = bounds.of(variable);
  if (low) result.low = api::to_value(*low, result.type);
  if (high) result.high = api::to_value(*high, result.type);
  return result;
}

[[noreturn]] void refuse_name(std::string_view name, std::string_view what, const auto& known) {
  std::vector<std::string> names;
  names.reserve(known.size());
  for (const auto& item : known) names.push_back(item.name);
  const std::string hint = did_you_mean(name, names);
  throw InputError(fmt::format("{} is no {}{}{}", quote(name), what, hint.empty() ? "" : "; ", hint));
}

/// In the order of the variables, and without a value for hidden ones that have none.
std::vector<const Shield::Value*> in_order(const Shield::Named& values,
                                           const std::vector<Shield::Variable>& variables,
                                           std::string_view what) {
  std::vector<const Shield::Value*> ordered;
  for (const Shield::Variable& variable : variables) {
    const auto found = values.find(variable.name);
    ordered.push_back(found == values.end() ? nullptr : &found->second);
  }
  if (std::ssize(values) + std::ranges::count(ordered, nullptr) != std::ssize(ordered)) {
    for (const auto& [name, value] : values) {
      if (std::ranges::count(variables, name, &Shield::Variable::name) == 0)
        refuse_name(name, what, variables);
    }
  }
  for (std::size_t index = 0; index < variables.size(); ++index) {
    if (ordered[index] == nullptr && !variables[index].is_hidden)
      throw InputError(fmt::format("{} needs a value", quote(variables[index].name)));
  }
  return ordered;
}

/// What all copies of a shield share.
struct ShieldRules : Pinned {
  ShieldRules(api::ShieldProof proof, Budget& budget)
      : game(std::move(proof.played.game)),
        controller(game, std::move(proof.played.policy), std::nullopt, budget),
        certificate(std::move(proof.certificate)),
        declared(game.state.size() - count_hidden(game)) {
    terms::Bounds domain(game.domain);
    for (const terms::Term& variable : game.state)
      variables.emplace_back(describe_variable(game, variable, domain)).is_hidden =
          variable->index >= declared;
    for (const Controller::Option& option : controller.options) {
      Shield::MoveKind kind = {option.move->name, {}};
      for (int rival = 2; std::ranges::count(moves, kind.name, &Shield::MoveKind::name) > 0; ++rival)
        kind.name = fmt::format("{} #{}", option.move->name, rival);
      terms::Bounds bounds = argument_bounds(game, *option.move);
      for (const terms::Term& argument : option.move->arguments)
        kind.arguments.push_back(describe_variable(game, argument, bounds));
      moves.push_back(std::move(kind));
    }
    terms::Bounds initial(game.initial);
    for (const terms::Term& variable : game.state) {
      const auto& [low, high] = initial.of(variable);
      if (low && low == high) first_state.push_back(*low);
      if (is_turn(game, variable)) he_begins = low == 1;
    }
    if (first_state.size() != game.state.size()) first_state.clear();
  }

  model::Game game;
  Controller controller;
  std::string certificate;
  /// How many variables are not hidden.
  std::size_t declared;
  std::vector<Shield::Variable> variables;
  std::vector<Shield::MoveKind> moves;
  /// Empty unless there is just one initial state.
  terms::Values first_state;
  bool he_begins = false;
};

std::shared_ptr<const ShieldRules> rules_for(const Game& game, const Options& options,
                                             const ShieldOptions& shield) {
  return api::publicly([&] {
    Budget budget(options.limits);
    auto proof = api::prove_shield(game, options, shield, budget);
    if (!proof) {
      throw InputError(shield.margin.empty() ? "player 0 loses, so there is no shield"
                                             : "no strategy with this margin was found");
    }
    return std::make_shared<const ShieldRules>(std::move(*proof), budget);
  });
}

}  // namespace

struct Shield::Parts {
  Parts(std::shared_ptr<const ShieldRules> shared, const ShieldOptions& options)
      : rules(std::move(shared)),
        search(rules->controller, options.scale),
        safety(options.progress ? &Controller::Conditions::progress : &Controller::Conditions::safe) {}

  std::shared_ptr<const ShieldRules> rules;
  model::MoveSearch search;
  model::MoveSearch::Aim safety;
  /// The hidden variables on her turn, and then the strategy's memory.
  terms::Values memory;
  /// The same before a state of his that was worked out, which `observe` may yet replace.
  std::optional<terms::Values> before_guess;
  bool lacks_first_state = false;

  /// The state with its hidden variables, and then the strategy's memory.
  [[nodiscard]] terms::Values position_of(const State& state, const terms::Values& remembered) const {
    const std::size_t all = rules->variables.size();
    if (state.size() != rules->declared && state.size() != all)
      throw InputError(fmt::format("a state has {}", count_of(rules->declared, "value")));
    terms::Values position;
    position.reserve(rules->declared + remembered.size());
    for (const Value& value : state)
      position.push_back(api::to_number(value, rules->variables[position.size()]));
    position.insert(position.end(),
                    remembered.begin() + static_cast<std::ptrdiff_t>(state.size() - rules->declared),
                    remembered.end());
    return position;
  }

  const terms::Values& enter(const State& state) {
    if (lacks_first_state && state.size() == rules->declared)
      throw InputError(
          "the goal remembers the first state, in which player 1 moves; pass it to 'observe' first");
    return search.enter(position_of(state, memory));
  }

  /// Advances the memory past a position.
  void leave(terms::Values position) {
    const terms::Values& settled = search.enter(std::move(position));
    const std::size_t all = rules->variables.size();
    for (std::size_t index = all; index < settled.size(); ++index)
      memory[index - rules->declared] = settled[index];
    for (const Controller::Register& entry : rules->controller.registers)
      memory[entry.variable->index - rules->declared] = search.next_value(entry);
  }

  /// For a state that the shield has worked out.
  void pass_if_his(terms::Values state) {
    before_guess.reset();
    if (!holds(rules->game.player1_moves, state)) return;
    before_guess = memory;
    state.insert(state.end(), memory.end() - std::ssize(rules->controller.memory), memory.end());
    leave(std::move(state));
  }

  [[nodiscard]] terms::Values arguments_of(const Move& move) const {
    if (move.kind >= rules->moves.size())
      throw InputError(
          fmt::format("player 0 has {}", count_of(rules->moves.size(), "kind of move", "kinds of move")));
    const auto& [name, arguments] = rules->moves[move.kind];
    if (move.arguments.size() != arguments.size())
      throw InputError(fmt::format("{} takes {}", quote(name), count_of(arguments.size(), "value")));
    terms::Values values;
    values.reserve(arguments.size());
    for (const Value& value : move.arguments)
      values.push_back(api::to_number(value, arguments[values.size()]));
    return values;
  }

  [[nodiscard]] Move move_of(std::size_t kind, const terms::Values& arguments) const {
    Move move = {kind};
    for (const terms::Number& number : arguments)
      move.arguments.push_back(
          api::to_value(number, rules->moves[kind].arguments[move.arguments.size()].type));
    return move;
  }

  [[nodiscard]] const Controller::Option& option(std::size_t kind) const {
    return rules->controller.options[kind];
  }

  /// At the state that was entered last.
  std::optional<Move> pick() {
    for (std::size_t kind = 0; kind < rules->moves.size(); ++kind) {
      if (const auto found = search.nearest(option(kind), &Controller::Conditions::progress, nullptr))
        return move_of(kind, *found);
    }
    return std::nullopt;
  }
};

Shield::Shield(const Game& game, const Options& options, const ShieldOptions& shield)
    : parts_(std::make_unique<Parts>(rules_for(game, options, shield), shield)) {
  reset();
}

Shield::Shield(const Shield& other) : parts_(std::make_unique<Parts>(*other.parts_)) {}
Shield& Shield::operator=(const Shield& other) {
  if (this != &other) parts_ = std::make_unique<Parts>(*other.parts_);
  return *this;
}
Shield::Shield(Shield&&) noexcept = default;
Shield& Shield::operator=(Shield&&) noexcept = default;
Shield::~Shield() = default;

auto Shield::variables() const -> const std::vector<Variable>& { return parts_->rules->variables; }
auto Shield::moves() const -> const std::vector<MoveKind>& { return parts_->rules->moves; }
const std::string& Shield::certificate() const { return parts_->rules->certificate; }
bool Shield::has_memory() const { return parts_->rules->controller.has_memory(); }

auto Shield::state(const Named& values) const -> State {
  const std::size_t declared = parts_->rules->declared;
  std::vector<const Value*> ordered = in_order(values, variables(), "variable of the game");
  if (values.size() == declared) ordered.resize(declared);
  State state;
  for (const Value* value : ordered) {
    state.push_back(value != nullptr ? *value
                                     : api::to_value(parts_->memory[state.size() - declared],
                                                     variables()[state.size()].type));
  }
  return state;
}

auto Shield::move(std::string_view name, const Named& arguments) const -> Move {
  const auto kind = std::ranges::find(moves(), name, &MoveKind::name);
  if (kind == moves().end()) refuse_name(name, "move of player 0", moves());
  Move move = {static_cast<std::size_t>(kind - moves().begin())};
  for (const Value* value : in_order(arguments, kind->arguments, "argument of this move"))
    move.arguments.push_back(*value);
  return move;
}

bool Shield::is_safe(const State& state, const Move& move) const {
  const terms::Values arguments = parts_->arguments_of(move);
  parts_->enter(state);
  return parts_->search.holds(parts_->option(move.kind), parts_->safety, arguments);
}

auto Shield::pick(const State& state) const -> std::optional<Move> {
  parts_->enter(state);
  return parts_->pick();
}

auto Shield::correct(const State& state, const Move& move) const -> std::optional<Move> {
  const terms::Values wish = parts_->arguments_of(move);
  const Controller::Option& option = parts_->option(move.kind);
  parts_->enter(state);
  if (parts_->search.holds(option, parts_->safety, wish)) return move;
  const auto found = parts_->search.nearest(option, parts_->safety, &wish);
  return found ? parts_->move_of(move.kind, *found) : parts_->pick();
}

auto Shield::allowed(const State& state) const -> std::vector<Move> {
  constexpr std::size_t most = 65'536;
  const auto is_free_real = [](const Controller::Level& level) { return level.is_free_real(); };
  parts_->enter(state);
  std::vector<Move> all;
  for (std::size_t kind = 0; kind < moves().size(); ++kind) {
    const Controller::Option& option = parts_->option(kind);
    if (std::ranges::any_of(option.levels, is_free_real)) {
      if (!parts_->search.nearest(option, parts_->safety, nullptr)) continue;
      throw InputError(fmt::format("{} takes a real number, so its safe moves cannot be listed",
                                   quote(moves()[kind].name)));
    }
    for (const terms::Values& arguments : parts_->search.all(option, parts_->safety, most - all.size()))
      all.push_back(parts_->move_of(kind, arguments));
    if (all.size() > most) throw InputError(fmt::format("there are more than {} safe moves", most));
  }
  return all;
}

void Shield::play(const State& state, const Move& move) {
  const model::Game& game = parts_->rules->game;
  const terms::Values arguments = parts_->arguments_of(move);
  const model::Move& written = *parts_->option(move.kind).move;
  terms::Values position = parts_->enter(state);
  terms::Values values(position.begin(), position.begin() + std::ssize(game.state));
  values.resize(game.variables.size());
  for (std::size_t index = 0; index < arguments.size(); ++index)
    values[written.arguments[index]->index] = arguments[index];
  terms::Evaluator value(values);
  if (!value.holds(written.guard))
    throw InputError(fmt::format("this move {} is not legal here", quote(moves()[move.kind].name)));
  if (!has_memory()) return;
  terms::Values next;
  for (const terms::Term& term : written.next) next.push_back(value(term));
  parts_->lacks_first_state = false;
  parts_->leave(std::move(position));
  parts_->pass_if_his(std::move(next));
}

void Shield::observe(const State& state) {
  const model::Game& game = parts_->rules->game;
  terms::Values position = parts_->position_of(state, parts_->before_guess.value_or(parts_->memory));
  for (const terms::Term& variable : std::span(game.state).subspan(parts_->rules->declared)) {
    if (is_turn(game, variable)) position[variable->index] = 1;
  }
  if (holds(owned_by(game, 0), position)) throw InputError("player 1 does not move in this state");
  parts_->leave(std::move(position));
  parts_->before_guess.reset();
  parts_->lacks_first_state = false;
}

void Shield::reset() {
  const ShieldRules& rules = *parts_->rules;
  parts_->memory.assign(rules.variables.size() - rules.declared + rules.controller.memory.size(), 0);
  for (const Controller::Register& entry : rules.controller.registers)
    parts_->memory[entry.variable->index - rules.declared] = entry.initial;
  parts_->before_guess.reset();
  parts_->lacks_first_state =
      rules.he_begins && rules.first_state.empty() && !rules.controller.registers.empty();
  if (!rules.first_state.empty()) parts_->pass_if_his(rules.first_state);
}

}  // namespace haven
