// Reactive program games, the .rpg format of Heim and Dimitrova (POPL 2024).
#pragma once

#include <cstdint>
#include <map>

#include "base/source.hpp"
#include "model/game.hpp"

namespace haven::model {

/// A file's content. In a step, player 1 picks the inputs, they select a branch of the current location, and
/// player 0 picks one of that branch's choices.
struct RpgProgram {
  enum class Type : std::uint8_t { safety, reach, buchi, cobuchi, parity };

  /// In one location.
  static constexpr std::size_t max_branches = 20'000;

  struct Choice {
    /// By the index of the output.
    std::map<std::uint32_t, Term> updates;
    std::uint32_t target = 0;
  };
  /// A leaf of a location's tree of `if`s.
  struct Branch {
    /// Holds exactly where this branch is taken.
    Term guard;
    /// The conditions whose `then` part it lies in. The first branch for which they hold is the one taken, so
    /// unlike `guard` this need not mention the branches before it.
    Term condition;
    /// Never empty.
    std::vector<Choice> choices;
  };
  struct Location {
    std::string name;
    Number rank;
    std::vector<Branch> branches = {};
    /// The conditions of its `if`s and their negations, except under a guard that is the constant false.
    Terms tests = {};
  };

  [[nodiscard]] bool is_input(const Term& variable) const { return is_input_by_index[variable->index]; }

  Type type = Type::safety;
  /// Holds just the inputs and outputs, as its state.
  Game game;
  Terms inputs;
  std::vector<bool> is_input_by_index;
  std::vector<Location> locations;
  std::uint32_t initial = 0;
};

/// Judges by the start of a text.
bool looks_like_rpg(std::string_view start);

RpgProgram read_rpg(const Source& source, Budget& budget);

/// A reduced model with the same winner. Its `reduction` has the game as it was written.
Game to_model(const RpgProgram& program, Budget& budget);

}  // namespace haven::model
