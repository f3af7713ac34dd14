// Automata whose letters give a value to each of many tracks. The transitions of a state are a decision
// diagram over the tracks, so a track costs nothing where it is not read, as in MONA (Henriksen and others,
// TACAS 1995).
#pragma once

#include <functional>
#include <memory>

#include "automata/dfa.hpp"
#include "base/numbering.hpp"

namespace haven::automata {

/// Diagrams test tracks in the order of their numbers.
using Track = std::uint32_t;

/// Deterministic, complete and minimal, with the initial state 0. Copies are cheap.
class TrackAutomaton {
 public:
  /// Accepts all words, or none.
  explicit TrackAutomaton(bool accepts = true);

  /// A track with the values from 0 to `values - 1`.
  struct Reading {
    Track track;
    std::uint32_t values;
  };
  using Key = std::vector<std::int64_t>;
  using Values = std::span<const std::uint32_t>;
  /// The automaton whose states are keys. It starts at the empty key, and `step` gets a value for each of
  /// `tracks`, which are distinct.
  static TrackAutomaton explore(const std::vector<Reading>& tracks,
                                const std::function<Key(const Key&, Values)>& step,
                                const std::function<bool(const Key&)>& accepts, Budget& budget);

  [[nodiscard]] TrackAutomaton complement() const;
  [[nodiscard]] TrackAutomaton intersect(const TrackAutomaton& other, Budget& budget) const;
  [[nodiscard]] TrackAutomaton unite(const TrackAutomaton& other, Budget& budget) const {
    return complement().intersect(other.complement(), budget).complement();
  }
  /// Accepts a word if some values on these tracks make it one of this automaton's.
  [[nodiscard]] TrackAutomaton project(const std::vector<Track>& tracks, Budget& budget) const;

  [[nodiscard]] std::size_t size() const { return table_->roots.size(); }
  [[nodiscard]] bool accepting(State state) const { return table_->accepting[state] != is_flipped_; }
  /// Whether it accepts all words, or none.
  [[nodiscard]] bool is_constant(bool value) const { return size() == 1 && accepting(0) == value; }

  /// Calls `visit` with each combination of values for `tracks`, and the state that it leads to from `state`,
  /// unless no word is accepted from there. The tracks are in ascending order, and all others have the value
  /// 0.
  void for_each_step(State state, const std::vector<Reading>& tracks,
                     const std::function<void(Values, State)>& visit) const;
  /// The states that some letter leads to.
  [[nodiscard]] std::vector<State> successors(State state) const;

 private:
  using Node = std::uint32_t;
  struct Table {
    /// A track and a child for each of its values; or `leaf` and a state. Children come before their parents.
    SequenceNumbering<std::uint32_t> nodes;
    std::vector<Node> roots;
    std::vector<bool> accepting;
  };

  explicit TrackAutomaton(Table table) : table_(std::make_shared<const Table>(std::move(table))) {}
  static TrackAutomaton minimal(const Table& table, Budget& budget);
  /// The leaf of the state from which all words are accepted, or none; or else no node at all.
  [[nodiscard]] Node absorbing_leaf(bool accepts) const;

  std::shared_ptr<const Table> table_;
  bool is_flipped_ = false;
};

}  // namespace haven::automata
