#include "sizes/strategy/strategy.hpp"

#include <fmt/core.h>

#include "automata/search.hpp"
#include "automata/sets.hpp"
#include "base/text.hpp"
#include "sizes/engines/window.hpp"
#include "sizes/notation.hpp"
#include "terms/evaluate.hpp"
#include "words/strategy/strategy.hpp"

namespace haven::sizes {

Dfa won_words(const Game& game, const Certificate& certificate, Player player, Budget& budget) {
  Dfa set(game.alphabet.size());
  for (const words::Certificate& one : certificate) {
    if (winner_in(game, one) == player) set = unite(set, claimed_words(game, one, budget), budget);
  }
  return set;
}

model::Strategy strategy_of(const std::shared_ptr<const Game>& game, const Certificate& certificate,
                            const model::Game& expanded, std::size_t size, Budget& budget) {
  const auto decides = [&](const words::Certificate& one) {
    return sizes_won(*game, winner_in(*game, one), claimed_words(*game, one, budget), budget).contains(size);
  };
  const auto found = std::ranges::find_if(certificate, decides);
  if (found == certificate.end())
    throw GaveUp("the proof has no case for this size, which is a fault in haven");
  struct Shared {
    std::shared_ptr<const Game> game;
    words::Certificate proof;
    Codec codec;
  };
  const auto shared = std::make_shared<const Shared>(Shared{game, *found, Codec(*game, expanded, size)});
  const Player winner = winner_in(*game, *found);
  const Dfa starts = intersect(game->words.initial, SizeSet::only(size).words(game->alphabet.size()), budget);
  const auto start = shortest_in_both(starts, claimed_words(*game, *found, budget), budget);
  const auto covers = [shared](const model::Values& state) {
    return words::covers(shared->proof, shared->codec.encode(state));
  };
  const auto next_set = [shared, winner, &expanded, &budget](const model::Values& state) {
    if (!holds(owned_by(expanded, winner), state)) return model::Term();
    const auto next =
        winning_successor(shared->game->words, shared->proof, shared->codec.encode(state), budget);
    return next ? only(expanded, shared->codec.decode(*next)) : terms::truth(false);
  };
  return {winner, start ? shared->codec.decode(*start) : model::Values(), covers, next_set};
}

std::optional<std::string> range_warning(const Game& game, const Certificate& certificate, Budget& budget) {
  constexpr std::size_t largest_searched = 8;
  constexpr std::size_t max_moves = 64;
  for (const Move& move : game.moves) {
    if (move.player == 0 || move.overflows.is_constant(false)) continue;
    const Dfa hers = intersect(won_words(game, certificate, 0, budget), game.words.safe, budget);
    const Dfa stopped = intersect(words_of(move.overflows, game.alphabet, budget), hers, budget);
    // One small size is searched, to leave out what no play reaches.
    const auto size = (SizeSet::of(stopped, budget) & sizes_won(game, certificate, budget)[0]).first();
    if (!size) continue;
    const Dfa of_size = intersect(hers, SizeSet::only(*size).words(game.alphabet.size()), budget);
    const auto reached =
        *size <= largest_searched ? reachable_part(game, of_size, max_moves, budget) : std::nullopt;
    if (const auto word = shortest_in_both(stopped, reached.value_or(of_size), budget)) {
      return fmt::format(
          "player 1's move {} would take a variable out of its range at {}, so he cannot make it there, and "
          "player 0's win may rest on that; widen the range, or guard the move with 'when' if this is meant",
          quote(move.name), quote(state_text(game.alphabet, *word)));
    }
  }
  return std::nullopt;
}

}  // namespace haven::sizes
