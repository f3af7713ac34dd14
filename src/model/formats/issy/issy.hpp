// The two formats of Issy (Heim and Dimitrova, CAV 2025): games and temporal formulas over shared variables.
#pragma once

#include "base/names.hpp"
#include "base/source.hpp"
#include "model/game.hpp"
#include "temporal/formula.hpp"

namespace haven::model::issy {

enum class Objective : std::uint8_t { safety, reachability, buchi, cobuchi, parity };
inline constexpr auto objective_names =
    std::to_array<std::string_view>({"Safety", "Reachability", "Buechi", "CoBuechi", "ParityMaxOdd"});

/// A `game` block.
struct Arena {
  struct Transition {
    std::uint32_t target = 0;
    /// Over the state, the inputs, and the next state.
    Term relation;
  };
  struct Location {
    std::string name;
    /// 0 or 1, unless the objective is parity.
    Number rank;
    Term domain;
    /// Of its name in the source.
    std::size_t offset = 0;
    std::vector<Transition> transitions = {};
  };

  Objective objective = Objective::safety;
  std::vector<Location> locations;
  std::uint32_t initial = 0;
};

/// A file's content. In a round, player 1 picks inputs for which all arenas have a transition, and player 0
/// picks those transitions and the next state. She has to meet every objective and every formula.
struct Specification {
  /// Holds just the inputs and the state variables, as its state.
  Game game;
  std::vector<bool> is_input;
  temporal::Formulas formulas;
  std::vector<Arena> arenas;
};

/// The next value of a state variable. Its index is beyond those of any game.
inline constexpr std::uint32_t first_primed_index = 1U << 30U;
inline Term primed(const Term& variable) {
  return terms::variable(first_primed_index + variable->index, variable->sort);
}

/// Both judge by the start of a text, after its comments.
bool looks_like_issy(std::string_view start);
inline bool looks_like_llissy(std::string_view start) { return start.starts_with('('); }

Specification read_issy(const Source& source, Budget& budget);
Specification read_llissy(const Source& source, Budget& budget);

/// Stored certificates rely on this translation. Throws InputError where player 1 might have no input.
Game to_model(const Specification& specification, const Source& source, std::vector<std::string>& warnings,
              Budget& budget);

}  // namespace haven::model::issy
