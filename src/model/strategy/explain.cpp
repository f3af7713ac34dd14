#include "model/strategy/explain.hpp"

#include <fmt/core.h>

#include "base/text.hpp"
#include "model/notation.hpp"
#include "model/strategy/list_guide.hpp"
#include "model/strategy/list_summary.hpp"
#include "model/strategy/reasons.hpp"
#include "model/strategy/short_union.hpp"
#include "model/strategy/shown_state.hpp"
#include "model/wording.hpp"

namespace haven::model {
namespace {

std::string describe_descents(const Game& game, const Stages& stages) {
  constexpr std::size_t most_ranks = 4;
  std::vector<std::string> ranks;
  const auto add = [&](const Stages& some) {
    for (const Stage& stage : some) {
      if (stage.kind != Stage::Kind::descend) continue;
      // Where a rank starts to count is of no interest.
      const Term rank = stage.rank->op == terms::Op::sum ? left_side(stage.rank) : stage.rank;
      if (std::string text = formula_text(game, rank); std::ranges::count(ranks, text) == 0) {
        ranks.push_back(std::move(text));
      }
    }
  };
  add(stages);
  for (const Stage& stage : stages) {
    if (stage.kind == Stage::Kind::recur) add(stage.inner);
  }
  if (ranks.size() > most_ranks) {
    ranks.resize(most_ranks);
    ranks.emplace_back("and more, in the certificate");
  }
  return ranks.empty() ? ""
                       : "Each loop on the way ends, as the winner can keep lowering a bounded rank:\n  " +
                             join(ranks, "\n  ") + "\n";
}

std::string describe(const Game& game, Player winner, const Invariant& proof, Budget& budget) {
  if (winner == 0) return describe_region(game, 0, proof.set);
  Stages stages(1);
  stages[0].kind = Stage::Kind::stay;
  stages[0].set = proof.set;
  return describe_play(game, sample_play(game, 1, stages, budget)) + describe_region(game, 1, proof.set);
}

std::string describe(const Game& game, Player winner, const Stages& proof, Budget& budget) {
  if (winner == 0) return describe_region(game, 0, won_after(proof)) + describe_descents(game, proof);
  const SamplePlay play = sample_play(game, 1, proof, budget);
  const bool is_whole = play.is_stuck || play.loop_start || winner_on_arrival(game, play.states.back());
  return describe_play(game, play) + (is_whole ? "" : describe_descents(game, proof));
}

std::string describe(const Game& game, Player winner, const Layers& proof, Budget& budget) {
  return describe(game, winner, as_stages(proof), budget);
}

std::string describe(const Game& game, Player winner, const StateList& proof, Budget& budget) {
  if (proof.states.size() == 0) return "There is no initial state from which she could lose.\n";
  if (winner == 0) return summary_of(game, proof, budget);
  return describe_play(game, sample_play(game, guide_of(game, 1, proof, budget), budget));
}

}  // namespace

std::string describe_play(const Game& game, const SamplePlay& play) {
  constexpr std::size_t most_narrow_variables = 5;
  const Terms shown = shown_variables(game);
  const bool is_wide = shown.size() > most_narrow_variables;
  std::vector<std::string> lines = {"start: " + short_values_text(game, shown, play.states[0])};
  for (const auto& [move, values] : play.steps) {
    const Values& state = play.states[lines.size()];
    const std::string arguments = short_values_text(game, move->arguments, values);
    const std::string result =
        is_wide ? changes_text(game, shown, values, state) : short_values_text(game, shown, state);
    lines.push_back(fmt::format("player {} plays {}{}{}{}", move->player, printable(move->name),
                                arguments.empty() ? "" : "(" + arguments + ")", result.empty() ? "" : ": ",
                                result));
  }
  if (play.loop_start) lines[*play.loop_start] += "   <- the loop starts here";
  return fmt::format("Whatever player {} does, {} loses. One such play{}:\n{}  {}.\n", 1 - play.winner,
                     play.winner == 1 ? "she" : "he", is_wide ? ", with what each move changes" : "",
                     list_steps(lines), ending_text(game, play));
}

std::string describe_region(const Game& game, Player winner, const Term& set) {
  const char* claim = game.goal == Goal::safety ? "She can stay safe for ever" : "She can force a target";
  if (game.goal == Goal::parity) claim = "She wins";
  if (game.wording && !game.registers.empty() && !game.wording->guarantees.empty()) {
    claim = game.wording->has_assumptions ? "If the assumptions hold, she can meet her guarantees"
                                          : "She can meet her guarantees";
  }
  const Term starts = short_union(with_fresh_monitor(game, set));
  return fmt::format(
      "{} {}", winner == 0 ? claim : "He can avoid the targets for ever",
      is_true(starts) ? std::string(from_everywhere) : "from the states where\n" + set_text(game, starts));
}

std::string explain(const Game& game, const Certificate& certificate, Budget& budget) {
  return std::visit([&](const auto& proof) { return describe(game, certificate.winner, proof, budget); },
                    certificate.proof);
}

}  // namespace haven::model
