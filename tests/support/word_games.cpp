#include "support/word_games.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

namespace haven::test {
namespace {

NaiveMachine finite_set(const std::vector<std::string>& words) {
  NaiveMachine set;
  unsigned states = 1;
  for (const std::string& word : words) {
    unsigned state = 0;
    for (const char letter : word) {
      set.arcs.push_back({state, letter, letter, states});
      state = states++;
    }
    set.accepting.insert(state);
  }
  return set;
}

/// A complete deterministic automaton.
NaiveMachine random_set(Random& random, unsigned states, unsigned percent_accepting) {
  NaiveMachine set;
  for (unsigned state = 0; state < states; ++state) {
    for (const char letter : {'a', 'b'}) set.arcs.push_back({state, letter, letter, random.below(states)});
    if (random.percent(percent_accepting)) set.accepting.insert(state);
  }
  return set;
}

std::string block(const std::string& name, const NaiveMachine& machine) {
  std::string text = name + " {\n  init: q0;\n";
  for (const auto& arc : machine.arcs) {
    text += fmt::format("  q{} -> q{} {}", arc.source, arc.target, arc.read);
    text += name == "Transition" ? fmt::format("/{};\n", arc.write) : ";\n";
  }
  text += "  accepting: ";
  for (const unsigned state : machine.accepting) text += fmt::format("q{}, ", state);
  return text + ";\n}\n";
}

}  // namespace

std::set<std::string> outputs(const NaiveMachine& machine, const std::string& word, std::size_t max_length) {
  using Configuration = std::tuple<unsigned, std::size_t, std::string>;
  std::set<std::string> results;
  std::set<Configuration> seen;
  std::vector<Configuration> pending = {{0, 0, ""}};
  while (!pending.empty()) {
    const auto [state, position, written] = pending.back();
    pending.pop_back();
    if (!seen.emplace(state, position, written).second) continue;
    if (position == word.size() && machine.accepting.contains(state)) results.insert(written);
    for (const auto& arc : machine.arcs) {
      if (arc.source != state || (arc.read != '_' && arc.read != word[position])) continue;
      std::string longer = arc.write == '_' ? written : written + arc.write;
      if (longer.size() > max_length) longer.assign(max_length + 1, 'a');
      pending.emplace_back(arc.target, position + (arc.read == '_' ? 0 : 1), longer);
    }
  }
  return results;
}

bool accepts(const NaiveMachine& set, const std::string& word) { return !outputs(set, word, 0).empty(); }

std::vector<std::string> words_up_to(std::size_t length) {
  std::vector<std::string> words = {""};
  for (std::size_t done = 0; words[done].size() < length; ++done) {
    for (const char letter : {'a', 'b'}) words.push_back(words[done] + letter);
  }
  return words;
}

NaiveMachine random_machine(Random& random, unsigned states, bool rewrites) {
  const auto letter = [&] { return "aabb_"[random.below(5)]; };
  NaiveMachine machine;
  for (unsigned count = (2 * states) + random.below(std::size_t{2} * states); count > 0; --count) {
    const char read = letter();
    machine.arcs.push_back({random.below(states), read, rewrites ? letter() : read, random.below(states)});
  }
  machine.accepting = {random.below(states), random.below(states)};
  return machine;
}

NaiveWordGame random_word_game(Random& random, bool finite_safe_set) {
  std::vector<std::string> words = words_up_to(NaiveWordGame::max_length);
  NaiveWordGame game;
  game.moves = random_machine(random, 2 + random.below(3), true);
  game.player0 = random_set(random, 3, 50);
  game.player1 = random_set(random, 3, 50);
  if (random.percent(70)) {  // Each word has one owner.
    game.player1 = {game.player0.arcs, {0, 1, 2}};
    for (const unsigned state : game.player0.accepting) game.player1.accepting.erase(state);
  }
  if (finite_safe_set) {
    std::erase_if(words, [&](const std::string&) { return random.percent(10); });
    game.safe = finite_set(words);
  } else {
    std::erase_if(game.moves.arcs, [](const auto& arc) { return arc.read == '_' && arc.write != '_'; });
    game.safe = random_set(random, 5, 85);
  }
  game.initial = finite_set({words[random.below(words.size())], words[random.below(words.size())]});
  return game;
}

std::string to_blocks(const NaiveWordGame& game) {
  return block("Initial", game.initial) + block("Transition", game.moves) + block("Safe", game.safe) +
         block("P0", game.player0) + block("P1", game.player1);
}

std::set<std::string> naive_winning_words(const NaiveWordGame& game) {
  const std::vector<std::string> words = words_up_to(NaiveWordGame::max_length);
  std::set<std::string> winning;
  std::map<std::string, std::set<std::string>> successors;
  for (const std::string& word : words) {
    if (accepts(game.safe, word)) winning.insert(word);
    successors[word] = outputs(game.moves, word, NaiveWordGame::max_length);
  }
  const auto wins = [&](const std::string& word) { return winning.contains(word); };
  for (std::size_t before = 0; std::exchange(before, winning.size()) != winning.size();) {
    for (const std::string& word : words) {
      if ((std::ranges::none_of(successors[word], wins) && accepts(game.player0, word)) ||
          (!std::ranges::all_of(successors[word], wins) && accepts(game.player1, word))) {
        winning.erase(word);
      }
    }
  }
  return winning;
}

int naive_winner(const NaiveWordGame& game) {
  const std::set<std::string> winning = naive_winning_words(game);
  const auto is_lost_start = [&](const auto& word) {
    return accepts(game.initial, word) && !winning.contains(word);
  };
  return std::ranges::any_of(words_up_to(NaiveWordGame::max_length), is_lost_start) ? 1 : 0;
}

}  // namespace haven::test
