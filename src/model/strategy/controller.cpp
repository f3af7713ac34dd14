#include "model/strategy/controller.hpp"

#include <unordered_set>

#include "solvers/smt.hpp"
#include "terms/evaluate.hpp"

namespace haven::model {
namespace {

using ControlLevel = Controller::Level;

constexpr std::size_t most_enumerated = std::size_t{1} << 16U;

Terms inputs_for(const Game& game, const Policy& policy) {
  Terms inputs = game.state;
  inputs.insert(inputs.end(), policy.memory.begin(), policy.memory.end());
  std::unordered_set<Term, terms::TermHash> seen;
  for (const Move& move : game.moves) {
    std::ranges::copy_if(move.arguments, std::back_inserter(inputs), [&](const Term& argument) {
      return move.player == 0 && seen.insert(argument).second;
    });
  }
  return inputs;
}

/// The arguments that an equation of the guard gives in terms of the state.
Terms determined_arguments(const Game& game, const Move& move) {
  Terms determined;
  for (const Term& part : conjuncts(move.guard)) {
    if (part->op != terms::Op::equal) continue;
    Terms open = part->operands;
    std::erase_if(open, [&](const Term& operand) {
      return std::ranges::all_of(variables_in(operand),
                                 [&](const Term& variable) { return variable->index < game.state.size(); });
    });
    if (open.size() == 1) determined.push_back(open[0]);
  }
  return determined;
}

std::vector<ControlLevel> levels_for(const Game& game, const Move& move, const terms::LineProgram& program) {
  terms::Bounds bounds = argument_bounds(game, move);
  const Terms determined = determined_arguments(game, move);
  std::vector<ControlLevel> levels;
  for (const Term& argument : move.arguments) {
    const terms::Interval& range = bounds.of(argument);
    const bool has_few =
        argument->sort != Sort::real && range.count().value_or(most_enumerated + 1) <= most_enumerated;
    ControlLevel::Kind kind = has_few ? ControlLevel::Kind::few : ControlLevel::Kind::many;
    if (std::ranges::count(determined, argument) > 0) kind = ControlLevel::Kind::determined;
    levels.push_back({levels.size(), program.input(argument), argument->sort, kind, range});
  }
  std::ranges::stable_sort(levels, {}, &ControlLevel::kind);
  return levels;
}

/// Splits a condition on a move into one for each level. Together they are the same.
class LevelSplitter {
 public:
  /// `flags` count as read by the last level.
  LevelSplitter(const Game& game, const Move& move, const std::vector<ControlLevel>& levels,
                const Terms& flags, std::size_t variables, Budget& budget)
      : levels_(levels),
        bounds_(argument_bounds(game, move)),
        flags_(flags),
        variables_(variables),
        budget_(budget) {
    for (const ControlLevel& level : levels) {
      last_read_.emplace(move.arguments[level.position], arguments_.size());
      arguments_.push_back(move.arguments[level.position]);
    }
    for (const Term& flag : flags) last_read_.emplace(flag, levels.size() - 1);
  }

  Terms split(const Term& condition) {
    constexpr std::size_t most_nodes_to_weaken = 2000;
    const Terms parts = conjuncts(condition);
    std::vector<std::size_t> sizes;
    for (const Term& part : parts)
      for_each_node(part, [&size = sizes.emplace_back()](const Term&) { ++size; });
    Terms result;
    for (level_ = 0; level_ < levels_.size(); ++level_) {
      for (auto& known : estimates_) known.clear();
      Terms kept;
      for (std::size_t index = 0; index < parts.size(); ++index) {
        const std::size_t last = last_read(parts[index]);
        if (last == level_ || (last > level_ && sizes[index] <= most_nodes_to_weaken))
          kept.push_back(estimate(parts[index], true));
      }
      if (levels_[level_].kind == ControlLevel::Kind::many && level_ + 1 < levels_.size())
        kept.push_back(projection(condition));
      result.push_back(all_of(kept));
    }
    return result;
  }

 private:
  std::size_t last_read(const Term& term) {
    if (const auto known = last_read_.find(term); known != last_read_.end()) return known->second;
    budget_.poll(16);
    std::size_t last = 0;
    for (const Term& operand : term->operands) last = std::max(last, last_read(operand));
    return last_read_[term] = last;
  }

  /// A formula without later arguments that follows from this one, or else that implies it.
  Term estimate(const Term& formula, bool follows) {
    if (last_read(formula) <= level_) return formula;
    terms::TermMap<Term>& known = estimates_.at(follows ? 1 : 0);
    if (const auto found = known.find(formula); found != known.end()) return found->second;
    budget_.poll(256);
    const Terms& operands = formula->operands;
    Term result = terms::truth(follows);
    if (is_comparison(formula)) {
      result = estimate_comparison(formula, follows);
    } else if (formula->op == terms::Op::negation) {
      result = !estimate(operands[0], !follows);
    } else if (formula->op == terms::Op::choice) {
      const Term then = estimate(operands[1], follows);
      const Term otherwise = estimate(operands[2], follows);
      result = follows ? then | otherwise : then & otherwise;
      if (last_read(operands[0]) <= level_) result = choose(operands[0], then, otherwise);
    } else if (formula->op != terms::Op::variable) {
      Terms parts;
      for (const Term& operand : operands) parts.push_back(estimate(operand, follows));
      result = rebuild(formula, parts);
    }
    return known[formula] = result;
  }

