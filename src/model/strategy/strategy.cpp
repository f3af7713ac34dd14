#include "model/strategy/strategy.hpp"

#include "model/codec.hpp"
#include "model/strategy/stage_strategy.hpp"
#include "solvers/smt.hpp"
#include "terms/evaluate.hpp"

namespace haven::model {
namespace {

Strategy over_set(const Game& game, Player winner, const Term& set, Budget& budget) {
  return {winner, solvers::Smt(game.variables.size(), budget).find(game.initial & set).value_or(Values()),
          [set](const Values& state) { return holds(set, state); }, [set](const Values&) { return set; }};
}

Strategy over_list(const Game& game, Player winner, const StateList& list) {
  const std::shared_ptr<const Codec> codec = make_codec(game);
  const auto find = [codec, &list](const Values& state) {
    const auto key = codec->encode(state);
    return key ? list.states.find(*key) : std::nullopt;
  };
  const auto next_set = [codec, find, &list, &game](const Values& state) {
    const auto index = find(state);
    return index && list.moves[*index] != graph::no_vertex
               ? only(game, codec->decode(list.states[list.moves[*index]]))
               : Term();
  };
  return {winner, codec->decode(list.states[0]),
          [find](const Values& state) { return find(state).has_value(); }, next_set};
}

}  // namespace

Strategy strategy_of(const Game& game, const Certificate& certificate, Budget& budget) {
  const Proof& proof = certificate.proof;
  if (const auto* list = std::get_if<StateList>(&proof)) return over_list(game, certificate.winner, *list);
  if (const auto* invariant = std::get_if<Invariant>(&proof)) {
    return over_set(game, certificate.winner, invariant->set, budget);
  }
  const auto* layers = std::get_if<Layers>(&proof);
  const auto stages =
      std::make_shared<const Stages>(layers != nullptr ? as_stages(*layers) : std::get<Stages>(proof));
  Strategy strategy = over_set(game, certificate.winner, won_after(*stages), budget);
  strategy.next_set = [stages, strategy = StageStrategy(game, *stages)](const Values& state) mutable {
    return strategy.next_set(state);
  };
  return strategy;
}

}  // namespace haven::model
