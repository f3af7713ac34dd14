// The arenas of a specification as one.
#pragma once

#include "model/formats/issy/issy.hpp"

namespace haven::model::issy {

/// A location of each arena.
struct ProductLocation {
  std::vector<const Arena::Location*> parts;
  std::string name;
  Term domain;
  /// An arena with the objective `Safety` is at an unmarked location. It then has no transitions.
  bool is_unsafe = false;
  /// Their relations include the domains of their targets.
  std::vector<Arena::Transition> transitions = {};
  /// Over the state and the inputs: that some transition can be taken.
  Term has_move = {};
};

/// The locations that transitions can lead to; the first is the initial one. Refers to `specification`.
/// Throws InputError if they are too many, or if one has a state in which no input has a transition.
std::vector<ProductLocation> product_of(const Specification& specification, const Source& source,
                                        Budget& budget);

}  // namespace haven::model::issy
