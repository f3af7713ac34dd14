#include "language/words_form.hpp"

#include <fmt/core.h>

#include "automata/search.hpp"
#include "automata/sets.hpp"
#include "automata/transducer.hpp"
#include "base/text.hpp"
#include "language/regex.hpp"
#include "words/ownership.hpp"

namespace haven::language {
namespace {

/// The lines that start with one keyword. `safe` lines are intersected, and the others united.
struct Lines {
  std::vector<Token> keywords;
  std::vector<Fragment> parts;
};

class WordsForm {
 public:
  WordsForm(Tokens tokens, ParameterReader& parameters)
      : tokens_(std::move(tokens)), parameters_(parameters), regex_(tokens_, game_.alphabet, parameters) {}

  words::Game read() && {
    while (!tokens_.at_end()) {
      if (parameters_.read_line(tokens_)) continue;
      read_statement();
      tokens_.end_statement();
    }
    parameters_.require_all_used();
    if (!lines_.contains("safe")) {
      tokens_.fail(tokens_.peek(), "the game has no objective", "add a line 'safe ...' with the safe words");
    }
    const std::size_t letters = game_.alphabet.size();
    const auto all = [&](std::string_view keyword) { return Fragment::choice(lines_[keyword].parts); };
    game_.initial = all("init").to_dfa(letters, tokens_.budget());
    game_.safe = in_all(lines_["safe"].parts);
    game_.player0 = all("player0").to_dfa(letters, tokens_.budget());
    game_.player1 = all("player1").to_dfa(letters, tokens_.budget());
    game_.moves = reduce(all("move").to_transducer(letters), tokens_.budget());
    require_owners();
    return std::move(game_);
  }

 private:
  /// Halving keeps the automata of many lines small for as long as possible.
  [[nodiscard]] automata::Dfa in_all(std::span<const Fragment> sets) const {
    if (sets.size() == 1) return Fragment::choice(sets).to_dfa(game_.alphabet.size(), tokens_.budget());
    const std::size_t half = sets.size() / 2;
    return intersect(in_all(sets.first(half)), in_all(sets.subspan(half)), tokens_.budget());
  }

  void read_statement() {
    static const std::vector<std::string> keywords = {"param",   "assume", "alphabet", "let", "player0",
                                                      "player1", "move",   "init",     "safe"};
    const Token keyword = tokens_.take();
    if (is_objective_keyword(keyword) && !is(keyword, "safe")) {
      tokens_.fail(keyword, "the objective of a game on words is always 'safe'");
    }
    if (std::ranges::none_of(keywords, [&](const std::string& word) { return is(keyword, word); })) {
      const std::string hint = did_you_mean(keyword.text, keywords);
      tokens_.fail(keyword, fmt::format("{} does not start a line in a game on words", quote(keyword.text)),
                   hint.empty() ? "a line starts with one of: " + join(keywords) : hint);
    }
    if (is(keyword, "alphabet")) {
      read_alphabet(keyword);
    } else if (game_.alphabet.size() == 0) {
      tokens_.fail(keyword, "the 'alphabet' line must come before this one");
    } else if (is(keyword, "let")) {
      regex_.define();
    } else {
      Lines& lines = lines_[keyword.text];
      lines.keywords.push_back(keyword);
      lines.parts.push_back(is(keyword, "move") ? regex_.read_relation() : regex_.read_set());
    }
  }

  void read_alphabet(const Token& keyword) {
    if (game_.alphabet.size() > 0) tokens_.fail(keyword, "there is already an 'alphabet' line");
    for (bool more = true; more; more = tokens_.skip(",")) {
      const Token letter = tokens_.expect_label("a letter");
      if (letter.text.empty() || letter.text == "_" || is(letter, "not")) {
        tokens_.fail(letter, fmt::format("{} cannot be a letter", quote(letter.text)));
      }
      if (!game_.alphabet.insert(letter.text).is_new) {
        tokens_.fail(letter, fmt::format("the letter {} is listed twice", quote(letter.text)));
      }
      if (game_.alphabet.size() > words::max_letters) {
        tokens_.fail(letter,
                     fmt::format("the alphabet has more letters than the limit of {}", words::max_letters));
      }
    }
    if (tokens_.statement_goes_on()) tokens_.unexpected("',' between letters");
  }

  /// Each word that matters needs exactly one owner. The error points at the first line that holds the word.
  void require_owners() {
    using Role = words::OwnershipFault::Role;
    for (const words::OwnershipFault& fault : ownership_faults(game_, tokens_.budget())) {
      const bool is_shared = fault.role == Role::shared;
      const std::string_view unowned_in = fault.role == Role::initial ? "init" : "move";
      const Lines& lines = lines_[is_shared ? "player1" : unowned_in];
      automata::Dfa word(game_.alphabet.size());
      word.set_accepting(word.add_path(fault.word));
      const auto culprit = std::ranges::find_if(lines.parts, [&](const Fragment& part) {
        const automata::Transducer relation = part.to_transducer(word.letters());
        const automata::Nfa side = fault.role == Role::target ? range(relation) : domain(relation);
        return shortest_in_both(word, side, tokens_.budget()).has_value();
      });
      tokens_.fail(lines.keywords.at(static_cast<std::size_t>(culprit - lines.parts.begin())), fault.message,
                   is_shared ? "" : "add it to a 'player0' or a 'player1' line");
    }
  }

  Tokens tokens_;
  ParameterReader& parameters_;
  words::Game game_;
  RegexReader regex_;
  std::map<std::string_view, Lines> lines_;
};

}  // namespace

words::Game read_words_form(Tokens tokens, ParameterReader& parameters) {
  return WordsForm(std::move(tokens), parameters).read();
}

}  // namespace haven::language
