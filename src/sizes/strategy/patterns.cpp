// Each pattern says that no word has cells of two kinds in some relation. It is taken as wide as the set
// allows, and kept if it rules out a word that the patterns before it have not.
#include "sizes/strategy/patterns.hpp"

#include <fmt/core.h>

#include <map>

#include "automata/search.hpp"
#include "automata/sets.hpp"
#include "sizes/notation.hpp"

namespace haven::sizes {
namespace {

using Letters = std::vector<Letter>;

enum class Place : std::uint8_t { anywhere, nowhere, first, last, neighbours, round_the_ring, ordered };

struct Pattern {
  Place place;
  Letters one;
  /// For the patterns with two cells.
  Letters other = {};
};

/// The words that have the pattern. With `nowhere`, those without such a cell.
automata::Nfa words_with(const Pattern& pattern, const Alphabet& alphabet) {
  enum : std::uint8_t { head, before, between, matched, at_first, wrapping, wrapped, states };
  std::vector<automata::NfaArc> arcs;
  const auto add = [&](State from, const Letters& letters, State to) {
    for (const Letter letter : letters) arcs.push_back({from, letter, to});
  };
  Letters all(alphabet.size());
  std::iota(all.begin(), all.end(), 0);
  std::vector<bool> accepting(states, false);
  accepting[matched] = accepting[wrapped] = true;
  if (pattern.place == Place::nowhere) {
    Letters others;
    std::ranges::set_difference(all, pattern.one, std::back_inserter(others));
    add(head, all, wrapped);
    add(wrapped, others, wrapped);
    return {alphabet.size(), accepting, arcs};
  }
  add(head, all, before);
  if (pattern.place != Place::first) add(before, all, before);
  if (pattern.place != Place::last) add(matched, all, matched);
  add(before, pattern.one, pattern.other.empty() ? matched : between);
  add(between, pattern.other, matched);
  if (pattern.place == Place::ordered) add(between, all, between);
  if (pattern.place == Place::round_the_ring) {
    Letters both;
    std::ranges::set_intersection(pattern.one, pattern.other, std::back_inserter(both));
    add(head, all, at_first);
    add(at_first, both, wrapped);
    add(at_first, pattern.other, wrapping);
    add(wrapping, all, wrapping);
    add(wrapping, pattern.one, wrapped);
  }
  return {alphabet.size(), accepting, arcs};
}

std::string formula_for(const Pattern& pattern, const Game& game) {
  const std::string& size = game.parameter;
  const auto says = [&](const Letters& letters, const std::string& index, bool is_operand) {
    return LetterConditions(game.alphabet, index).text(letters, is_operand);
  };
  Letters allowed;
  for (Letter letter = game.alphabet.heads(); letter < game.alphabet.size(); ++letter) {
    if (!std::ranges::binary_search(pattern.one, letter)) allowed.push_back(letter);
  }
  const auto never = [&](const std::string& ranges, const std::string& second) {
    return fmt::format("forall {}: not ({} and {})", ranges, says(pattern.one, "i", true),
                       says(pattern.other, second, true));
  };
  switch (pattern.place) {
    case Place::anywhere: return fmt::format("forall i < {}: {}", size, says(allowed, "i", false));
    case Place::nowhere: return fmt::format("exists i < {}: {}", size, says(pattern.one, "i", false));
    case Place::first: return says(allowed, "0", false);
    case Place::last: return says(allowed, size + " - 1", false);
    case Place::neighbours: return never(fmt::format("i < {} - 1", size), "i + 1");
    case Place::round_the_ring: return never("i < " + size, fmt::format("(i + 1) % {}", size));
    default: return never(fmt::format("j < {}, i < j", size), "j");
  }
}

/// Cells that every state of the automaton treats alike.
std::vector<Letters> kinds_of_cell(const Dfa& set, const Alphabet& alphabet) {
  std::map<std::vector<State>, Letters> by_column;
  for (Letter letter = alphabet.heads(); letter < alphabet.size(); ++letter) {
    std::vector<State> column(set.size());
    for (State state = 0; state < set.size(); ++state) column[state] = set.next(state, letter);
    by_column[column].push_back(letter);
  }
  std::vector<Letters> kinds;
  kinds.reserve(by_column.size());
  for (auto& entry : by_column) kinds.push_back(std::move(entry.second));
  std::ranges::sort(kinds);
  return kinds;
}

}  // namespace

Patterns patterns_of(const Game& game, const Dfa& set, const Dfa& context, Budget& budget) {
  constexpr std::size_t max_kinds = 16;
  constexpr std::size_t max_patterns = 8;
  const std::vector<Letters> kinds = kinds_of_cell(set, game.alphabet);
  if (kinds.size() > max_kinds) return {{}, shortest_outside(context, set, budget)};
  const auto is_absent = [&](const Pattern& pattern) {
    return !shortest_in_both(set, words_with(pattern, game.alphabet), budget);
  };
  const auto widest = [&](Pattern pattern, Letters Pattern::* side) {
    Letters all;
    for (const Letters& kind : kinds) {
      pattern.*side = kind;
      if (is_absent(pattern)) all.insert(all.end(), kind.begin(), kind.end());
    }
    std::ranges::sort(all);
    return all;
  };
  const Letters unused = widest({Place::anywhere, {}}, &Pattern::one);
  const auto used = [&](Letters letters) {
    std::erase_if(letters, [&](Letter letter) { return std::ranges::binary_search(unused, letter); });
    return letters;
  };
  std::vector<Pattern> candidates = {{Place::anywhere, unused}};
  for (const Place place : {Place::first, Place::last})
    candidates.push_back({place, used(widest({place, {}}, &Pattern::one))});
  for (const Place place : {Place::ordered, Place::round_the_ring, Place::neighbours}) {
    for (const Letters& kind : kinds) {
      const Letters other = used(kind).empty() ? Letters() : used(widest({place, kind}, &Pattern::other));
      if (!other.empty())
        candidates.push_back({place, used(widest({place, {}, other}, &Pattern::one)), other});
    }
  }
  for (const Letters& kind : kinds) {
    if (is_absent({Place::nowhere, kind})) candidates.push_back({Place::nowhere, kind});
  }
  std::vector<std::string> formulas;
  Dfa left = context;
  for (const Pattern& pattern : candidates) {
    Dfa smaller = subtract(left, words_with(pattern, game.alphabet), budget);
    if (smaller == left) continue;
    if (formulas.size() == max_patterns) break;
    formulas.push_back(formula_for(pattern, game));
    left = std::move(smaller);
  }
  return {formulas, shortest_outside(left, set, budget)};
}

}  // namespace haven::sizes
