// Hopcroft's partition refinement, in O(m log n) for m transitions and n states.
//
// It starts with two blocks, the accepting and the rejecting states. If a letter leads some states of a block
// into a second block, the splitter, and others not, they accept different words, and their block is split.
// When no splitter splits anything, each block is one state of the minimal automaton. After a split, only the
// smaller part has to serve as a new splitter, so a state is in a splitter at most log n times.
//
// Missing transitions are never looked at. That is correct once the states that cannot reach an accepting one
// are dropped, and both initial blocks serve as splitters (Valmari and Lehtinen, STACS 2008).
#include "automata/minimise.hpp"

#include <cassert>
#include <numeric>
#include <span>
#include <utility>

namespace haven::automata {
namespace {

/// The transitions of an automaton, grouped by their targets.
class IncomingArcs {
 public:
  struct Arc {
    State source;
    Letter letter;
  };

  IncomingArcs(const Dfa& dfa, Budget& budget) : starts_(dfa.size() + 2, 0) {
    const auto for_each_arc = [&](auto visit) {
      for (State source = 0; source < dfa.size(); ++source) {
        budget.poll(dfa.letters());
        for (Letter letter = 0; letter < dfa.letters(); ++letter) {
          if (const State target = dfa.next(source, letter); target != sink) {
            visit(Arc{source, letter}, target);
          }
        }
      }
    };
    for_each_arc([&](Arc, State target) { ++starts_[target + 2]; });
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    arcs_.resize(starts_.back());
    for_each_arc([&](Arc arc, State target) { arcs_[starts_[target + 1]++] = arc; });
  }

  [[nodiscard]] std::span<const Arc> of(State target) const {
    return std::span(arcs_).subspan(starts_[target], starts_[target + 1] - starts_[target]);
  }

 private:
  std::vector<std::size_t> starts_;
  std::vector<Arc> arcs_;
};

/// Blocks are ranges of one array, with the marked states of each at its front.
class Partition {
 public:
  /// One block that holds `members`; the other states are in block `sink`.
  Partition(std::vector<State> members, std::size_t states)
      : members_(std::move(members)), places_(states), blocks_{{0, 0, static_cast<State>(members_.size())}} {
    for (State at = 0; at < members_.size(); ++at) places_[members_[at]] = {0, at};
  }

  [[nodiscard]] std::size_t size() const { return blocks_.size(); }
  [[nodiscard]] State block_of(State state) const { return state == sink ? sink : places_[state].block; }
  [[nodiscard]] std::span<const State> members(State block) const {
    return std::span(members_).subspan(blocks_[block].begin, blocks_[block].end - blocks_[block].begin);
  }

  /// A state may be marked at most once between two splits.
  void mark(State state) {
    Place& place = places_[state];
    Block& block = blocks_[place.block];
    assert(place.position >= block.unmarked);
    if (block.unmarked == block.begin) touched_.push_back(place.block);
    const State displaced = members_[block.unmarked];
    std::swap(members_[place.position], members_[block.unmarked++]);
    std::swap(place.position, places_[displaced].position);
  }

  /// Separates marked from unmarked states. The smaller part of each block becomes a new last block.
  void split() {
    for (const State number : touched_) {
      Block& block = blocks_[number];
      const State middle = std::exchange(block.unmarked, block.begin);
      if (middle == block.end) continue;
      Block part = {middle, middle, block.end};
      if (middle - block.begin <= block.end - middle) {
        part = {block.begin, block.begin, middle};
        block.begin = block.unmarked = middle;
      } else {
        block.end = middle;
      }
      for (State at = part.begin; at < part.end; ++at) {
        places_[members_[at]].block = static_cast<State>(size());
      }
      blocks_.push_back(part);
    }
    touched_.clear();
  }

 private:
  struct Place {
    State block = sink;
    State position = 0;
  };
  struct Block {
    State begin;
    State unmarked;  ///< The position of the first state that is not marked.
    State end;
  };

  std::vector<State> members_;
  std::vector<Place> places_;
  std::vector<Block> blocks_;
  std::vector<State> touched_;
};

std::vector<State> states_that_can_accept(const Dfa& dfa, const IncomingArcs& incoming) {
  std::vector<State> found;
  std::vector<bool> seen(dfa.size(), false);
  const auto visit = [&](State state) {
    if (!seen[state]) found.push_back(state);
    seen[state] = true;
  };
  for (State state = 0; state < dfa.size(); ++state) {
    if (dfa.accepting(state)) visit(state);
  }
  for (std::size_t done = 0; done < found.size();) {
    for (const auto& arc : incoming.of(found[done++])) visit(arc.source);
  }
  return found;
}

// Blocks serve as splitters in the order of their numbers. When a block is split, the smaller part gets a
// new number and so is always used; the larger part is used only if the whole had not been yet.
void refine(Partition& partition, const IncomingArcs& incoming, std::size_t letters, Budget& budget) {
  std::vector<std::vector<State>> sources_by_letter(letters);
  std::vector<Letter> used_letters;
  for (State splitter = 0; splitter < partition.size(); ++splitter) {
    for (const State state : partition.members(splitter)) {
      for (const auto& arc : incoming.of(state)) {
        if (sources_by_letter[arc.letter].empty()) used_letters.push_back(arc.letter);
        sources_by_letter[arc.letter].push_back(arc.source);
      }
    }
    for (const Letter letter : used_letters) {
      budget.poll(sources_by_letter[letter].size());
      for (const State source : sources_by_letter[letter]) partition.mark(source);
      partition.split();
      sources_by_letter[letter].clear();
    }
    used_letters.clear();
  }
}

Dfa quotient(const Dfa& dfa, const Partition& partition, Budget& budget) {
  Dfa result(dfa.letters());
  std::vector<State> state_of_block(partition.size(), sink);
  std::vector<State> representatives = {0};
  state_of_block[partition.block_of(0)] = 0;
  for (State state = 0; state < result.size(); ++state) {
    budget.poll(dfa.letters());
    result.set_accepting(state, dfa.accepting(representatives[state]));
    for (Letter letter = 0; letter < dfa.letters(); ++letter) {
      const State target = dfa.next(representatives[state], letter);
      const State block = partition.block_of(target);
      if (block == sink) continue;
      if (state_of_block[block] == sink) {
        state_of_block[block] = result.add_state();
        representatives.push_back(target);
      }
      result.set_next(state, letter, state_of_block[block]);
    }
  }
  return result;
}

}  // namespace

Dfa minimise(const Dfa& dfa, Budget& budget) {
  const IncomingArcs incoming(dfa, budget);
  Partition partition(states_that_can_accept(dfa, incoming), dfa.size());
  if (partition.block_of(0) == sink) return Dfa(dfa.letters());
  for (State state = 0; state < dfa.size(); ++state) {
    if (dfa.accepting(state)) partition.mark(state);
  }
  partition.split();
  refine(partition, incoming, dfa.letters(), budget);
  return quotient(dfa, partition, budget);
}

}  // namespace haven::automata
