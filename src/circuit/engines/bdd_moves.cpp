#include "circuit/engines/bdd_moves.hpp"

namespace haven::circuit {
namespace {

Bdd equation(std::uint32_t variable, const Bdd& value) {
  return choose(Bdd::variable(variable), value, !value);
}

}  // namespace

BddMoves::BddMoves(const ParityGame& game) : game_(game), is_tied_(game.latches, false) {
  for (const ParityGame::Move& given : game.moves) {
    const Signals signals = joined(given.next, {given.guard});
    const std::vector<Bdd> functions = to_bdds(game.aig, signals);
    if (functions.back().is_false()) continue;
    Move& move = moves_.emplace_back();
    move.player = given.player;
    move.guard = functions.back();
    for (const std::size_t index : support(game.aig, signals)) {
      if (index >= game.latches) move.chosen.push_back(static_cast<std::uint32_t>(index));
    }
    for (std::uint32_t latch = 0; latch < game.latches; ++latch) {
      if (given.next[latch] == leaf(latch)) continue;
      const Bdd& next = functions[latch];
      if (next.is_true() || next.is_false()) {
        move.fixed.push_back(latch);
        move.fixed_values = move.fixed_values & equation(latch, next);
      } else {
        move.changed.push_back(latch);
        move.next.push_back(next);
      }
    }
  }
  for (std::uint32_t latch = 0; latch < game.latches; ++latch) tie_if_better(latch);
}

void BddMoves::tie_if_better(std::uint32_t latch) {
  constexpr std::size_t least_function_nodes = 20;
  constexpr std::size_t most_guard_nodes = 20'000;
  struct Change {
    Move* move;
    Bdd* next;
    Bdd guard;
  };
  std::vector<Change> changes;
  std::size_t largest = 0;
  for (Move& move : moves_) {
    const auto found = std::ranges::lower_bound(move.changed, latch);
    if (found == move.changed.end() || *found != latch) continue;
    changes.push_back({&move, &move.next[static_cast<std::size_t>(found - move.changed.begin())], Bdd()});
    largest = std::max(largest, changes.back().next->nodes());
  }
  if (largest < least_function_nodes) return;
  for (Change& change : changes) {
    change.guard = change.move->guard & equation(next_value(latch), *change.next);
    if (change.guard.nodes() > most_guard_nodes) return;
  }
  is_tied_[latch] = true;
  for (Change& change : changes) {
    change.move->guard = std::move(change.guard);
    change.move->chosen.push_back(next_value(latch));
    *change.next = Bdd::variable(next_value(latch));
  }
}

Bdd BddMoves::predecessors(int player, const Bdd& states) const {
  Bdd found;
  for (const Move& move : moves_) {
    if (move.player != player) continue;
    // Composition would also visit the branches that a constant rules out.
    const Bdd arrives = compose(exists(move.fixed, states, move.fixed_values), move.changed, move.next);
    found = found | exists(move.chosen, move.guard, arrives);
  }
  return found;
}

bool BddMoves::add_reachable(Bdd& states, std::size_t most_effort) const {
  struct Relation {
    Bdd pairs;
    BddVariables new_values = {};
    std::vector<Bdd> latches = {};
  };
  std::vector<Relation> relations;
  for (const Move& move : moves_) {
    Relation& relation = relations.emplace_back(Relation{move.guard});
    for (std::size_t index = 0; index < move.changed.size(); ++index) {
      if (solvers::BddManager::effort() > most_effort) return false;
      relation.new_values.push_back(next_value(move.changed[index]));
      relation.latches.push_back(Bdd::variable(move.changed[index]));
      relation.pairs = relation.pairs & equation(relation.new_values.back(), move.next[index]);
    }
    relation.pairs = exists(range_of(game_.latches, game_.aig.leaves() - game_.latches), relation.pairs);
  }
  for (Bdd before; std::exchange(before, states) != states;) {
    for (std::size_t index = 0; index < moves_.size(); ++index) {
      if (solvers::BddManager::effort() > most_effort) return false;
      const Move& move = moves_[index];
      const Relation& relation = relations[index];
      const Bdd image = exists(joined(move.fixed, move.changed), states, relation.pairs);
      states = states | (compose(image, relation.new_values, relation.latches) & move.fixed_values);
    }
  }
  return true;
}

}  // namespace haven::circuit
