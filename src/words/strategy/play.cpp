#include "words/strategy/play.hpp"

#include <fmt/core.h>

#include <charconv>
#include <map>

#include "automata/minimise.hpp"
#include "automata/search.hpp"
#include "automata/transducer.hpp"
#include "base/text.hpp"
#include "words/strategy/strategy.hpp"

namespace haven::words {
namespace {

using graph::Player;

/// Where both players own a word, player 1 may leave the move to player 0.
constexpr std::string_view pass = "(pass)";

/// Reads what `spell` writes.
Word read_word(const Game& game, std::string_view text) {
  constexpr std::size_t max_length = 1'000'000;
  std::map<std::string, Letter, std::less<>> letters;
  for (Letter letter = 0; letter < game.alphabet.size(); ++letter) {
    letters[spell_letter(game.alphabet[letter])] = letter;
  }
  Word word;
  for (std::string_view item : split(trimmed(text), ' ')) {
    if (item.empty() || item == "_") continue;
    std::size_t count = 1;
    if (const std::size_t brace = item.rfind('{');
        brace != std::string_view::npos && item.ends_with('}') &&
        std::from_chars(&item[brace + 1], &item.back(), count).ptr == &item.back()) {
      item = item.substr(0, brace);
    }
    const auto letter = letters.find(item);
    if (letter == letters.end()) {
      throw InputError(fmt::format("{} is not a letter; letters need spaces between them", quote(item)));
    }
    if (count > max_length - word.size()) {
      throw InputError(fmt::format("a word may have at most {} letters", max_length));
    }
    word.insert(word.end(), count, letter->second);
  }
  return word;
}

/// A move is the next word.
class WordPlayState final : public graph::CopyablePlayState<WordPlayState> {
 public:
  WordPlayState(const Game& game, const Certificate& certificate, Word start, Budget& budget)
      : game_(&game), certificate_(&certificate), budget_(&budget), word_(std::move(start)) {}

  [[nodiscard]] std::string position() const override { return spell(game_->alphabet, word_); }
  [[nodiscard]] std::optional<std::string> restart() const override {
    return has_passed_ ? std::nullopt : std::optional(position());
  }
  [[nodiscard]] Player turn() const override {
    return has_passed_ || (player0_owns() && !player1_owns()) ? 0 : 1;
  }
  [[nodiscard]] std::optional<graph::Ending> ending() const override {
    return game_->safe.accepts(word_) ? std::nullopt : std::optional(graph::at_target(1));
  }

  [[nodiscard]] graph::LegalMoves moves() const override {
    constexpr std::size_t max_listed_moves = 12;
    if (!player0_owns() && !player1_owns()) return {};
    const automata::WordList shortest =
        first_words(image(game_->moves, word_, *budget_), max_listed_moves, *budget_);
    graph::LegalMoves moves;
    for (const Word& word : shortest.words) moves.listed.push_back(spell(game_->alphabet, word));
    if (may_pass()) moves.listed.emplace_back(pass);
    if (!shortest.is_complete) moves.patterns.emplace_back("further words, none shorter");
    return moves;
  }

  [[nodiscard]] std::optional<Player> known_winner() const override {
    const bool needless_pass = has_passed_ && winner_of(*certificate_) == 1 && successor();
    return covers(*certificate_, word_) && !needless_pass ? std::optional(winner_of(*certificate_))
                                                          : std::nullopt;
  }

  [[nodiscard]] std::string winning_move() const override {
    const auto next = successor();
    return next ? spell(game_->alphabet, *next) : std::string(pass);
  }

  std::string play(std::string_view move) override {
    if (move == pass && may_pass()) {
      has_passed_ = true;
      return std::string(pass);
    }
    Word next = read_word(*game_, move);
    if (!image(game_->moves, word_, *budget_).accepts(next)) {
      throw InputError(fmt::format("there is no move from {} to {}", quote(position()), quote(move)));
    }
    word_ = std::move(next);
    has_passed_ = false;
    return position();
  }

 private:
  [[nodiscard]] bool player0_owns() const { return game_->player0.accepts(word_); }
  [[nodiscard]] bool player1_owns() const { return game_->player1.accepts(word_); }
  [[nodiscard]] bool may_pass() const { return player0_owns() && player1_owns() && !has_passed_; }
  [[nodiscard]] std::optional<Word> successor() const {
    return winning_successor(*game_, *certificate_, word_, *budget_);
  }

  const Game* game_;
  const Certificate* certificate_;
  Budget* budget_;
  Word word_;
  bool has_passed_ = false;
};

}  // namespace

Game starting_at(const Game& game, std::string_view position, Budget& budget) {
  Dfa start(game.alphabet.size());
  start.set_accepting(start.add_path(read_word(game, position)));
  Game result = game;
  result.initial = minimise(start, budget);
  return result;
}

std::unique_ptr<graph::PlayState> start_play(const Game& game, const Certificate& certificate,
                                             Budget& budget) {
  const auto* refutation = std::get_if<Refutation>(&certificate);
  return std::make_unique<WordPlayState>(
      game, certificate,
      refutation != nullptr ? refutation->start : shortest_word(game.initial, budget).value_or(Word()),
      budget);
}

}  // namespace haven::words
