#include <algorithm>

#include "automata/fold.hpp"
#include "automata/minimise.hpp"
#include "automata/search.hpp"
#include "automata/sets.hpp"
#include "automata/subsets.hpp"
#include "automata/transducer.hpp"
#include "support/word_games.hpp"

namespace haven::test {
namespace {

using automata::Dfa;
using automata::Word;

constexpr unsigned states = 4;

automata::Transducer convert(const NaiveMachine& machine) {
  const auto letter = [](char c) {
    return c == '_' ? automata::epsilon : static_cast<automata::Letter>(c - 'a');
  };
  std::vector<automata::TransducerArc> arcs;
  arcs.reserve(machine.arcs.size());
  for (const auto& arc : machine.arcs) {
    arcs.push_back({arc.source, letter(arc.read), letter(arc.write), arc.target});
  }
  std::vector<bool> accepting(states, false);
  for (const unsigned state : machine.accepting) accepting[state] = true;
  return {2, accepting, arcs};
}

Word convert(const std::string& text) {
  Word word;
  for (const char c : text) word.push_back(static_cast<automata::Letter>(c - 'a'));
  return word;
}

Dfa minimal(const automata::Nfa& nfa, Budget& budget) { return minimise(determinise(nfa, budget), budget); }

}  // namespace

TEST_CASE("set operations and searches agree with membership") {
  Budget budget;
  for (unsigned seed = 0; seed < 150; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const NaiveMachine naive_left = random_machine(random, states, false);
    const NaiveMachine naive_right = random_machine(random, states, false);
    const automata::Nfa lazy_right = domain(convert(naive_right));
    const Dfa left = minimal(domain(convert(naive_left)), budget);
    const Dfa right = minimal(lazy_right, budget);
    const Dfa either = unite(left, right, budget);
    const Dfa both = intersect(left, right, budget);
    const Dfa only_left = subtract(left, right, budget);
    std::vector<Word> in_order;
    for (const std::string& text : words_up_to(5)) {
      const bool in_left = accepts(naive_left, text);
      const bool in_right = accepts(naive_right, text);
      REQUIRE(either.accepts(convert(text)) == (in_left || in_right));
      REQUIRE(both.accepts(convert(text)) == (in_left && in_right));
      REQUIRE(only_left.accepts(convert(text)) == (in_left && !in_right));
      if (in_left && !in_right && in_order.size() < 7) in_order.push_back(convert(text));
    }
    REQUIRE(intersect(left, lazy_right, budget) == both);
    REQUIRE(subtract(left, lazy_right, budget) == only_left);
    REQUIRE(first_words(only_left, in_order.size(), budget).words == in_order);
    if (!in_order.empty()) REQUIRE(shortest_outside(left, lazy_right, budget) == in_order[0]);
    REQUIRE(shortest_in_both(left, right, budget).has_value() == !is_empty(both));
    // Equal languages have equal minimal automata.
    REQUIRE(unite(only_left, both, budget) == left);
    REQUIRE(complement(complement(left, budget), budget) == left);
    const std::size_t horizon = 2 * (left.size() + 1);
    const Dfa short_words = intersect(left, automata::words_up_to(horizon, 2), budget);
    REQUIRE(minimise(automata::Folding(short_words, horizon, budget).fold(horizon), budget) == left);
  }
}

TEST_CASE("a minimal automaton has one state for each nonempty remainder") {
  Budget budget;
  for (unsigned seed = 0; seed < 200; ++seed) {
    Random random(seed);
    Dfa dfa(2, 6);
    for (automata::State state = 0; state < dfa.size(); ++state) {
      dfa.set_accepting(state, random.percent(40));
      for (automata::Letter letter = 0; letter < 2; ++letter) {
        if (random.percent(80)) dfa.set_next(state, letter, random.below(dfa.size()));
      }
    }
    std::set<std::vector<bool>> remainders;
    for (const std::string& prefix : words_up_to(5)) {
      std::vector<bool> remainder;
      for (const std::string& suffix : words_up_to(5)) {
        remainder.push_back(dfa.accepts(convert(prefix + suffix)));
      }
      if (std::ranges::count(remainder, true) > 0) remainders.insert(remainder);
    }
    REQUIRE(minimise(dfa, budget).size() == std::max<std::size_t>(remainders.size(), 1));
  }
}

TEST_CASE("images and preimages agree with running the transducer") {
  Budget budget;
  for (unsigned seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const NaiveMachine naive = random_machine(random, states, true);
    const automata::Transducer relation = reduce(convert(naive), budget);
    Dfa target(2);
    target.set_accepting(target.add_path(convert("ab")));
    const Dfa sources = minimal(preimage(relation, target, budget), budget);
    for (const std::string& from : words_up_to(3)) {
      const std::set<std::string> expected = outputs(naive, from, 3);
      const Dfa successors = image(relation, convert(from), budget);
      for (const std::string& to : words_up_to(3)) {
        REQUIRE(successors.accepts(convert(to)) == expected.contains(to));
      }
      REQUIRE(sources.accepts(convert(from)) == expected.contains("ab"));
    }
  }
}

TEST_CASE("finite languages are told from infinite ones") {
  Budget budget;
  CHECK(longest_length(automata::words_up_to(7, 2)) == 7);
  CHECK_FALSE(longest_length(automata::all_words(2)));
  CHECK(first_words(automata::words_up_to(2, 2), 7, budget).is_complete);
  CHECK_FALSE(first_words(automata::words_up_to(2, 2), 6, budget).is_complete);
  CHECK(first_words(
            intersect(automata::words_up_to(90, 2), complement(automata::words_up_to(89, 2), budget), budget),
            3, budget)
            .words.size() == 3);
}

}  // namespace haven::test
