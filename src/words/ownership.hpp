#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "words/game.hpp"

namespace haven::words {

/// A word that matters to the game and has two owners or none.
struct OwnershipFault {
  enum class Role : std::uint8_t { shared, initial, source, target };
  Role role;
  Word word;
  /// For the user; it names the word.
  std::string message;
};

/// A shortest example for each role in which there is a fault.
std::vector<OwnershipFault> ownership_faults(const Game& game, Budget& budget);

}  // namespace haven::words
