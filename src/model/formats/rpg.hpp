// Reactive program games, the .rpg format of Heim and Dimitrova (POPL 2024).
#pragma once

#include <cstdint>
#include <map>

#include "base/source.hpp"
#include "model/game.hpp"

namespace haven::model {

/// A file's content. In a step, player 1 picks the inputs, and then player 0 a choice whose guard holds.
struct RpgProgram {
  enum class Type : std::uint8_t { safety, reach, buchi, cobuchi, parity };

  struct Choice {
    Term guard;
    /// By the index of the output.
    std::map<std::uint32_t, Term> updates;
    std::uint32_t target = 0;
  };
  struct Location {
    std::string name;
    Number rank;
    std::vector<Choice> choices = {};
  };

  Type type = Type::safety;
  /// Holds just the inputs and outputs, as its state.
  Game game;
  Terms inputs;
  std::vector<Location> locations;
  std::uint32_t initial = 0;
};

/// Judges by the start of a text.
bool looks_like_rpg(std::string_view start);

RpgProgram read_rpg(const Source& source, Budget& budget);

/// A model with the same winner.
Game to_model(const RpgProgram& program, Budget& budget);

}  // namespace haven::model
