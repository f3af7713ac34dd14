// The states in which a range stops a move of player 1 are one formula. Most games have none, or none within
// the proof's set, which one query shows. A set may hold states that no play reaches, so before warning, a
// short search looks whether the plays within the set are few and avoid those states.
#include "model/strategy/range_warning.hpp"

#include <fmt/core.h>

#include "base/text.hpp"
#include "model/codec.hpp"
#include "model/ground_moves.hpp"
#include "model/notation.hpp"
#include "model/state_space.hpp"
#include "terms/evaluate.hpp"

namespace haven::model {
namespace {

/// Player 1 tries a move that breaks one range check.
struct Overrun {
  const Move* move;
  Term variable;
  Term states;
};

/// The states at which some values of its open arguments allow the step.
Term states_allowing(GroundMove& step, GroundMoves& steps) {
  constexpr std::size_t max_cubes = 64;  // Fewer states only make for fewer warnings.
  if (step.arguments.empty()) return step.guard;
  Terms cubes;
  while (cubes.size() < max_cubes) {
    const auto values = steps.smt().find(step.guard & !any_of(cubes));
    if (!values) break;
    cubes.push_back(all_of(steps.predecessors(step, Term(), *values)));
  }
  return any_of(cubes);
}

std::vector<Overrun> overruns_of(const Game& game, Budget& budget) {
  Game attempts = game;
  attempts.moves.clear();
  std::vector<Overrun> overruns;
  for (const Move& move : game.moves) {
    if (move.player == 0) continue;
    for (const RangeCheck& check : move.range_checks) {
      budget.poll(game.state.size());
      attempts.moves.push_back({move.name, 1, move.arguments, move.written_guard & !check.holds, game.state});
      overruns.push_back({&move, check.variable, terms::truth(false)});
    }
  }
  GroundMoves steps(attempts, budget);
  for (GroundMove& step : steps.of(1)) {
    Term& states = overruns[static_cast<std::size_t>(step.move - attempts.moves.data())].states;
    states = states | states_allowing(step, steps);
  }
  return overruns;
}

/// The first of `suspects` that the plays within the proved states reach; nothing if they reach none; and
/// `fallback` if there are too many plays to tell.
std::optional<Values> nearest_reached(const Game& game, const ProvedStates& proved, const Term& suspects,
                                      Values fallback, Budget& budget) {
  constexpr std::size_t max_states = 20'000;
  constexpr double max_seconds = 0.2;
  Budget turn = budget.turn(max_seconds);
  try {
    const auto space = make_space(game, turn);
    const auto codec = make_codec(game);
    SequenceNumbering<std::uint32_t> seen;
    graph::Listing listing(max_states, graph::sample_size(max_states));
    space->list_initial(listing);
    for (std::uint32_t next = 0; seen.size() < max_states; ++next) {
      if (listing.is_partial()) break;
      for (std::size_t index = 0; index < listing.size(); ++index) seen.insert(listing[index]);
      if (next == seen.size()) return std::nullopt;
      listing.clear();
      turn.poll(256);
      Values state = codec->decode(seen[next]);
      if (space->traits(seen[next]).is_final || !proved.contains(state)) continue;
      if (holds(suspects, state)) return state;
      space->list_successors(seen[next], listing);
    }
  } catch (const Stopped& stop) {
    if (stop.limit() != Limit::turn) throw;
  }
  return fallback;
}

/// The set stands in for the targets of a game without moves, so that it is compiled.
std::optional<Values> find_listed(const Game& game, const StateList& list, const Term& set, Budget& budget) {
  Game probe = game;
  probe.moves.clear();
  probe.goal = Goal::safety;
  probe.targets = set;
  const bool shares_keys = fits_machine_integers(probe) == fits_machine_integers(game);
  const auto space = make_space(probe, budget);
  const auto codec = make_codec(game);
  if (graph::BatchSpace* batches = shares_keys ? space->batches() : nullptr) {
    constexpr std::size_t batch_size = 256;
    graph::Batch batch;
    for (std::size_t first = 0; first < list.states.size(); first += batch_size) {
      const graph::KeyRun keys = graph::run_of(list.states, first, batch_size);
      batches->classify(keys, batch, budget);
      const auto found = std::ranges::find(batch.traits, true, &graph::Space::Traits::is_final);
      if (found != batch.traits.end())
        return codec->decode(keys[static_cast<std::size_t>(found - batch.traits.begin())]);
    }
    return std::nullopt;
  }
  for (std::uint32_t index = 0; index < list.states.size(); ++index) {
    budget.poll(game.state.size());
    const graph::Key key = list.states[index];
    if (shares_keys ? space->traits(key).is_final : holds(set, codec->decode(key))) return codec->decode(key);
  }
  return std::nullopt;
}

}  // namespace

ProvedStates proved_states(const Game& game, const Certificate& certificate, Budget& budget) {
  if (const auto* list = std::get_if<StateList>(&certificate.proof)) {
    const std::shared_ptr<const Codec> codec = make_codec(game);
    return {[&, list](const Term& set) { return find_listed(game, *list, set, budget); },
            [codec, list](const Values& state) {
              const auto key = codec->encode(state);
              return key && list->states.find(*key);
            }};
  }
  const Term claimed = game.domain & claimed_set(certificate.proof);
  return {[&, claimed](const Term& set) {
            return solvers::Smt(game.variables.size(), budget).find(claimed & set);
          },
          [claimed](const Values& state) { return holds(claimed, state); }};
}

std::optional<std::string> range_warning(const Game& game, const ProvedStates& proved, Budget& budget) {
  const std::vector<Overrun> overruns = overruns_of(game, budget);
  Terms parts(overruns.size());
  std::ranges::transform(overruns, parts.begin(), &Overrun::states);
  const Term suspects = any_of(parts) & (game.goal == Goal::parity ? Term() : !game.targets);
  auto state = is_false(suspects) ? std::nullopt : proved.find_in(suspects);
  if (state) state = nearest_reached(game, proved, suspects, *state, budget);
  if (!state) return std::nullopt;
  const auto overrun =
      std::ranges::find_if(overruns, [&](const Overrun& one) { return holds(one.states, *state); });
  if (overrun == overruns.end()) return std::nullopt;
  return fmt::format(
      "player 1's move {} would take {} out of its range at '{}', so he cannot make it there, and "
      "player 0's win may rest on that; widen the range, or guard the move with 'when' if this is meant",
      quote(overrun->move->name), quote(game.variables[overrun->variable->index].name),
      state_text(game, *state));
}

}  // namespace haven::model
