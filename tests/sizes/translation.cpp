// The translation is trusted, so its arena is held against the expanded model's, state by state.
#include <cmath>
#include <set>

#include "api/loaded_game.hpp"
#include "automata/search.hpp"
#include "automata/sets.hpp"
#include "automata/transducer.hpp"
#include "model/codec.hpp"
#include "model/state_count.hpp"
#include "model/state_space.hpp"
#include "support/seeds.hpp"
#include "support/sized_games.hpp"
#include "terms/evaluate.hpp"

namespace haven::test {
namespace {

std::vector<sizes::Word> all_words_of(const sizes::Dfa& set, Budget& budget) {
  return first_words(set, 1'000'000, budget).words;
}

/// Returns how many moves it has compared. Sets leave only a `share` of the states within their ends.
std::size_t require_same_arena(const sizes::Family& family, const sizes::Game& game, std::size_t size,
                               Random& random, double share = 1) {
  constexpr std::size_t sampled_states = 40;
  Budget budget;
  const model::Game expanded = family.expand(size, budget);
  const sizes::Codec spelling(game, expanded, size);
  const auto codec = model::make_codec(expanded);
  const auto space = model::make_space(expanded, budget);
  const auto states = all_words_of(
      intersect(game.states, sizes::SizeSet::only(size).words(game.alphabet.size()), budget), budget);
  REQUIRE(static_cast<double>(states.size()) == std::round(share * state_count(expanded).value()));
  std::size_t moves = 0;
  for (std::size_t count = 0; count < std::min(sampled_states, states.size()); ++count) {
    const sizes::Word& word = states[random.below(states.size())];
    const model::Values state = spelling.decode(word);
    const bool attacks = holds(owned_by(expanded, game.attacker), state);
    std::set<sizes::Word> successors;
    graph::Listing listing(100'000, 100'000);
    space->list_successors(codec->encode(state).value(), listing);
    for (std::size_t index = 0; index < listing.size(); ++index)
      successors.insert(spelling.encode(codec->decode(listing[index])));
    const auto translated = all_words_of(image(game.words.moves, word, budget), budget);
    const bool agrees = spelling.encode(state) == word && holds(expanded.domain, state) &&
                        game.words.initial.accepts(word) == holds(expanded.initial, state) &&
                        game.words.safe.accepts(word) != holds(expanded.targets, state) &&
                        game.words.player1.accepts(word) == attacks &&
                        game.words.player0.accepts(word) != attacks &&
                        std::set(translated.begin(), translated.end()) == successors;
    if (!agrees) FAIL("they differ at " << space->name(codec->encode(state).value()));
    moves += successors.size();
  }
  return moves;
}

std::string refusal(const std::string& lines) {
  return parse_error("param N: int = 3\nassume N >= 2\nvar a[N]: bool\n" + lines, {{"N", "free"}});
}

}  // namespace

TEST_CASE("a model for every size has the arena of the expanded model at each small size", "[random]") {
  std::size_t moves = 0;
  for (const unsigned seed : scaled_seeds(200)) {
    Random random(seed);
    const std::string text = random_sized_model(random);
    CAPTURE(seed, text);
    const Game loaded = parse(text, {{"N", "free"}});
    const sizes::Family& family = *api::GameAccess::family_of(loaded);
    Budget budget;
    const auto game = family.translate(budget);
    for (std::size_t size = 1; size <= 4; ++size) {
      CAPTURE(size);
      if (game->sizes.contains(size)) moves += require_same_arena(family, *game, size, random);
    }
  }
  CHECK(moves > 10'000);
}

TEST_CASE("tables, primes, sets, extremes and joined goals have that arena too") {
  const std::string lines = GENERATE(
      "safe a[0] < 2\nplayer0, player1 turn_round { for i < N { a'[i] = a[(i - 1) % N] } }",
      "safe s != 3\nplayer0 spread { for i < N { if a[(i + 1) % N] > a[(i - 1) % N] { a[i]' = s / 2 } else "
      "{ a[i]' = 2 } }; s' = a[0] }\nplayer1 swap(k: 0..N-1) { a'[k] = a[0]; a'[0] = a[k]; s = 3 - s }",
      "const T = [[1, 0, 2], [2, 2, 0]]\nconst M = map { \"#..#\" }\nconst LAST = N - 1\nsafe not M[0][s]\n"
      "player0, player1 go(k: 0..N-1) { a[k] = T[s % 2][a[LAST]] }",
      "var c[N]: {0, 2}\nsafe true\nplayer0, player1 go(k: 0..N-1, d: {-2, 1, 2}) { c[k] += d; s += d }",
      "safe max(i < N: a[i]) - min(i < N, j < 2: a[i] + j) < s\nplayer0, player1 go { s = max(i < N: a[i] * "
      "s) }",
      "safe a[0] != 1\nreach a[N - 1] == s\nplayer0, player1 go(k: 0..N-1) { a[k] += 1 }",
      "let low(i) = always a[i] < 2\nguarantee always s > 0 and forall i < N: low(i)\nplayer0, player1 go "
      "{}");
  CAPTURE(lines);
  const Game loaded = parse("param N: int = 3\nvar a[N]: 0..2\nvar s: {0, 1, 3}\n" + lines, {{"N", "free"}});
  const sizes::Family& family = *api::GameAccess::family_of(loaded);
  Budget budget;
  const auto game = family.translate(budget);
  Random random(1);
  double share = 3.0 / 4;
  for (std::size_t size = 1; size <= 4; ++size) {
    if (lines.starts_with("var c[N]")) share *= 2.0 / 3;
    CHECK(require_same_arena(family, *game, size, random, share) > 0);
  }
}

TEST_CASE("what has no automaton is refused with its name and position") {
  const auto [lines, message] = GENERATE(table<std::string, std::string>({
      {"safe forall i < N: a[N - 1 - i] == a[i]",
       "game:4:20: a game for every N cannot have a mirrored index"},
      {"safe sum(i < N: if a[i] then 1 else -1) <= 0",
       "game:4:41: a game for every N cannot have a sum that can both rise and fall"},
      {"safe a[N / 2]", "game:4:10: a game for every N cannot have a quotient"},
      {"var x: int\nsafe true", "game:4:8: a game for every N cannot have a number without a range"},
      {"var p[N]: 0..N-1\nsafe true", "cells whose range grows with the size"},
      {"var g[N][N]: bool\nsafe true", "grows in two dimensions"},
      {"var f[N + 1]: bool\nsafe true", "longer or shorter than N"},
      {"buchi a[0]", "game:4:1: a game for every N cannot have another objective"},
      {"safe true\nplayer0 m { for i in 1..N-1 { a[i] = a[i - 1] } }",
       "game:5:38: a game for every N cannot have a loop that reads an earlier cell"},
      {"guarantee eventually a[0]", "game:4:11: a game for every N cannot have another formula"},
      {"guarantee a[0]", "game:4:11: a game for every N cannot have another formula"},
      {"reach a[0]\nassume always a[1]", "game:5:1: a game for every N cannot have an assumption about"},
      {"safe max(i < N: i) > 0", "game:4:6: a game for every N cannot have the least or greatest of indices"},
      {"const T[N] = [1, 2]\nsafe true", "game:4:9: a game for every N cannot have a table that changes"},
      {"var s: {1, N}\nsafe true", "game:4:12: a game for every N cannot have a set that changes"},
      {"var r: 0.0..1.0\nsafe true", "game:4:8: a game for every N cannot have a real number"},
      {"safe true\nplayer0 m { for i < N { a[0] = a[i] } }", "a loop that"},
      {"var x: bool\nsafe true\nplayer0 m { for i < N { x = a[i] } }", "changes a variable outside them"},
  }));
  CAPTURE(lines);
  CHECK_THAT(refusal(lines), contains(message) && contains("haven sweep"));
}

TEST_CASE("an index has to be in range at every size that is allowed") {
  CHECK_THAT(refusal("safe a[2]"),
             contains("game:4:8: index out of range: this can be outside 'a' when N = 2"));
  CHECK_THAT(refusal("safe N > 6 -> forall i < N: a[i + 1]"), contains("when N = 7"));
  CHECK_THAT(refusal("const T = [true, false]\nsafe forall i < N: T[i]"), contains("outside 'T' when N = 3"));
  CHECK_THAT(refusal("safe max(i in 2..N-1: if a[i] then 1 else 0) > 0"),
             contains("empty range, as when N = 2"));
  CHECK(refusal("safe N > 2 -> a[2]") == "no error");
  CHECK_THAT(refusal("safe a[0] + 1"), contains("game:4:"));
  CHECK_THAT(refusal("assume N < 2\nsafe true"), contains("no values"));
}

}  // namespace haven::test
