#include "model/strategy/sample_play.hpp"

#include <map>

#include "model/codec.hpp"
#include "model/state_space.hpp"
#include "model/strategy/move_choice.hpp"
#include "model/strategy/shown_state.hpp"
#include "model/strategy/stage_strategy.hpp"
#include "terms/evaluate.hpp"

namespace haven::model {
namespace {

/// Of a play without an end or a loop, so many moves are shown.
constexpr std::size_t opening_moves = 12;

/// What player 0 is after, in a game that she does not win just by going on.
Term hopes_of(const Game& game) {
  if (game.goal != Goal::parity) return game.targets;
  const Number highest = priority_range(game).high.value_or(0);
  return game.reached | equal(game.priority, terms::constant(highest - favoured_by(highest)));
}

bool is_inequality(const Term& term) {
  return term->op == terms::Op::at_most || term->op == terms::Op::below;
}

/// How far a state is from the nearest bound of the safe set; 0 if that has none.
Number margin_of(const Terms& bounds, const Values& state) {
  Values margins;
  for (const Term& bound : bounds) margins.emplace_back(bound->number - evaluate(left_side(bound), state));
  return margins.empty() ? Number(0) : std::ranges::min(margins);
}

/// Otherwise each state of a search would take a solver, or have very many successors.
bool has_few_choices(const Game& game) {
  constexpr int most_choices = 256;
  return !has_reals(game) && std::ranges::all_of(game.moves, [&](const Move& move) {
    if (move.arguments.empty()) return true;
    terms::Bounds bounds(move.guard);
    Number choices = 1;
    for (const Term& argument : move.arguments)
      choices *= bounds.of(argument).count().value_or(most_choices + 1);
    return choices <= most_choices;
  });
}

class PlayBuilder {
 public:
  PlayBuilder(const Game& game, Player winner, Budget& budget)
      : game_(game),
        budget_(budget),
        moves_(game, budget),
        play_{winner, {}},
        can_search_(winner == 1 && game.goal != Goal::safety && has_few_choices(game)) {
    if (game.goal != Goal::safety) return;
    std::ranges::copy_if(conjuncts(!game.targets), std::back_inserter(safe_bounds_), is_inequality);
  }

  SamplePlay by_stages(const Stages& stages) && {
    StageStrategy strategy(game_, stages);
    const Term won = ends_for(game_, play_.winner);
    const auto start = moves_.smt().find(game_.initial & won_after(stages));
    return run(start.value_or(Values()), [&](const Values& state) -> std::optional<Transition> {
      const bool is_winner = moves_.owner(state) == play_.winner;
      const Term next = strategy.next_set(state);
      MoveChoice choice(game_, moves_, state, effort_);
      if (choice.is_empty() || (is_winner && !choice.prefer(next))) return std::nullopt;
      choice.prefer(is_winner ? won : !won);
      follow_stages(choice, stages, is_winner);
      std::vector<Transition> left = std::move(choice).take();
      std::vector<Values> successors(left.size());
      std::ranges::transform(left, successors.begin(), &Transition::next);
      return std::move(left[break_tie(state, successors)]);
    });
  }

  SamplePlay by_guide(const Guide& guide) && {
    return run(guide.start, [&](const Values& state) -> std::optional<Transition> {
      effort_ += guide.cost;
      const auto next = moves_.owner(state) == play_.winner ? guide.answer(state) : resist(guide, state);
      return moves_.find(state, next ? only(game_, *next) : Term());
    });
  }

  SamplePlay through(const std::vector<Values>& states) && {
    return run(states.front(), [&](const Values& state) -> std::optional<Transition> {
      if (play_.states.size() >= states.size()) return std::nullopt;
      return moves_.find(state, only(game_, states[play_.states.size()]));
    });
  }

