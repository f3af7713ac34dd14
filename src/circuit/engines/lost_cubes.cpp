#include "circuit/engines/lost_cubes.hpp"

namespace haven::circuit {

LostCubes::LostCubes(const Game& game, Budget& budget, Statistics& stats)
    : game_(game),
      budget_(budget),
      stats_(stats),
      logic_(game.aig),
      replies_(logic_, budget),
      two_steps_(2 * game.aig.leaves()),
      arrivals_(two_steps_, budget),
      initial_(logic_, budget),
      simulator_(game.aig, joined(game.next, {game.error})) {
  replies_.require(!game.error);
  initial_.require(game.initial);
  Copier first(game.aig, two_steps_);
  Signals leaves = first_next_ = first(game.next);
  while (leaves.size() < game.aig.leaves()) leaves.push_back(leaf(game.aig.leaves() + leaves.size()));
  Copier second(game.aig, two_steps_, leaves);
  second_next_ = second(game.next);
  arrivals_.require(!first(game.error));
  arrivals_.require(!second(game.error));
  for (Node node = 0; node < game.aig.size(); ++node) {
    const auto [left, right] = game.aig.is_gate(node) ? game.aig.operands(node) : std::array{never, never};
    is_controlled_.push_back(game.aig.is_gate(node)
                                 ? is_controlled_[left.node()] || is_controlled_[right.node()]
                                 : node > game.first_control());
  }
}

Signals substituted(const Signals& cube, const Signals& latches) {
  Signals signals;
  signals.reserve(cube.size());
  for (const Signal latch : cube) {
    signals.push_back(latches[leaf_index(latch)].negated_if(latch.is_negated()));
  }
  return signals;
}

bool LostCubes::contains(const Bits& state) const {
  return std::ranges::any_of(cubes_, [&](const Cube& cube) {
    return std::ranges::all_of(cube.latches,
                               [&](Signal latch) { return state[leaf_index(latch)] != latch.is_negated(); });
  });
}

bool LostCubes::meets_initial(const Signals& cube) { return initial_.can_hold(cube); }

std::optional<Bits> LostCubes::reply_or_lose(const Bits& state, const Bits& input) {
  const Signals given = cube_of(input, game_.latches());
  Signals cube = cube_of(state);
  if (replies_.can_hold(joined(given, cube))) return replies_.values(game_.first_control(), game_.controls());
  cube = replies_.shrink(replies_.needed(cube), given);
  has_initial_state_ = meets_initial(cube);
  if (!has_initial_state_) cube = widen_by_reachability(std::move(cube), input);
  replies_.require_any(negated(cube));
  replies_.require_any(negated(substituted(cube, game_.next)));
  for (const Signals& step : {cube, substituted(cube, first_next_), substituted(cube, second_next_)}) {
    arrivals_.require_any(negated(step));
  }
  stats_.add("cubes");
  stats_.add("literals", cube.size());
  cubes_.push_back({std::move(cube), input});
  return std::nullopt;
}

// Tries to drop each latch in turn. The wider cube may then hold states that the input does not win, but that
// is harmless if none of them is initial or can be entered from outside the cube (see `Layer`).
Signals LostCubes::widen_by_reachability(Signals cube, const Bits& input) {
  const Signals given = cube_of(input, game_.aig.leaves() + game_.latches());
  for (const Signal candidate : Signals(cube.rbegin(), cube.rend())) {
    Signals wider = cube;
    if (std::erase(wider, candidate) == 0 || meets_initial(wider)) continue;
    const solvers::Literal from_outside = arrivals_.new_activation();
    arrivals_.require_any_if(from_outside, negated(wider));
    if (!arrivals_.can_hold(joined(given, substituted(wider, first_next_)), from_outside)) {
      cube = std::move(wider);
    }
    arrivals_.deactivate(from_outside);
  }
  return cube;
}

Bits LostCubes::successor(const Bits& state, const Bits& input, const Bits& reply) {
  budget_.poll(simulator_.gates());
  simulator_.set_all(0, joined(joined(state, input), reply));
  simulator_.run();
  return simulator_.values(game_.next);
}

Signals LostCubes::failures_of(const Bits& reply, const Bits& state, const Bits& input) {
  const Bits next = successor(state, input, reply);
  Signals reasons = {!game_.error};
  Bits is_reason(next.size(), false);
  for (const Cube& cube : cubes_) {
    // Pick one latch that keeps the next state out of the cube. The best is one that was picked for another
    // cube, and the next best one that depends on a control.
    std::optional<Signal> best;
    for (const Signal latch : cube.latches) {
      const std::size_t index = leaf_index(latch);
      if (next[index] != latch.is_negated()) continue;
      if (!best || is_reason[index] || is_controlled_[game_.next[index].node()]) best = latch;
      if (is_reason[index]) break;
    }
    if (!best) throw std::logic_error("a reply leads into a cube");
    if (!is_reason[leaf_index(*best)]) {
      reasons.push_back(game_.next[leaf_index(*best)].negated_if(!best->is_negated()));
    }
    is_reason[leaf_index(*best)] = true;
  }
  constexpr std::size_t cubes_per_unit_of_effort = 4;
  effort_ += cubes_.size() / cubes_per_unit_of_effort;
  return negated(justify(std::move(reasons)));
}

// Finds signals that depend on no control and that, with the reply, imply `holding`. It walks back through
// the gates as they were last simulated. It stops at the first gates that read no control, as those describe
// far more states and inputs than the values of the leaves would.
Signals LostCubes::justify(Signals holding) {
  Signals causes;
  std::vector<bool> is_seen(game_.aig.size(), false);
  const auto cost = [&](Signal signal) {
    if (is_seen[signal.node()] || (is_controlled_[signal.node()] && !game_.aig.is_gate(signal.node()))) {
      return 0;
    }
    return is_controlled_[signal.node()] ? 2 : 1;
  };
  while (!holding.empty()) {
    const Signal signal = holding.back();
    holding.pop_back();
    if (is_seen[signal.node()]) continue;
    is_seen[signal.node()] = true;
    if (!is_controlled_[signal.node()]) causes.push_back(signal);
    if (!is_controlled_[signal.node()] || !game_.aig.is_gate(signal.node())) continue;
    const auto [left, right] = game_.aig.operands(signal.node());
    if (!signal.is_negated()) {
      holding.insert(holding.end(), {left, right});
    } else {
      const bool is_left = simulator_.holds(right) || (!simulator_.holds(left) && cost(left) <= cost(right));
      holding.push_back(is_left ? !left : !right);
    }
  }
  return causes;
}

Certificate LostCubes::certificate() && {
  Certificate certificate = {has_initial_state_ ? 1 : 0, Aig(), always, Controls(game_.controls())};
  for (const Cube& cube : cubes_) {
    const Signal states = logic_.all_of(cube.latches);
    if (certificate.winner == 0) {
      certificate.winning_set = logic_.both(certificate.winning_set, !states);
    } else {
      certificate.layers.push_back({states, constants(cube.input)});
    }
  }
  certificate.logic = std::move(logic_);
  return certificate;
}

}  // namespace haven::circuit
