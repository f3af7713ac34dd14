#include "api/loaded_game.hpp"
#include "automata/search.hpp"
#include "automata/transducer.hpp"
#include "base/text.hpp"
#include "support/test.hpp"

namespace haven::test {
namespace {

const std::string words_preamble = "param K: int = 2\nalphabet a, b\nplayer0 .*\nsafe .*\n";

/// The first six words of the initial set, or of the successors of the first initial word.
std::string listed(const std::string& lines, const Parameters& parameters = {}) {
  const Game loaded = parse(words_preamble + lines, parameters);
  const auto& game = std::get<words::Game>(api::GameAccess::unwrap(loaded));
  Budget budget;
  const automata::Dfa set = game.moves.arcs().empty()
                                ? game.initial
                                : image(game.moves, shortest_word(game.initial, budget).value(), budget);
  std::vector<std::string> words;
  for (const auto& word : first_words(set, 6, budget).words) {
    words.push_back(words::spell(game.alphabet, word));
  }
  return join(words);
}

}  // namespace

TEST_CASE("regular expressions mean what they say") {
  CHECK(listed("init a b | b") == "b, a b");
  CHECK(listed("init a? b?") == "_, a, b, a b");
  CHECK(listed("init (a b)+ & .{0,4}") == "a b, a b a b");
  CHECK(listed("init (a* | b) b - a a .*") == "b, a b, b b");
  CHECK(listed("init not a* & .{2}") == "a b, b a, b b");
  CHECK(listed("init a{K,} - a{5,}") == "a a, a a a, a{4}");
  CHECK(listed("init a{2 * K + 1}", {{"K", "4"}}) == "a{9}");
  CHECK(listed("init a{0}") == "_");
  CHECK(listed("let x = a | _\ninit x x\ninit b") == "_, a, b, a a");
  CHECK(listed("init a  # comment\n  | b |\n  (a\n   \"b\")") == "a, b, a b");
}

TEST_CASE("moves copy, rewrite, insert and delete") {
  CHECK(listed("init a b\nmove a:b b") == "b b");
  CHECK(listed("init a b\nmove a:_? . _:a?") == "b, b a");
  CHECK(listed("init a b\nmove (a b):(b{2,3})") == "b b, b b b");
  CHECK(listed("init a\nmove .:. _:b{0,1}") == "a, b, a b, b b");
  CHECK(listed("init a\nmove a _:b*") == "a, a b, a b b, a b b b, a b{4}, a b{5}");
}

TEST_CASE("a word with two owners or none is an error that shows it") {
  const std::string start = "alphabet a, b\nsafe .*\nplayer0 a+\n";
  CHECK_THAT(parse_error(start + "player1 b\nplayer1 a a b?"),
             contains("5:1: both players own the word 'a a'"));
  CHECK_THAT(parse_error(start + "init a b?"), contains("4:1: nobody owns the initial word 'a b'"));
  CHECK_THAT(parse_error(start + "move a\nmove b:a"),
             contains("5:1: a move starts at the word 'b', which nobody owns"));
  CHECK_THAT(parse_error(start + "move a _:b"),
             contains("4:1: a move leads to the word 'a b', which nobody owns"));
}

TEST_CASE("faults in the words form are reported where they are") {
  CHECK(parse_error(words_preamble + "init ab*") ==
        "game:5:6: 'ab' is not in the alphabet and is not defined\n"
        "  init ab*\n"
        "       ^\n"
        "  hint: put spaces between letters");
  CHECK_THAT(parse_error(words_preamble + "inti a"), contains("did you mean 'init'?"));
  CHECK_THAT(parse_error(words_preamble + "init a:b"), contains("5:6: expected a set of words"));
  CHECK_THAT(parse_error(words_preamble + "init a |\nmove a"), contains("5:9: expected a letter"));
  CHECK_THAT(parse_error(words_preamble + "init (a\nmove a"), contains("5:8: expected ')'"));
  CHECK_THAT(parse_error(words_preamble + "init a{3,K}"), contains("run backwards"));
  CHECK_THAT(parse_error(words_preamble + "init a{K}", {{"K", "-1"}}), contains("cannot be negative"));
  CHECK_THAT(parse_error(words_preamble, {{"K", "two"}}), contains("K takes an integer, not 'two'"));
  CHECK_THAT(parse_error(words_preamble, {{"N", "1"}}), contains("no such parameter; it has K"));
  CHECK_THAT(parse_error("alphabet a, a"), contains("1:13: the letter 'a' is listed twice"));
  CHECK_THAT(parse_error("alphabet a\nplayer0 a"), contains("the game has no objective"));
  CHECK_THAT(parse_error("# nothing"), contains("there is no game in this file"));
}

TEST_CASE("expressions past the limits are refused") {
  CHECK_THAT(parse_error(words_preamble + "init a{1000000000}"), contains("expands past the limit"));
  CHECK_THAT(parse_error(words_preamble + "init a{1000}{1000}{1000}"), contains("expands past the limit"));
  CHECK_THAT(parse_error(words_preamble + "init " + std::string(100000, '(')),
             contains("nested deeper than the limit"));
}

TEST_CASE("with no initial word player 0 wins, with a warning") {
  const Game game = parse(words_preamble);
  CHECK_THAT(game.warnings().at(0), contains("no initial vertex"));
  CHECK(solve_with(game).winner == 0);
}

}  // namespace haven::test