 private:
  template <class Pick>
  SamplePlay run(Values state, Pick pick) {
    constexpr std::size_t most_moves = 500;
    constexpr std::size_t most_effort = 40'000'000;
    state.resize(game_.state.size());
    while (true) {
      play_.states.push_back(state);
      if (winner_on_arrival(game_, state)) return std::move(play_);
      std::size_t& latest = seen_.try_emplace(state, play_.steps.size()).first->second;
      if (latest < play_.steps.size() && is_won_loop(latest)) {
        play_.loop_start = latest;
        return std::move(play_);
      }
      latest = play_.steps.size();
      const bool is_enough = is_far_from_end_ || effort_ > most_effort || latest == most_moves;
      if (is_enough && latest >= opening_moves) break;
      std::optional<Transition> transition = pick(state);
      if (!transition) {
        play_.is_stuck = moves_.owner(state) != play_.winner && !moves_.find(state, Term());
        if (play_.is_stuck) return std::move(play_);
        break;
      }
      play_.steps.push_back({transition->step->move, std::move(transition->values)});
      state = std::move(transition->next);
    }
    play_.steps.resize(std::min(play_.steps.size(), opening_moves));
    play_.states.resize(play_.steps.size() + 1);
    return std::move(play_);
  }

  /// A strategy with memory may come back to a state without going round.
  [[nodiscard]] bool is_won_loop(std::size_t start) const {
    if (game_.goal != Goal::parity) return play_.winner != attacker(game_);
    Number highest = 0;
    for (const Values& state : std::span(play_.states).subspan(start))
      highest = std::max(highest, evaluate(game_.priority, state));
    return favoured_by(highest) == play_.winner;
  }

  /// The winner goes to the earliest stage that he can, and the loser to the latest, and there to its edge.
  /// In a descent they pull at its rank.
  void follow_stages(MoveChoice& choice, std::span<const Stage> stages, bool is_winner) {
    const auto endless = std::ranges::find_if(stages, [](const Stage& stage) {
      return stage.kind == Stage::Kind::stay || stage.kind == Stage::Kind::recur;
    });
    if (!is_winner && can_search_ && endless != stages.end() &&
        choice.prefer(!won_after({stages.begin(), endless})))
      return;
    if (stages.empty()) return;
    const Stage& stage = stages[narrow_to_stage(choice, stages, is_winner)];
    if (stage.kind == Stage::Kind::recur) return follow_stages(choice, stage.inner, is_winner);
    if (const Stage* descent = current_descent(stages, stage); descent != nullptr && choice.is_open())
      choice.raise(is_winner ? -1 * descent->rank : descent->rank);
    if (is_winner || game_.goal != Goal::safety || !choice.is_open()) return;
    const Values next = choice.some_successor();
    if (!holds(stage.set, next)) return;
    Terms sides;
    for (const Term& literal : implicant(stage.set, next)) {
      if (is_inequality(literal)) sides.push_back(left_side(literal));
    }
    choice.raise(sum(sides));
  }

