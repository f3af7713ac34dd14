// One obligation on a circuit, in DIMACS or QDIMACS. It is built as an and-inverter graph in titled blocks,
// and each gate that the condition depends on becomes Tseitin's three clauses.
//
// QDIMACS allows comments only before the header, so the comments give each block's clauses by their numbers.
#pragma once

#include "base/obligation.hpp"
#include "circuit/aig.hpp"

namespace haven::circuit {

/// What all obligations of a proof say about the leaves.
struct Legend {
  /// For each of the game's leaves.
  std::vector<std::string> names;
  /// Comments on what the leaves mean.
  std::vector<std::string> notes = {};
};

class Dimacs {
 public:
  /// Keeps a reference to `legend`. There are two copies of the game's leaves, and `second_copy` follows the
  /// names of the second.
  explicit Dimacs(const Legend& legend, std::string second_copy = {});

  Aig& logic() { return logic_; }
  /// The second copy of the game's leaves.
  [[nodiscard]] Signals other_leaves() const;

  /// The gates that are built from now on belong to this block.
  void begin_block(std::string title);
  /// Says in a comment which literal this is, and returns it.
  Signal named(std::string name, Signal signal);

  /// For some values of the other leaves, the facts then have to hold for all values of the `universal` ones.
  void quantify(Signals universal) { universal_ = std::move(universal); }

  /// The file in which all `facts` hold, which together break the condition.
  [[nodiscard]] Obligation finish(const std::string& label, const std::string& condition,
                                  const Signals& facts) const;

 private:
  struct Block {
    std::string title;
    std::size_t first_node;
  };
  class Writer;

  const Legend& legend_;
  std::string second_copy_;
  Aig logic_;
  std::vector<Block> blocks_;
  std::vector<std::pair<std::string, Signal>> named_;
  Signals universal_;
};

/// That some state satisfies both `initial`, which is logic of `game`, and the signal that `build_set` gives.
Obligation some_initial_state(const Legend& legend, const Aig& game, Signal initial,
                              const std::function<Signal(Dimacs&)>& build_set, const std::string& condition);

}  // namespace haven::circuit
