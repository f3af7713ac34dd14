// Checks the conditions of a certificate as they are defined, by preimages under the moves. The engines
// decide the same conditions by another construction, so a mistake in theirs is unlikely to be repeated here.
//
// A winning set proves its claim by induction on the length of a play, which starts in it and never has to
// leave it. A refutation does so by induction on its list: each entry is unsafe, or player 1 can force an
// earlier one.
#include "words/proof/checker.hpp"

#include <fmt/core.h>

#include "automata/search.hpp"
#include "automata/sets.hpp"
#include "automata/transducer.hpp"

namespace haven::words {
namespace {

using Flaw = std::optional<std::string>;

Flaw flaw_of(const Game& game, const WinningSet& claim, Budget& budget) {
  const Dfa& set = claim.words;
  const auto show = [&](const Word& word) { return spell(game.alphabet, word); };
  if (const auto word = shortest_outside(game.initial, set, budget)) {
    return fmt::format("the initial word '{}' is not in the winning set", show(*word));
  }
  if (const auto word = shortest_outside(set, game.safe, budget)) {
    return fmt::format("the word '{}' is in the winning set but is not safe", show(*word));
  }
  if (const auto word =
          shortest_outside(intersect(set, game.player0, budget), preimage(game.moves, set, budget), budget)) {
    return fmt::format("player 0 has no move from '{}' that stays in the winning set", show(*word));
  }
  if (const auto word = shortest_in_both(intersect(set, game.player1, budget),
                                         preimage(game.moves, complement(set, budget), budget), budget)) {
    const Word outside = shortest_outside(image(game.moves, *word, budget), set, budget).value_or(Word());
    return fmt::format("player 1 can leave the winning set, from '{}' to '{}'", show(*word), show(outside));
  }
  return std::nullopt;
}

/// The words of `layer` that are safe and that player 1 cannot force into `lost` in one move.
Dfa unjustified(const Game& game, const Dfa& layer, const Dfa& lost, Budget& budget) {
  Dfa rest = intersect(layer, game.safe, budget);
  if (const Dfa of_player1 = intersect(rest, game.player1, budget); !is_empty(of_player1)) {
    rest = subtract(rest, intersect(of_player1, preimage(game.moves, lost, budget), budget), budget);
  }
  if (const Dfa of_player0 = intersect(rest, game.player0, budget); !is_empty(of_player0)) {
    rest = subtract(
        rest, subtract(of_player0, preimage(game.moves, complement(lost, budget), budget), budget), budget);
  }
  return rest;
}

/// Whether the word is unsafe, or player 1 can force `lost` or `lost_words` in one move. The two sets are
/// kept apart, because uniting them after each word would take quadratic time.
bool is_justified(const Game& game, const Word& word, const Dfa& lost, const Dfa& lost_words,
                  Budget& budget) {
  if (!game.safe.accepts(word)) return true;
  const Dfa successors = image(game.moves, word, budget);
  if (game.player1.accepts(word) &&
      (shortest_in_both(successors, lost, budget) || shortest_in_both(successors, lost_words, budget))) {
    return true;
  }
  return game.player0.accepts(word) &&
         !shortest_outside(subtract(successors, lost, budget), lost_words, budget);
}

Flaw flaw_of(const Game& game, const Refutation& claim, Budget& budget) {
  const auto show = [&](const Word& word) { return spell(game.alphabet, word); };
  if (!game.initial.accepts(claim.start)) {
    return fmt::format("the start word '{}' is not initial", show(claim.start));
  }
  Dfa lost(game.alphabet.size());
  for (std::size_t index = 0; index < claim.layers.size(); ++index) {
    if (const auto word = shortest_word(unjustified(game, claim.layers[index], lost, budget), budget)) {
      return fmt::format(
          "the word '{}' in layer {} is safe, and player 1 cannot force an earlier layer from it",
          show(*word), index);
    }
    lost = unite(lost, claim.layers[index], budget);
  }
  Dfa lost_words(game.alphabet.size());
  for (const Word& word : claim.lost_words) {
    if (!is_justified(game, word, lost, lost_words, budget)) {
      return fmt::format("the lost word '{}' is safe, and player 1 cannot force an earlier one from it",
                         show(word));
    }
    lost_words.set_accepting(lost_words.add_path(word));
  }
  if (!lost.accepts(claim.start) && !lost_words.accepts(claim.start)) {
    return fmt::format("the start word '{}' is not shown to be lost", show(claim.start));
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::string> find_flaw(const Game& game, const Certificate& certificate, Budget& budget) {
  return std::visit([&](const auto& claim) { return flaw_of(game, claim, budget); }, certificate);
}

}  // namespace haven::words