  static std::size_t narrow_to_stage(MoveChoice& choice, std::span<const Stage> stages, bool is_winner) {
    std::size_t low = 0;
    for (std::size_t high = stages.size() - 1; low < high && choice.is_open();) {
      const std::size_t middle = (low + high) / 2;
      Terms earlier;
      for (std::size_t index = middle + 1; index-- > 0;) {
        earlier.push_back(stages[index].set);
        if (stages[index].kind == Stage::Kind::force) break;
      }
      if (choice.prefer(is_winner ? any_of(earlier) : !any_of(earlier)) == is_winner) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  /// The one that the play is in or about to enter. Its set may hold only the head of its loop.
  const Stage* current_descent(std::span<const Stage> stages, const Stage& next) {
    constexpr int many_rounds = 100;
    const Values& state = play_.states.back();
    const auto here =
        std::ranges::find_if(stages, [&](const Stage& stage) { return holds(stage.set, state); });
    if (here == stages.end() || here->kind != Stage::Kind::descend)
      return next.kind == Stage::Kind::descend ? &next : nullptr;
    is_far_from_end_ =
        is_number(here->step) && evaluate(here->rank, state) > many_rounds * here->step->number;
    return &*here;
  }

  /// The state after the loser's best move.
  std::optional<Values> resist(const Guide& guide, const Values& state) {
    std::vector<Values> successors;
    if (const auto key = codec().encode(state)) {
      graph::Listing listing(most_listed(), few_choices);
      space().list_successors(*key, listing);
      for (std::size_t index = 0; index < listing.size(); ++index)
        successors.push_back(codec().decode(listing[index]));
      effort_ += listing.effort() + (successors.size() * ((30 * state.size()) + (guide.cost / few_choices)));
    }
    if (successors.empty()) return std::nullopt;
    std::vector<std::pair<bool, std::size_t>> merits;
    for (const std::size_t depth : guide.depths(successors))
      merits.emplace_back(winner_on_arrival(game_, successors[merits.size()]) != play_.winner, depth);
    const auto best = std::ranges::max(merits);
    std::vector<Values> left;
    for (std::size_t index = 0; index < successors.size(); ++index) {
      if (merits[index] == best) left.push_back(std::move(successors[index]));
    }
    return left[break_tie(state, left)];
  }

  /// Of next states between which the proof does not decide. She keeps away from what is unsafe, or heads for
  /// her goal. Otherwise one that closes a loop or changes little is the easiest to follow.
  std::size_t break_tie(const Values& state, const std::vector<Values>& successors) {
    if (successors.size() == 1) return 0;
    const bool is_hers = moves_.owner(state) == 0;
    std::vector<std::tuple<Number, bool, std::size_t>> faults;
    std::vector<std::size_t> order;
    for (const Values& next : successors) {
      std::size_t changes = 0;
      for (std::size_t index = 0; index < state.size(); ++index)
        changes += next[index] == state[index] ? 0 : 1;
      order.push_back(faults.size());
      faults.emplace_back(is_hers ? -margin_of(safe_bounds_, next) : Number(0), !seen_.contains(next),
                          changes);
    }
    effort_ += 100 * successors.size() * safe_bounds_.size();
    std::ranges::stable_sort(order, {}, [&](std::size_t index) -> const auto& { return faults[index]; });
    return (is_hers && can_search_ ? nearest_to_hopes(successors, order) : std::nullopt).value_or(order[0]);
  }

  /// Searches from all these states at once, as if both players helped.
  std::optional<std::size_t> nearest_to_hopes(const std::vector<Values>& states,
                                              const std::vector<std::size_t>& order) {
    constexpr std::size_t most_states = 3000;
    constexpr std::size_t most_effort = 10'000'000;
    const Term hopes = hopes_of(game_);
    SequenceNumbering<std::uint32_t> found;
    std::vector<std::size_t> origins;
    for (const std::size_t index : order) {
      const auto key = codec().encode(states[index]);
      if (key && found.insert(*key).is_new) origins.push_back(index);
    }
    graph::Listing listing(most_listed(), few_choices);
    for (std::uint32_t at = 0; at < std::min(found.size(), most_states) && search_effort_ < most_effort;
         ++at) {
      budget_.poll(256);
      const Values state = codec().decode(found[at]);
      if (winner_on_arrival(game_, state) == 1) continue;
      if (holds(hopes, state)) return origins[at];
      listing.clear();
      space().list_successors(found[at], listing);
      search_effort_ += (100 * state.size()) + (listing.size() * (20 + state.size()));
      for (std::size_t index = 0; index < listing.size(); ++index) {
        if (found.insert(listing[index]).is_new) origins.push_back(origins[at]);
      }
    }
    return std::nullopt;
  }

  const Codec& codec() { return *(codec_ ? codec_ : codec_ = make_codec(game_)); }
  graph::Space& space() { return *(space_ ? space_ : space_ = make_space(game_, budget_)); }

  /// Of the successors of one state; fewer of wide ones.
  [[nodiscard]] std::size_t most_listed() const {
    return std::clamp<std::size_t>(4096 / (game_.state.size() + 1), few_choices, 1024);
  }

  const Game& game_;
  Budget& budget_;
  GroundMoves moves_;
  std::unique_ptr<Codec> codec_;
  std::unique_ptr<graph::Space> space_;
  SamplePlay play_;
  /// Whether she has a goal to head for, and its way can be found.
  bool can_search_;
  Terms safe_bounds_;
  /// The latest index of each state.
  std::map<Values, std::size_t> seen_;
  /// In steps of some nanoseconds, so that the play does not depend on the clock.
  std::size_t effort_ = 0;
  std::size_t search_effort_ = 0;
  bool is_far_from_end_ = false;
};

}  // namespace

SamplePlay sample_play(const Game& game, Player winner, const Stages& stages, Budget& budget) {
  return PlayBuilder(game, winner, budget).by_stages(stages);
}

SamplePlay sample_play(const Game& game, const Guide& guide, Budget& budget) {
  return PlayBuilder(game, guide.winner, budget).by_guide(guide);
}

SamplePlay sample_play(const Game& game, Player winner, const std::vector<Values>& states, Budget& budget) {
  return PlayBuilder(game, winner, budget).through(states);
}

}  // namespace haven::model
