#include "sizes/engines/ranks.hpp"

#include "automata/search.hpp"
#include "automata/sets.hpp"
#include "words/engines/lookahead.hpp"

namespace haven::sizes {
namespace {

/// Rounds of the attractor before each.
constexpr std::size_t rounds_between = 2;

/// The weights that count the letters whose digit in `field` passes `weigh`.
template <class Weigh>
std::vector<int> weights_by(const Alphabet& alphabet, std::size_t field, Weigh weigh) {
  std::vector<int> weights;
  weights.reserve(alphabet.size());
  for (Letter letter = 0; letter < alphabet.size(); ++letter) {
    const bool has_field = alphabet.fields()[field].is_in(letter < alphabet.heads());
    weights.push_back(has_field ? weigh(static_cast<int>(alphabet.digit(letter, field))) : 0);
  }
  return weights;
}

/// Whether descents by this ranking win the game of this one size.
bool wins_size(const Game& game, const words::Ranking& ranking, const words::RankedMoves& moves,
               const Dfa& winnable, std::size_t size, std::size_t max_descents, Budget& budget) {
  const Dfa all = SizeSet::only(size).words(game.alphabet.size());
  const auto attracted = [&](const Dfa& targets, std::size_t rounds) {
    Dfa rest = subtract(all, targets, budget);
    for (; rounds > 0; --rounds) rest = shrink(game.words, rest, budget);
    return subtract(all, rest, budget);
  };
  Dfa lost = subtract(all, game.words.safe, budget);
  for (std::size_t descents = 0; descents < max_descents; ++descents) {
    const Dfa open = subtract(intersect(winnable, all, budget), lost, budget);
    const auto set = descending_part(game.words, ranking, moves, open, lost, 8 * size, budget);
    if (!set) return false;
    // What is won within the ranking's moves descends by any rank, and says nothing for this one.
    if (!shortest_outside(*set, attracted(lost, static_cast<std::size_t>(ranking.moves)), budget))
      return false;
    lost = attracted(unite(lost, *set, budget), rounds_between);
    if (sizes_won(game, game.attacker, lost, budget).contains(size)) return true;
  }
  return false;
}

}  // namespace

std::vector<words::Ranking> candidate_rankings(const Alphabet& alphabet) {
  constexpr int few_values = 6;
  std::vector<std::vector<int>> all;
  const auto add = [&](std::vector<int> weights) {
    if (std::ranges::find(all, weights) == all.end()) all.push_back(std::move(weights));
  };
  std::array<std::vector<int>, 2> totals = {std::vector(alphabet.size(), 0), std::vector(alphabet.size(), 0)};
  for (std::size_t index = 0; index < alphabet.fields().size(); ++index) {
    const Field& field = alphabet.fields()[index];
    const int top = static_cast<int>(field.digits) - 1;
    if (field.kind == Field::Kind::scalar || top > words::Ranking::max_bound) continue;
    const std::array directions = {weights_by(alphabet, index, std::identity()),
                                   weights_by(alphabet, index, [&](int digit) { return top - digit; })};
    if (field.kind == Field::Kind::index) {
      add(directions[0]);  // Where it is can be measured from both ends.
      continue;
    }
    for (std::size_t direction = 0; direction < 2; ++direction) {
      add(directions.at(direction));
      std::ranges::transform(totals.at(direction), directions.at(direction), totals.at(direction).begin(),
                             std::plus());
    }
    for (int value = 0; value <= top && top < few_values; ++value) {
      add(weights_by(alphabet, index, [&](int digit) { return digit == value ? 1 : 0; }));
      add(weights_by(alphabet, index, [&](int digit) { return digit == value ? 0 : 1; }));
    }
  }
  for (std::vector<int>& total : totals) {
    if (std::ranges::max(total) <= words::Ranking::max_bound) add(std::move(total));
  }
  return words::rankings_by(all);
}

std::optional<std::size_t> trial_size(const Game& game, const Window& window) {
  // A tiny game may be won before any rank has to fall. But where plays are very long, larger windows are
  // slow to come.
  constexpr std::size_t long_play = 100;
  constexpr std::size_t usual = 8;
  const std::size_t least =
      window.refutation.layers.size() > long_play ? std::min(usual, window.size - 1) : usual;
  return (window.guessed.at(static_cast<std::size_t>(game.attacker)) & SizeSet::from(least) &
          SizeSet::up_to(window.size))
      .first();
}

std::optional<words::Refutation> refute_by(const Game& game, const words::Ranking& ranking,
                                           const Window& window, std::size_t max_descents, Budget& budget) {
  const SizeSet& wanted = window.guessed.at(static_cast<std::size_t>(game.attacker));
  const words::RankedMoves moves(game.words, ranking, budget);
  const auto size = trial_size(game, window);
  if (!size || !wins_size(game, ranking, moves, window.lost, *size, max_descents, budget))
    return std::nullopt;
  words::LostWords lost(game.words, budget);
  const Dfa within = wanted.words(game.alphabet.size());
  for (std::size_t descents = 0;
       descents < max_descents && lost.descend(ranking, moves, window.lost, window.horizon(), within, budget);
       ++descents) {
    for (std::size_t round = 0; round <= rounds_between; ++round) {
      if (round > 0) lost.attract(budget);
      if (!sizes_won(game, game.attacker, complement(lost.remaining(), budget), budget).is_finite())
        return lost.proof();
    }
  }
  return std::nullopt;
}

}  // namespace haven::sizes
