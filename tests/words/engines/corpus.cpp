#include <filesystem>

#include "api/loaded_game.hpp"
#include "automata/minimise.hpp"
#include "automata/search.hpp"
#include "automata/sets.hpp"
#include "automata/transducer.hpp"
#include "support/files.hpp"
#include "support/test.hpp"

namespace haven::test {
namespace {

using automata::Dfa;

/// Moves are compared on all words up to this length.
constexpr std::size_t compared_length = 7;

void require_same_game(const Game& written, const Game& reference) {
  const auto& ours = std::get<words::Game>(api::GameAccess::unwrap(written));
  const auto& theirs = std::get<words::Game>(api::GameAccess::unwrap(reference));
  REQUIRE(ours.alphabet.size() == theirs.alphabet.size());
  Budget budget;
  const auto their_letter = [&](automata::Letter letter) {
    return theirs.alphabet.find(ours.alphabet[letter]).value();
  };
  const auto in_their_letters = [&](const Dfa& dfa) {
    Dfa renamed(dfa.letters(), dfa.size());
    for (automata::State state = 0; state < dfa.size(); ++state) {
      renamed.set_accepting(state, dfa.accepting(state));
      for (automata::Letter letter = 0; letter < dfa.letters(); ++letter) {
        renamed.set_next(state, their_letter(letter), dfa.next(state, letter));
      }
    }
    return minimise(renamed, budget);
  };
  CHECK(in_their_letters(ours.initial) == theirs.initial);
  CHECK(in_their_letters(ours.safe) == theirs.safe);
  CHECK(in_their_letters(ours.player0) == theirs.player0);
  CHECK(in_their_letters(ours.player1) == theirs.player1);
  const Dfa short_words = automata::words_up_to(compared_length, ours.alphabet.size());
  for (const automata::Word& word : first_words(short_words, 1'000'000, budget).words) {
    automata::Word renamed = word;
    std::ranges::transform(word, renamed.begin(), their_letter);
    if (in_their_letters(image(ours.moves, word, budget)) != image(theirs.moves, renamed, budget)) {
      FAIL("the moves differ at " << words::spell(ours.alphabet, word));
    }
  }
}

}  // namespace

TEST_CASE("the shipped encodings are the paper's games") {
  const auto paper = shared_file("corpus/words/paper/");
  if (!paper) return;
  for (const std::string name : {"box", "solitary-box", "diagonal", "evasion", "follow", "program-repair"}) {
    CAPTURE(name);
    require_same_game(load(project_file("encodings/" + name + ".hv")), load(*paper + name + ".rsg"));
  }
  for (const std::string size : {"10", "100", "1000"}) {
    require_same_game(load(project_file("encodings/scale.hv"), {{"N", size}}),
                      load(*paper + "scale-" + size + ".rsg"));
  }
}

TEST_CASE("the corpus of word games is solved, and an outside checker accepts the proofs") {
  const auto corpus = shared_file("corpus/words");
  if (!corpus) return;
  int games = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(*corpus)) {
    if (entry.path().extension() != ".rsg" && entry.path().extension() != ".txt") continue;
    CAPTURE(entry.path());
    const Sandbox sandbox;
    sandbox.write("game", read_file(entry.path()));
    const Outcome outcome = sandbox.run(
        "haven solve game --certificate proof >/dev/null && python3 \"$SHARED/tools/check_words.py\" "
        "game proof");
    CHECK(outcome.out == "ok\n");
    ++games;
  }
  CHECK(games >= 18);
}

}  // namespace haven::test
