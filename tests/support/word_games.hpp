// Games on words for tests, and a solver for them that shares no code with haven.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "support/test.hpp"

namespace haven::test {

/// A transducer over the letters a and b, with '_' for none. A set is one that copies. It starts in state 0.
struct NaiveMachine {
  struct Arc {
    unsigned source;
    char read;
    char write;
    unsigned target;
  };
  std::vector<Arc> arcs;
  std::set<unsigned> accepting;
};

/// All words longer than `max_length` come out as "aa...a", one letter too long.
std::set<std::string> outputs(const NaiveMachine& machine, const std::string& word, std::size_t max_length);
bool accepts(const NaiveMachine& set, const std::string& word);
std::vector<std::string> words_up_to(std::size_t length);

/// Nothing longer than `max_length` matters: it is either unsafe or cannot be reached.
struct NaiveWordGame {
  static constexpr std::size_t max_length = 4;
  NaiveMachine initial;
  NaiveMachine safe;
  NaiveMachine player0;
  NaiveMachine player1;
  NaiveMachine moves;
};

NaiveMachine random_machine(Random& random, unsigned states, bool rewrites);

/// Has dead ends, and words with two owners or none. With `finite_safe_set`, moves may lengthen a word
/// without bound; otherwise they never lengthen it.
NaiveWordGame random_word_game(Random& random, bool finite_safe_set);

std::string to_blocks(const NaiveWordGame& game);
/// Player 0's region, among the words up to `max_length`.
std::set<std::string> naive_winning_words(const NaiveWordGame& game);
int naive_winner(const NaiveWordGame& game);

/// Player 0 wins, as there are always as many a's as b's. No regular set says that, so no engine ends.
constexpr const char* undecided_game = R"(
alphabet grow, shrink, a, b
player0 not .*
player1 (grow | shrink) a* b*
move grow _:a a* b* _:b
move grow:shrink a* b*
move shrink a:_ a* b* b:_
move shrink:grow
init grow
safe not (shrink a+ | shrink b+)
)";

}  // namespace haven::test
