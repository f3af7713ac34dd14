#include "words/ownership.hpp"

#include <fmt/core.h>

#include "automata/search.hpp"
#include "automata/sets.hpp"
#include "automata/transducer.hpp"

namespace haven::words {

std::vector<OwnershipFault> ownership_faults(const Game& game, Budget& budget) {
  using Role = OwnershipFault::Role;
  std::vector<OwnershipFault> faults;
  const auto note = [&](Role role, const std::optional<Word>& word, fmt::format_string<std::string> message) {
    if (word) faults.push_back({role, *word, fmt::format(message, spell(game.alphabet, *word))});
  };
  const Dfa unowned = complement(unite(game.player0, game.player1, budget), budget);
  note(Role::shared, shortest_in_both(game.player0, game.player1, budget), "both players own the word '{}'");
  note(Role::initial, shortest_in_both(unowned, game.initial, budget), "nobody owns the initial word '{}'");
  note(Role::source, shortest_in_both(unowned, domain(game.moves), budget),
       "a move starts at the word '{}', which nobody owns");
  note(Role::target, shortest_in_both(unowned, range(game.moves), budget),
       "a move leads to the word '{}', which nobody owns");
  return faults;
}

}  // namespace haven::words
