#include "model/strategy/reasons.hpp"

#include <fmt/core.h>

#include "base/text.hpp"
#include "model/notation.hpp"
#include "model/strategy/shown_state.hpp"
#include "model/wording.hpp"
#include "terms/evaluate.hpp"

namespace haven::model {
namespace {

using temporal::Formula;

/// Empty if it is constant, or too long to help.
std::string brief_text(const Game& game, const Term& condition) {
  constexpr std::size_t most_nodes = 60;
  constexpr std::size_t longest = 160;
  if (is_true(condition) || is_false(condition)) return "";
  const std::string text = formula_text(game, condition, most_nodes);
  return text.size() > longest || text.find("...") != std::string::npos ? "" : text;
}

/// Facts about the state that make the condition false.
std::string refuting_text(const Game& game, const Term& condition, const Values& state) {
  Term cause = !condition;
  for (Terms parts; (parts = conjuncts(!cause)).size() > 1;) {
    cause = !*std::ranges::find_if(parts, [&](const Term& part) { return !holds(part, state); });
  }
  std::string text = brief_text(game, cause);
  if (!text.empty() && text.find(" or ") == std::string::npos) return text;
  Terms facts = implicant(cause, state);
  for (Term& fact : facts) {  // Bounds on an enumeration read badly.
    const Terms variables = variables_in(fact);
    if (variables.size() == 1 && !game.variables[variables[0]->index].cases.empty())
      fact = equal(variables[0], constant(variables[0]->sort, state[variables[0]->index]));
  }
  return brief_text(game, all_of(facts));
}

/// Formulas on a play. If that has no loop, all that lies beyond its end counts as true, so a formula is
/// false only if nothing could save it.
class PlayJudge {
 public:
  PlayJudge(const Game& game, const SamplePlay& play)
      : game_(game), play_(play), length_(play.states.size() - (play.loop_start ? 1 : 0)) {}

  bool holds_at(const Formula& formula, std::size_t step) { return truths(formula)[step]; }

  /// For a formula that is false at this step. Empty if there is no short reason.
  std::string why_not(const Formula& formula, std::size_t step) {
    const temporal::Formulas& operands = formula->operands;
    const auto with = [](const std::string& fact, const std::string& rest) {
      return fact.empty() ? fact : fact + rest;
    };
    const auto text_of = [&](const Formula& part) {
      return part->op == temporal::Op::condition ? brief_text(game_, part->condition) : "";
    };
    switch (formula->op) {
      case temporal::Op::condition:
        return with(refuting_text(game_, formula->condition, play_.states[step]),
                    fmt::format(" at step {}", step));
      case temporal::Op::conjunction:
        return why_not(
            *std::ranges::find_if(operands, [&](const auto& part) { return !holds_at(part, step); }), step);
      case temporal::Op::disjunction:  // In `request -> eventually answer`, it is the answer that is missing.
        return why_not(std::ranges::max(operands, {}, [](const Formula& part) { return part->depth; }), step);
      case temporal::Op::next: return why_not(operands[0], after(step));
      case temporal::Op::within:
        return with(text_of(operands[0]),
                    fmt::format(" holds at none of the steps {} to {}", step, step + formula->steps));
      default: break;
    }
    if (is_eventually(formula) && is_always(operands[1]))
      return with(text_of(operands[1]->operands[0]), " fails in each round");
    for (std::size_t count = 0, at = step; count < length_; ++count, at = after(at)) {
      if (!holds_at(operands[0], at)) return why_not(operands[0], at);
    }
    return with(text_of(operands.back()), fmt::format(" never holds from step {} on", step));
  }

 private:
  /// `length_` is beyond the end.
  [[nodiscard]] std::size_t after(std::size_t step) const {
    return step + 1 < length_ ? step + 1 : play_.loop_start.value_or(length_);
  }

  const std::vector<bool>& truths(const Formula& formula) {
    if (const auto known = truths_.find(formula); known != truths_.end()) return known->second;
    std::vector<bool> values(length_ + 1, formula->op != temporal::Op::until);
    values.back() = true;
    // The second pass carries what the first found round the loop.
    for (int pass = formula->op >= temporal::Op::until ? 2 : 1; pass > 0; --pass) {
      for (std::size_t step = length_; step-- > 0;) values[step] = decide(formula, step, values[after(step)]);
    }
    return truths_.emplace(formula, std::move(values)).first->second;
  }

