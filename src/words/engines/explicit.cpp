// The engine `explicit`, and validation, for games on words. Both explore the game as a graph whose keys are
// words, starting from the initial ones; graph/engines/bounds.hpp says why a finite part can decide it.
//
// A vertex of a graph has one owner. So a word with two owners becomes player 1's, with one more move to a
// marked copy of it that is player 0's.
#include "automata/minimise.hpp"
#include "automata/search.hpp"
#include "automata/transducer.hpp"
#include "graph/engines/bounds.hpp"
#include "words/engines/engines.hpp"

namespace haven::words {
namespace {

using graph::Key;

constexpr Letter copy_mark = automata::epsilon;
/// Of infinitely many initial words, it lists this many times more than of infinitely many successors.
constexpr std::size_t initial_sample_factor = 8;

bool is_copy(Key key) { return !key.empty() && key.back() == copy_mark; }

class WordSpace : public graph::Space {
 public:
  WordSpace(const Game& game, Budget& budget) : game_(game), budget_(budget) {}

  void list_initial(graph::Listing& listing) override {
    list(game_.initial, std::min(listing.limit(), initial_sample_factor * listing.sample_size()), listing);
  }

  void list_successors(Key vertex, graph::Listing& listing) override {
    const Key word = vertex.first(vertex.size() - (is_copy(vertex) ? 1 : 0));
    const bool player0_moves = game_.player0.accepts(word);
    const bool player1_moves = !is_copy(vertex) && game_.player1.accepts(word);
    if (player0_moves && player1_moves) {
      Word copy(word.begin(), word.end());
      copy.push_back(copy_mark);
      listing.add(copy);
    }
    if (player0_moves || player1_moves)
      list(image(game_.moves, word, budget_), listing.sample_size(), listing);
  }

  Traits traits(Key vertex) override {
    if (is_copy(vertex)) return {};
    const bool is_safe = game_.safe.accepts(vertex);
    return {game_.player0.accepts(vertex) && !game_.player1.accepts(vertex) ? 0 : 1, is_safe ? 0U : 1U,
            !is_safe};
  }

  std::string name(Key vertex) override {
    return spell(game_.alphabet, vertex.first(vertex.size() - (is_copy(vertex) ? 1 : 0)));
  }

 private:
  /// Lists a finite set as far as the listing has room, and of an infinite one only the shortest words.
  void list(const Dfa& set, std::size_t sample_size, graph::Listing& listing) {
    const auto first = first_words(set, longest_length(set) ? listing.limit() : sample_size, budget_);
    for (const Word& word : first.words) listing.add(word);
    if (!first.is_complete) listing.mark_partial();
  }

  const Game& game_;
  Budget& budget_;
};

}  // namespace

std::unique_ptr<graph::Space> make_space(const Game& game, Budget& budget) {
  return std::make_unique<WordSpace>(game, budget);
}

Certificate solve_explicitly(const Game& game, Budget& budget, Statistics& stats) {
  constexpr std::size_t default_vertices = 100'000;
  WordSpace space(game, budget);
  const graph::FiniteProof proof =
      decide_by_exploring(space, budget.vertices().value_or(default_vertices), budget, stats);
  const auto word_at = [&](graph::Vertex vertex) {
    const Key key = proof.explorer.key(vertex);
    return Word(key.begin(), key.end());
  };
  Dfa tree(game.alphabet.size());
  std::vector<Word> lost_words;
  for (const graph::Vertex vertex : proof.support()) {
    const Word word = word_at(vertex);
    budget.poll(word.size());
    if (is_copy(word)) continue;
    if (proof.winner == 0) {
      tree.set_accepting(tree.add_path(word));
    } else {
      lost_words.push_back(word);
    }
  }
  if (proof.winner == 0) return WinningSet{minimise(tree, budget)};
  return Refutation{word_at(proof.starts.at(0)), {}, std::move(lost_words)};
}

Validation validate(const Game& game, const Certificate& certificate, std::size_t max_vertices,
                    Budget& budget) {
  const auto* refutation = std::get_if<Refutation>(&certificate);
  Dfa lost_words(game.alphabet.size());
  for (const Word& word : refutation != nullptr ? refutation->lost_words : std::vector<Word>()) {
    lost_words.set_accepting(lost_words.add_path(word));
  }
  const auto is_covered = [&](Key word) {
    if (refutation == nullptr) return std::get<WinningSet>(certificate).words.accepts(word);
    budget.poll(refutation->layers.size());
    return lost_words.accepts(word) ||
           std::ranges::any_of(refutation->layers, [&](const Dfa& layer) { return layer.accepts(word); });
  };
  const auto claim = [&](Key key) {
    return !is_copy(key) && is_covered(key) ? std::optional(winner_of(certificate)) : std::nullopt;
  };
  WordSpace space(game, budget);
  return graph::validate(space, winner_of(certificate), claim, max_vertices, budget);
}

}  // namespace haven::words
