#include "model/strategy/explain.hpp"

#include <fmt/core.h>

#include <set>

#include "base/text.hpp"
#include "model/codec.hpp"
#include "model/ground_moves.hpp"
#include "model/notation.hpp"
#include "model/strategy/stage_strategy.hpp"
#include "terms/evaluate.hpp"

namespace haven::model {
namespace {

constexpr std::string_view no_start = "There is no initial state from which she could lose.\n";

/// Plays from `state`, with the moves that `pick(state)` gives.
template <class Pick>
std::string describe_play(const Game& game, Values state, Pick pick, Player loser = 0,
                          std::size_t most_moves = 500) {
  state.resize(game.state.size());
  std::vector<std::string> steps = {"start: " + state_text(game, state)};
  std::string ending = "and so on";
  for (std::set<Values> seen = {state}; steps.size() <= most_moves;) {
    if (const auto winner = winner_on_arrival(game, state)) {
      ending = winner == 1 ? "which is unsafe" : "which is a target";
      break;
    }
    const std::optional<Transition> transition = pick(state);
    if (!transition) {
      if (holds(owned_by(game, loser), state)) ending = fmt::format("where player {} cannot move", loser);
      break;
    }
    const Move& move = *transition->step->move;
    const std::string arguments = values_text(game, move.arguments, transition->values);
    state = transition->next;
    steps.push_back(fmt::format("player {} plays {}{}: {}", move.player, printable(move.name),
                                arguments.empty() ? "" : "(" + arguments + ")", state_text(game, state)));
    if (!seen.insert(state).second) {
      ending = "and so on, round and round";
      break;
    }
  }
  return fmt::format("Whatever player {} does, {} loses. One such play:\n{}  {}.\n", loser,
                     loser == 0 ? "she" : "he", list_steps(steps), ending);
}

std::string describe(const Game& game, Player winner, const Invariant& proof, Budget& budget) {
  if (winner == 0) return "She can stay safe for ever from the states where\n" + set_text(game, proof.set);
  const auto start = GroundMoves(game, budget).smt().find(game.initial & proof.set);
  return fmt::format("From the initial state {}, he can keep the play for ever in the states where\n{}",
                     start ? state_text(game, *start) : "", set_text(game, proof.set));
}

// Player 1 moves to an earlier layer. Player 0 has to as well, and goes no further down than she must.
std::string describe(const Game& game, Player winner, const Layers& proof, Budget& budget) {
  const Terms& layers = proof.layers;
  if (winner == 0) return "She can force a target from the states where\n" + set_text(game, layers.back());
  GroundMoves steps(game, budget);
  std::size_t index = layers.size() - 1;
  const auto start = steps.smt().find(game.initial & layers.back());
  return describe_play(game, start.value_or(Values()), [&](const Values& state) {
    while (index > 0 && holds(layers[index - 1], state)) --index;
    if (steps.owner(state) == 1) return index == 0 ? std::nullopt : steps.find(state, layers[index - 1]);
    for (std::size_t lower = index; lower-- > 0;) {
      if (auto move = steps.find(state, !layers[lower])) return move;
    }
    return steps.find(state, Term());
  });
}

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

std::string describe(const Game& game, Player winner, const Stages& proof, Budget& budget) {
  const Term region = won_after(proof);
  if (winner == 0) {
    return fmt::format("She {} from the states where\n{}{}",
                       game.goal == Goal::parity ? "wins" : "can force a target", set_text(game, region),
                       describe_descents(game, proof));
  }
  constexpr std::size_t most_moves = 12;
  GroundMoves steps(game, budget);
  StageStrategy strategy(game, proof);
  const auto pick = [&](const Values& state) {
    const Term next = strategy.next_set(state);
    return steps.find(state, steps.owner(state) == 1 ? next : Term());
  };
  return describe_play(game, steps.smt().find(game.initial & region).value_or(Values()), pick, 0,
                       most_moves) +
         describe_descents(game, proof);
}

std::string describe(const Game& game, Player winner, const StateList& proof, Budget& budget) {
  if (proof.states.size() == 0) return std::string(no_start);
  if (winner == 0) {
    const char* hint =
        game.goal == Goal::parity ? "" : " The engine smt-fixpoint gives her winning region as a formula.";
    return fmt::format("Her strategy keeps every play within {}.{}\n", count_of(proof.states.size(), "state"),
                       hint);
  }
  const auto codec = make_codec(game);
  GroundMoves steps(game, budget);
  return describe_play(game, codec->decode(proof.states[0]), [&](const Values& state) {
    if (steps.owner(state) == 0) return steps.find(state, Term());
    const graph::Vertex move = proof.moves[proof.states.find(codec->encode(state).value()).value()];
    return steps.find(state, only(game, codec->decode(proof.states[move])));
  });
}

}  // namespace

std::string describe_forced_play(const Game& game, const std::vector<Values>& states, Budget& budget) {
  if (states.empty()) return std::string(no_start);
  GroundMoves steps(game, budget);
  auto next = states.begin();
  const auto pick = [&](const Values& state) {
    return steps.find(state, next + 1 < states.end() ? only(game, *++next) : Term());
  };
  return describe_play(game, states.front(), pick, graph::opponent(attacker(game)));
}

std::string explain(const Game& game, const Certificate& certificate, Budget& budget) {
  return std::visit([&](const auto& proof) { return describe(game, certificate.winner, proof, budget); },
                    certificate.proof);
}

}  // namespace haven::model