  bool decide(const Formula& formula, std::size_t step, bool holds_next) {
    const temporal::Formulas& operands = formula->operands;
    const auto is_so = [&](const Formula& part) { return holds_at(part, step); };
    switch (formula->op) {
      case temporal::Op::condition: return holds(formula->condition, play_.states[step]);
      case temporal::Op::conjunction: return std::ranges::all_of(operands, is_so);
      case temporal::Op::disjunction: return std::ranges::any_of(operands, is_so);
      case temporal::Op::next: return holds_at(operands[0], after(step));
      case temporal::Op::until:
      case temporal::Op::weak_until: return is_so(operands[1]) || (is_so(operands[0]) && holds_next);
      default: break;
    }
    const bool wanted = formula->op == temporal::Op::within;
    const std::vector<bool>& operand = truths(operands[0]);
    for (std::size_t count = 0; count <= std::min<std::size_t>(formula->steps, length_); ++count) {
      if (operand[step] == wanted) return wanted;
      step = after(step);
    }
    return !wanted;
  }

  const Game& game_;
  const SamplePlay& play_;
  std::size_t length_;
  std::unordered_map<Formula, std::vector<bool>, temporal::FormulaHash> truths_;
};

std::string line_with_reason(const std::string& line, const std::string& reason) {
  return fmt::format("'{}'{}{}", line, reason.empty() ? "" : ", as ", reason);
}

/// Empty if no line is plainly broken.
std::string broken_guarantee(const Game& game, const SamplePlay& play) {
  if (!game.wording) return "";
  PlayJudge judge(game, play);
  for (const Wording::Line& line : game.wording->guarantees) {
    if (!judge.holds_at(line.formula, 0)) return line_with_reason(line.text, judge.why_not(line.formula, 0));
  }
  return "";
}

std::string unsafe_text(const Game& game, const SamplePlay& play) {
  const Values& state = play.states.back();
  if (!game.wording) {
    const Term lost = holds(game.unsafe, state) ? game.unsafe : game.targets;
    const std::string reason = refuting_text(game, !lost, state);
    return "which is unsafe" + (reason.empty() ? "" : ", as " + reason);
  }
  for (const Wording::Line& line : game.wording->safe) {
    const Term& condition = line.formula->condition;
    if (holds(condition, state)) continue;
    const bool is_plain = line.text == "safe " + brief_text(game, condition);
    return "which is unsafe: it breaks " +
           line_with_reason(line.text, is_plain ? "" : refuting_text(game, condition, state));
  }
  const std::string broken = broken_guarantee(game, play);
  return broken.empty() ? "which is unsafe: she can no longer meet " + goal_text(game)
                        : "which is unsafe: it breaks " + broken;
}

/// The states whose priority is above `bound`, without an `if` where the priority is a choice among numbers.
Term priority_above(const Term& priority, const Number& bound) {
  if (priority->op != terms::Op::choice) return below(terms::constant(bound), priority);
  const Terms& parts = priority->operands;
  return choose(parts[0], priority_above(parts[1], bound), priority_above(parts[2], bound));
}

/// For a goal that is known only by its priorities. The monitor has the values of the loop's worst state.
std::string priority_reason(const Game& game, const SamplePlay& play) {
  const auto loop = std::span(play.states).subspan(play.loop_start.value_or(0));
  const Values& worst = *std::ranges::max_element(
      loop, {}, [&](const Values& state) { return evaluate(game.priority, state); });
  const Number highest = evaluate(game.priority, worst);
  Terms fixed = monitor_variables(game);
  if (game.player1_moves->op == terms::Op::variable) fixed.push_back(game.player1_moves);
  const Term priority = terms::Substitution(fixed, worst)(game.priority);
  const Term better = priority_above(priority, highest);
  const bool is_missed =
      std::ranges::none_of(loop, [&](const Values& state) { return holds(better, state); });
  if (const std::string text = brief_text(game, better); is_missed && !text.empty())
    return text + " never holds in the loop";
  const std::string text = refuting_text(game, !priority_above(priority, highest - 1), worst);
  return text.empty() ? text : text + " in each round";
}

std::string loop_text(const Game& game, const SamplePlay& play) {
  const std::string round = fmt::format("and round and round from step {}", play.loop_start.value_or(0));
  const bool is_excusable = game.wording && game.wording->has_assumptions;
  const std::string lead = round + (is_excusable ? ", which meets all assumptions but" : ", which");
  if (const std::string broken = broken_guarantee(game, play); !broken.empty())
    return lead + " breaks " + broken;
  const bool has_line = game.wording && !game.wording->objective.empty();
  if (has_line) return fmt::format("{} does not meet '{}'", lead, game.wording->objective);
  if (game.goal != Goal::parity) return round + ", without a target";
  const std::string reason = priority_reason(game, play);
  return round + ", which she loses" + (reason.empty() ? "" : ", as " + reason);
}

/// A move that a file's reader made for another location is no move that the user would think of here.
bool is_for_elsewhere(const Game& game, const Move& move, const Values& state) {
  return !game.wording && std::ranges::any_of(conjuncts(move.guard), [&](const Term& part) {
    const Terms variables = variables_in(part);
    return variables.size() == 1 && variables[0]->index < state.size() &&
           !game.variables[variables[0]->index].cases.empty() && !holds(part, state);
  });
}

std::string stuck_text(const Game& game, const SamplePlay& play) {
  constexpr std::size_t most_moves = 4;
  const Player loser = graph::opponent(play.winner);
  const Values& state = play.states.back();
  std::vector<std::string> obstacles;
  for (const Move& move : game.moves) {
    if (move.player != loser || is_for_elsewhere(game, move, state)) continue;
    if (obstacles.size() == most_moves) {
      obstacles.emplace_back("and so on");
      break;
    }
    obstacles.push_back(quote(move.name) + " " + obstacle_text(game, move, state));
  }
  return fmt::format("where player {} cannot move{}{}", loser, obstacles.empty() ? "" : ": ",
                     join(obstacles, "; "));
}

}  // namespace

std::string goal_text(const Game& game) {
  constexpr std::size_t most_lines = 3;
  if (!game.wording) return "";
  std::vector<std::string> lines;
  if (!game.wording->objective.empty()) lines.push_back("'" + game.wording->objective + "'");
  for (const auto* some : {&game.wording->guarantees, &game.wording->safe}) {
    for (const Wording::Line& line : *some) {
      if (lines.size() == most_lines) return join(lines, " and ") + " and the other lines";
      lines.push_back("'" + line.text + "'");
    }
  }
  return join(lines, " and ");
}

std::string failed_guarantee_text(const Game& game, const std::vector<Values>& last_states) {
  if (!game.wording || game.wording->guarantees.empty()) return "";
  const auto is_kept = [&](const Wording::Line& line) {
    return holds(line.formula->condition, last_states.back());
  };
  if (!std::ranges::all_of(game.wording->safe, is_kept)) return "";
  const SamplePlay play = {.states = last_states};
  PlayJudge judge(game, play);
  for (const Wording::Line& line : game.wording->guarantees) {
    // The end of a play says nothing of a formula about its start.
    if (is_always(line.formula) && !judge.holds_at(line.formula, 0)) return "this breaks '" + line.text + "'";
  }
  return "she can no longer meet " + goal_text(game);
}

std::string ending_text(const Game& game, const SamplePlay& play) {
  if (const auto winner = winner_on_arrival(game, play.states.back()))
    return winner == 1 ? unsafe_text(game, play) : "which is a target";
  if (play.is_stuck) return stuck_text(game, play);
  if (play.winner == 0) return "and so on";
  if (play.loop_start) return loop_text(game, play);
  const std::string goal = goal_text(game);
  return goal.empty() ? "and so on" : "and so on: she cannot meet " + goal;
}

std::string obstacle_text(const Game& game, const Move& move, const Values& values) {
  const bool has_arguments = values.size() == game.variables.size();
  terms::Substitution here(game.state, values);
  const auto fails = [&](const Term& condition) {
    return has_arguments ? !holds(condition, values) : is_false(here(condition));
  };
  if (fails(move.when)) {
    const std::string rest = brief_text(game, here(move.when));
    return "needs " + move.when_text +
           (rest.empty() || rest == move.when_text ? "" : ", which here is " + rest);
  }
  const auto overrun = std::ranges::find_if(move.range_checks, fails, &RangeCheck::holds);
  if (overrun != move.range_checks.end() && !fails(move.written_guard)) {
    return fmt::format("would take {} out of its range",
                       quote(game.variables[overrun->variable->index].name));
  }
  if (!has_arguments && !is_true(here(move.when))) return "needs " + move.when_text;
  if (const Term rest = here(move.guard); !is_false(rest))
    return has_arguments ? "needs " + formula_text(game, rest) : "has no arguments that fit";
  const Terms parts = conjuncts(move.guard);
  const auto part = std::ranges::find_if(parts, fails);
  const std::string text =
      part == parts.end() ? ""
                          : brief_text(game, terms::Substitution(monitor_variables(game), values)(*part));
  return text.empty() ? "is not available here" : "needs " + text;
}

}  // namespace haven::model
