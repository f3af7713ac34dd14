#include "words/proof/descent.hpp"

#include <array>
#include <ranges>

#include "automata/search.hpp"
#include "automata/sets.hpp"
#include "automata/transducer.hpp"
#include "base/numbering.hpp"

namespace haven::words {
namespace {

using automata::epsilon;
using automata::TransducerArc;
using Measure = Ranking::Measure;

/// What a walk along a move has seen of the ranks of the two words.
struct Meter {
  /// At least the second word's rank so far, less the first one's.
  int change = 0;
  /// For the first and the second word: whether it has had a letter with a weight.
  std::array<bool, 2> has_passed = {};
};

Meter after_arc(Meter meter, const TransducerArc& arc, const Ranking& ranking) {
  constexpr Meter hopeless = {RankedMoves::unbounded};
  if (meter.change == RankedMoves::unbounded) return meter;
  const std::array letters = {arc.read, arc.write};
  std::array<int, 2> weights = {};
  for (std::size_t side = 0; side < 2; ++side) {
    if (letters.at(side) == epsilon) continue;
    weights.at(side) = ranking.weights[letters.at(side)];
    if (ranking.measure != Measure::before && ranking.measure != Measure::after) continue;
    bool& has_passed = meter.has_passed.at(side);
    has_passed = has_passed || weights.at(side) > 0;
    weights.at(side) = has_passed == (ranking.measure == Measure::after) ? 1 : 0;
  }
  const int difference = weights[1] - weights[0];
  if (ranking.measure < Measure::from_left) {
    meter.change = std::max(meter.change + difference, -ranking.bound);
    return meter.change > ranking.bound ? hopeless : meter;
  }
  if ((arc.read == epsilon) != (arc.write == epsilon)) return hopeless;
  if (difference != 0 && (meter.change == 0 || ranking.measure == Measure::from_right))
    meter.change = difference < 0 ? -1 : 1;
  return meter;
}

/// Without the arcs from which no accepting state can be reached.
automata::Transducer without_dead_ends(std::size_t letters, const std::vector<bool>& accepting,
                                       std::vector<TransducerArc> arcs, Budget& budget) {
  std::vector<bool> is_useful = accepting;
  for (bool has_grown = true; std::exchange(has_grown, false);) {
    budget.poll(arcs.size());
    for (auto& arc : std::ranges::reverse_view(arcs)) {
      if (is_useful[arc.target] && !is_useful[arc.source]) has_grown = is_useful[arc.source] = true;
    }
  }
  std::erase_if(arcs, [&](const TransducerArc& arc) { return !is_useful[arc.target]; });
  return {letters, accepting, std::move(arcs)};
}

}  // namespace

RankedMoves::RankedMoves(const Game& game, const Ranking& ranking, Budget& budget) {
  SequenceNumbering<int> states;
  const auto number = [&](State state, const Meter& meter) {
    return states
        .insert(std::array{static_cast<int>(state), meter.change, meter.has_passed[0] ? 1 : 0,
                           meter.has_passed[1] ? 1 : 0})
        .number;
  };
  number(0, {});
  std::vector<TransducerArc> arcs;
  std::map<int, std::vector<State>> ends;
  for (State index = 0; index < states.size(); ++index) {
    const auto state = static_cast<State>(states[index][0]);
    const Meter meter = {states[index][1], {states[index][2] == 1, states[index][3] == 1}};
    // Words that are ordered like numbers have no distance, so no rise can be made up for.
    const bool is_beyond = ranking.measure >= Measure::from_left && meter.change > 0;
    if (game.moves.accepting(state)) ends[is_beyond ? unbounded : meter.change].push_back(index);
    budget.poll(8 * (1 + game.moves.arcs(state).size()));
    for (const TransducerArc& arc : game.moves.arcs(state))
      arcs.push_back({index, arc.read, arc.write, number(arc.target, after_arc(meter, arc, ranking))});
  }
  for (const auto& [change, members] : ends) {
    std::vector<bool> accepting(states.size(), false);
    for (const State member : members) accepting[member] = true;
    by_change_.emplace(change,
                       reduce(without_dead_ends(game.moves.letters(), accepting, arcs, budget), budget));
  }
}

const Dfa& Descent::within(int moves, int change) {
  if (change > ranking_.bound || (moves == 0 && change >= 0)) return lost_;
  const std::pair key = change < 0 ? std::pair(0, -1) : std::pair(moves, change);
  if (const auto known = known_.find(key); known != known_.end()) return known->second;
  if (change < 0) return known_.emplace(key, unite(lost_, set_, budget_)).first->second;
  const Dfa his = intersect(set_, game_.player1, budget_);
  Dfa forced = intersect(set_, game_.player0, budget_);
  Dfa result = lost_;
  for (const auto& [step, relation] : moves_.by_change()) {
    const Dfa& next = after(moves, change, step);
    result = unite(result, intersect(his, preimage(relation, next, budget_), budget_), budget_);
    forced = subtract(forced, preimage(relation, complement(next, budget_), budget_), budget_);
  }
  return known_.emplace(key, unite(result, forced, budget_)).first->second;
}

// He plays for the largest change that he can make up for, in the fewest moves. The rank less that change
// then never rises, and while it stays, the number of moves falls.
std::optional<Word> Descent::successor(const Word& word) {
  for (int change = ranking_.measure < Measure::from_left ? ranking_.bound : 0; change >= 0; --change) {
    for (int moves = 1; moves <= ranking_.moves; ++moves) {
      if (!within(moves, change).accepts(word)) continue;
      for (const auto& [step, relation] : moves_.by_change()) {
        if (auto next = shortest_in_both(image(relation, word, budget_), after(moves, change, step), budget_))
          return next;
      }
      return std::nullopt;
    }
  }
  return std::nullopt;
}

}  // namespace haven::words
