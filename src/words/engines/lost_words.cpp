#include "words/engines/lost_words.hpp"

#include "automata/search.hpp"
#include "automata/sets.hpp"
#include "words/engines/lookahead.hpp"
#include "words/engines/window.hpp"

namespace haven::words {

LostWords::LostWords(const Game& game, Budget& budget) : game_(&game), remaining_(game.safe) {
  proof_.layers.push_back(complement(game.safe, budget));
}

bool LostWords::attract(Budget& budget) {
  Dfa smaller = shrink(*game_, remaining_, budget);
  if (smaller == remaining_) return false;
  proof_.layers.push_back(subtract(remaining_, smaller, budget));
  remaining_ = std::move(smaller);
  return true;
}

bool LostWords::descend(const Ranking& ranking, const RankedMoves& moves, const Dfa& short_words,
                        std::size_t horizon, const Dfa& within, Budget& budget) {
  constexpr std::size_t repair_rounds = 4;
  const Dfa lost = complement(remaining_, budget);
  const auto seen = descending_part(*game_, ranking, moves, intersect(short_words, remaining_, budget), lost,
                                    8 * horizon, budget);
  if (!seen || is_empty(*seen)) return false;
  // The lost words are put back for the guess, as together they often make a simpler set.
  const Dfa open = intersect(within, remaining_, budget);
  for (const Dfa& guess :
       generalisations(unite(*seen, intersect(lost, short_words, budget), budget), horizon, open, budget)) {
    auto set = descending_part(*game_, ranking, moves, guess, lost, repair_rounds, budget);
    if (!set || longest_length(*set)) continue;
    Dfa smaller = subtract(remaining_, *set, budget);
    proof_.rankings.emplace(proof_.layers.size(), ranking);
    proof_.layers.push_back(std::move(*set));
    remaining_ = std::move(smaller);
    return true;
  }
  return false;
}

std::optional<Dfa> descending_part(const Game& game, const Ranking& ranking, const RankedMoves& moves,
                                   Dfa set, const Dfa& lost, std::size_t rounds, Budget& budget) {
  for (; rounds > 0; --rounds) {
    Dfa smaller = intersect(set, Descent(game, ranking, moves, set, lost, budget).descending(), budget);
    if (smaller == set) return set;
    set = std::move(smaller);
  }
  return std::nullopt;
}

std::vector<Ranking> rankings_by(const std::vector<std::vector<int>>& weights) {
  using Measure = Ranking::Measure;
  constexpr int steps_in_bound = 3;
  std::vector<Ranking> rankings;
  for (const int moves : {2, 4, 6}) {
    for (const Measure measure :
         {Measure::total, Measure::before, Measure::after, Measure::from_left, Measure::from_right}) {
      for (const std::vector<int>& one : weights) {
        const int heaviest = std::ranges::max(one);
        if (heaviest == 0 || (heaviest > 1 && (measure == Measure::before || measure == Measure::after)))
          continue;
        rankings.push_back({measure, one, moves, std::min(Ranking::max_bound, steps_in_bound * heaviest)});
      }
    }
  }
  return rankings;
}

}  // namespace haven::words
