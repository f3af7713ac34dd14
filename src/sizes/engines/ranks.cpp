#include "sizes/engines/ranks.hpp"

#include "automata/search.hpp"
#include "automata/sets.hpp"
#include "words/engines/lookahead.hpp"

namespace haven::sizes {
namespace {

/// A descent may end in words that an earlier one has won, as when the defender can undo progress a few times.
constexpr std::size_t max_descents = 6;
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
bool wins_size(const Game& game, const words::Ranking& ranking, const words::RankedMoves& moves, const Dfa& winnable, std::size_t size, Budget& budget) {
  const Dfa all = SizeSet::only(size).words(game.alphabet.size());
  Dfa lost = subtract(all, game.words.safe, budget);
  for (std::size_t descents = 0; descents < max_descents; ++descents) {
    const Dfa open = subtract(intersect(winnable, all, budget), lost, budget);
    const auto set = descending_part(game.words, ranking, moves, open, lost, 8 * size, budget);
    if (!set || is_empty(*set)) return false;
    lost = unite(lost, *set, budget);
    for (std::size_t round = 0; round < rounds_between; ++round) lost = subtract(all, shrink(game.words, subtract(all, lost, budget), budget), budget);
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
    const std::array directions = {weights_by(alphabet, index, std::identity()), weights_by(alphabet, index, [&](int digit) { return top - digit; })};
    for (std::size_t direction = 0; direction < 2; ++direction) {
      add(directions.at(direction));
      std::ranges::transform(totals.at(direction), directions.at(direction), totals.at(direction).begin(), std::plus());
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

std::optional<words::Refutation> refute_by(const Game& game, const words::Ranking& ranking, const Window& window, bool& is_hopeless, Budget& budget) {
  // In a tiny game every rank falls in time, or else the game is won before it has to.
  constexpr std::size_t trial_size = 8;
  const SizeSet& wanted = window.guessed.at(static_cast<std::size_t>(game.attacker));
  const words::RankedMoves moves(game.words, ranking, budget);
  const auto size = (wanted & SizeSet::from(trial_size) & SizeSet::up_to(window.size)).first();
  if (!size) return std::nullopt;
  is_hopeless = !wins_size(game, ranking, moves, window.lost, *size, budget);
  if (is_hopeless) return std::nullopt;
  words::LostWords lost(game.words, budget);
  const Dfa within = wanted.words(game.alphabet.size());
  for (std::size_t descents = 0; descents < max_descents && lost.descend(ranking, moves, window.lost, window.horizon(), within, budget); ++descents) {
    for (std::size_t round = 0; round <= rounds_between; ++round) {
      if (round > 0) lost.attract(budget);
      if (!sizes_won(game, game.attacker, complement(lost.remaining(), budget), budget).is_finite()) return lost.proof();
    }
  }
  return std::nullopt;
}

}  // namespace haven::sizes