  Term estimate_comparison(const Term& comparison, bool follows) {
    Term later = terms::constant(0);
    for (std::size_t index = 0; index < comparison->operands.size(); ++index) {
      const Term& operand = comparison->operands[index];
      if (last_read(operand) > level_) later = later + (comparison->weights[index] * operand);
    }
    const Term room = terms::constant(comparison->number) - (left_side(comparison) - later);
    const auto& [low, high] = bounds_.of(later);
    if (!follows) {
      if (!high || comparison->op == terms::Op::equal) return terms::truth(false);
      return comparison->op == terms::Op::below ? below(terms::constant(*high), room)
                                                : at_most(terms::constant(*high), room);
    }
    return (low ? at_most(terms::constant(*low), room) : Term()) &
           (high && comparison->op == terms::Op::equal ? at_most(room, terms::constant(*high)) : Term());
  }

  /// Where the later arguments have values that satisfy the condition. True if that has too many cases.
  Term projection(const Term& condition) {
    const Term open = terms::Substitution(flags_, Terms(flags_.size()))(condition);
    const Terms later(arguments_.begin() + static_cast<std::ptrdiff_t>(level_) + 1, arguments_.end());
    return projected(open, later, variables_, budget_).value_or(Term());
  }

  const std::vector<ControlLevel>& levels_;
  terms::Bounds bounds_;
  const Terms& flags_;
  std::size_t variables_;
  Budget& budget_;
  /// By level.
  Terms arguments_;
  terms::TermMap<std::size_t> last_read_;
  std::size_t level_ = 0;
  std::array<terms::TermMap<Term>, 2> estimates_;
};

Controller::Option option_for(const Game& game, std::size_t index, Policy& policy,
                              terms::LineProgram& program, Budget& budget) {
  const Move& move = game.moves[index];
  Terms from = policy.next;
  Terms to = policy.results[index];
  Terms flags;
  terms::Substitution moved(from, to);
  for (terms::DigitTest test : policy.tests) {
    from.push_back(std::exchange(test.flag, policy.add_variable(Sort::boolean)));
    to.push_back(test.flag);
    const Terms numbers = test.numbers;
    std::ranges::transform(numbers, test.numbers.begin(), std::ref(moved));
    if (numbers != test.numbers) flags.push_back(test.flag);
    program.define(test);
  }
  terms::Substitution after(from, to);
  const Term safe = terms::all_of({policy.applies, move.guard, after(policy.safe)});
  const Term progress = terms::all_of({policy.applies, move.guard, after(policy.progress)});
  Controller::Option option = {
      &move, {program.add(safe), program.add(progress)}, levels_for(game, move, program)};
  if (option.levels.empty()) return option;
  LevelSplitter splitter(game, move, option.levels, flags, policy.variables, budget);
  const Terms safe_parts = splitter.split(safe);
  const Terms progress_parts = progress == safe ? safe_parts : splitter.split(progress);
  for (std::size_t level = 0; level < option.levels.size(); ++level)
    option.levels[level].conditions = {program.add(safe_parts[level]), program.add(progress_parts[level])};
  return option;
}

}  // namespace

std::optional<Term> projected(const Term& formula, const Terms& bound, std::size_t variables,
                              Budget& budget) {
  constexpr std::size_t most_cases = 2000;
  solvers::Smt smt(variables, budget);
  smt.add(formula);
  Terms cases;
  while (smt.check()) {
    if (cases.size() == most_cases) return std::nullopt;
    const Values values = smt.model();
    const Terms literals = implicant(formula, values);
    smt.add(!cases.emplace_back(all_of(bound.empty() ? literals : smt.project(literals, bound, values))));
  }
  return any_of(cases);
}

std::size_t count_hidden(const Game& game) {
  const auto is_declared = [&](const Term& variable) {
    return !game.variables[variable->index].is_hidden && !is_turn(game, variable) &&
           std::ranges::count(game.registers, variable) == 0;
  };
  std::size_t hidden = 0;
  while (hidden < game.state.size() && !is_declared(game.state[game.state.size() - 1 - hidden])) ++hidden;
  return hidden;
}

std::size_t Controller::Level::patience() const {
  constexpr std::size_t most_tried_in_full = std::size_t{1} << 24U;
  const bool is_finite =
      sort != Sort::real && range.count().value_or(most_tried_in_full + 1) <= most_tried_in_full;
  return is_finite ? most_tried_in_full : most_enumerated;
}

std::size_t Controller::Level::tries() const {
  constexpr std::size_t after_rounding = 1024;
  return kind == Kind::many ? after_rounding : most_enumerated;
}

Controller::Controller(const Game& played, Policy policy, const std::optional<mpz_class>& unit,
                       Budget& budget)
    : game(&played),
      program(inputs_for(played, policy), unit, policy.table),
      memory(policy.memory),
      rounds(policy.rounds) {
  for (std::size_t index = 0; index < played.moves.size(); ++index) {
    if (played.moves[index].player == 0)
      options.push_back(option_for(played, index, policy, program, budget));
  }
  for (std::size_t index = 0; index < memory.size(); ++index)
    update.push_back(program.add(policy.update[index], memory[index]->sort));
  terms::Bounds initial(played.initial);
  for (const Term& variable : std::span(played.state).last(count_hidden(played))) {
    if (is_turn(played, variable) || played.moves.empty()) continue;
    registers.push_back({variable, initial.of(variable).low.value_or(0),
                         program.add(played.moves[0].next[variable->index], variable->sort)});
  }
}

}  // namespace haven::model
