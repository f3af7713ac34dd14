#include "circuit/engines/bdd_moves.hpp"

namespace haven::circuit {

BddMoves to_bdd_moves(const ParityGame& game) {
  BddMoves moves;
  for (const ParityGame::Move& given : game.moves) {
    const Signals signals = joined(given.next, {given.guard});
    const std::vector<Bdd> functions = to_bdds(game.aig, signals);
    if (functions.back().is_false()) continue;
    BddMove& move = moves.emplace_back();
    move.player = given.player;
    move.guard = functions.back();
    for (const std::size_t index : support(game.aig, signals)) {
      if (index >= game.latches) move.arguments.push_back(static_cast<std::uint32_t>(index));
    }
    for (std::uint32_t latch = 0; latch < game.latches; ++latch) {
      if (given.next[latch] == leaf(latch)) continue;
      const Bdd& next = functions[latch];
      if (next.is_true() || next.is_false()) {
        move.fixed.push_back(latch);
        move.fixed_values = move.fixed_values & choose(Bdd::variable(latch), next, !next);
      } else {
        move.changed.push_back(latch);
        move.next.push_back(next);
      }
    }
  }
  return moves;
}

Bdd predecessors(const BddMoves& moves, int player, const Bdd& states) {
  Bdd found;
  for (const BddMove& move : moves) {
    if (move.player != player) continue;
    // Composition would also visit the branches that a constant rules out.
    const Bdd arrives = compose(exists(move.fixed, states, move.fixed_values), move.changed, move.next);
    found = found | exists(move.arguments, move.guard, arrives);
  }
  return found;
}

std::optional<Bdd> reachable(const BddMoves& moves, Bdd initial, std::uint32_t first_next,
                             std::size_t most_effort) {
  struct Relation {
    Bdd pairs;
    BddVariables old_values;
    BddVariables new_values;
    std::vector<Bdd> latches;
  };
  std::vector<Relation> relations;
  for (const BddMove& move : moves) {
    Relation& relation =
        relations.emplace_back(Relation{move.guard, joined(move.fixed, move.changed), {}, {}});
    for (std::size_t index = 0; index < move.changed.size(); ++index) {
      if (solvers::BddManager::effort() > most_effort) return std::nullopt;
      relation.new_values.push_back(first_next + move.changed[index]);
      relation.latches.push_back(Bdd::variable(move.changed[index]));
      relation.pairs = relation.pairs &
                       choose(Bdd::variable(relation.new_values.back()), move.next[index], !move.next[index]);
    }
    relation.pairs = exists(move.arguments, relation.pairs);
  }
  Bdd reached = std::move(initial);
  for (Bdd before; std::exchange(before, reached) != reached;) {
    for (std::size_t index = 0; index < moves.size(); ++index) {
      if (solvers::BddManager::effort() > most_effort) return std::nullopt;
      const Relation& relation = relations[index];
      const Bdd image = exists(relation.old_values, reached, relation.pairs);
      reached = reached | (compose(image, relation.new_values, relation.latches) & moves[index].fixed_values);
    }
  }
  return reached;
}

}  // namespace haven::circuit
