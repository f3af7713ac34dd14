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
#include "words/proof/descent.hpp"

namespace haven::words {
namespace {

using Flaw = std::optional<std::string>;

Flaw flaw_in_set(const Game& game, const Dfa& set, Budget& budget) {
  const auto show = [&](const Word& word) { return spell(game.alphabet, word); };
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

Flaw flaw_of(const Game& game, const WinningSet& claim, Budget& budget) {
  if (const auto word = shortest_outside(game.initial, claim.words, budget)) {
    return fmt::format("the initial word '{}' is not in the winning set", spell(game.alphabet, *word));
  }
  return flaw_in_set(game, claim.words, budget);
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

/// Adds the layers to `lost`.
Flaw flaw_in_layers(const Game& game, const Refutation& claim, Dfa& lost, Budget& budget) {
  for (std::size_t index = 0; index < claim.layers.size(); ++index) {
    const Dfa& layer = claim.layers[index];
    if (const auto ranking = claim.rankings.find(index); ranking != claim.rankings.end()) {
      const RankedMoves moves(game, ranking->second, budget);
      if (const auto word = shortest_outside(
              layer, Descent(game, ranking->second, moves, layer, lost, budget).descending(), budget)) {
        return fmt::format("from the word '{}' in layer {}, player 1 cannot force a lower rank",
                           spell(game.alphabet, *word), index);
      }
    } else if (const auto word = shortest_word(unjustified(game, layer, lost, budget), budget)) {
      return fmt::format(
          "the word '{}' in layer {} is safe, and player 1 cannot force an earlier layer from it",
          spell(game.alphabet, *word), index);
    }
    lost = unite(lost, layer, budget);
  }
  return std::nullopt;
}

Flaw flaw_of(const Game& game, const Refutation& claim, Budget& budget) {
  const auto show = [&](const Word& word) { return spell(game.alphabet, word); };
  if (!game.initial.accepts(claim.start)) {
    return fmt::format("the start word '{}' is not initial", show(claim.start));
  }
  Dfa lost(game.alphabet.size());
  if (Flaw flaw = flaw_in_layers(game, claim, lost, budget)) return flaw;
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

std::optional<std::string> find_flaw_in_sets(const Game& game, const Certificate& certificate,
                                             Budget& budget) {
  if (const auto* set = std::get_if<WinningSet>(&certificate)) return flaw_in_set(game, set->words, budget);
  const auto& refutation = std::get<Refutation>(certificate);
  Dfa lost(game.alphabet.size());
  return refutation.lost_words.empty() ? flaw_in_layers(game, refutation, lost, budget)
                                       : "single words prove nothing here";
}

}  // namespace haven::words
