// Sifting (Rudell, ICCAD 1993). Each variable in turn is moved through the order, by swaps with its
// neighbour, and is left where the forest was smallest. A swap changes only the nodes of its two levels, so
// it is cheap. If no root depends on both variables, it changes nothing at all. A variable stops moving once
// a lower bound shows that going further cannot give a smaller forest (Drechsler, Günther and Somenzi, 2001).
// Variables that are glued together move as one block.
//
// BuDDy can sift too, but its swaps scan a share of the whole node table, and it cannot be stopped.
#include "solvers/bdd_forest.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <ranges>
#include <utility>

namespace haven::solvers {
namespace {

using Index = std::uint32_t;

/// A variable stops moving once the forest has this size, compared with the best: it seldom shrinks back from
/// more.
constexpr std::size_t max_growth_percent = 110;
/// Sifting ends early once the forest has not shrunk to this share of its size for so much work, in all and
/// for each node. The largest levels go first, so the rest seldom gains more.
constexpr std::size_t progress_percent = 97;
constexpr std::size_t least_patience = 2'000'000;
constexpr std::size_t patience_per_node = 50;

class Sifter {
 public:
  Sifter(const BddForest& forest, const std::vector<bool>& is_glued, Budget& budget)
      : budget_(budget), members_(forest.order.size()), words_((members_.size() + 63) / 64) {
    const auto none = static_cast<Index>(members_.size());
    nodes_ = {{none, 0, 0, 1}, {none, 1, 1, 1}};
    for (std::size_t index = 2; index < forest.nodes.size(); ++index) {
      const auto [variable, low, high] = forest.nodes[index];
      members_[variable].push_back(add(variable, low, high));
    }
    for (const Index root : forest.roots) ++nodes_[root].references;
    find_interactions(forest.roots);
    for (const Index variable : forest.order) {
      if (blocks_.empty() || variable >= is_glued.size() || !is_glued[variable]) blocks_.emplace_back();
      Block& block = blocks_.back();
      block.all.push_back(variable);
      if (!members_[variable].empty()) block.used.push_back(variable);
    }
    for (const Block& block : blocks_) {
      if (!block.used.empty()) order_.push_back(&block);
    }
  }

  std::size_t run() {
    std::vector<const Block*> by_size = order_;
    std::ranges::stable_sort(by_size, std::greater(), [&](const Block* block) { return size_of(*block); });
    std::size_t size_at_progress = size_;
    std::size_t work_at_progress = 0;
    for (const Block* block : by_size) {
      place(*block);
      if (100 * size_ <= progress_percent * size_at_progress) {
        size_at_progress = size_;
        work_at_progress = work_;
      }
      if (work_ - work_at_progress > least_patience + (patience_per_node * size_)) break;
    }
    return work_;
  }

  void write_to(BddForest& forest) const {
    std::vector<Index> renamed(nodes_.size(), 0);
    renamed[1] = 1;
    forest.nodes.resize(2);
    // A block without nodes follows the one that it followed before.
    forest.order.clear();
    const auto append_unused = [&](const Block* block) {
      for (; block != std::to_address(blocks_.end()) && block->used.empty(); ++block) {
        forest.order.insert(forest.order.end(), block->all.begin(), block->all.end());
      }
    };
    append_unused(blocks_.data());
    for (const Block* block : order_) {
      forest.order.insert(forest.order.end(), block->all.begin(), block->all.end());
      append_unused(std::next(block));
    }
    for (const Index variable : std::views::reverse(forest.order)) {
      for (const Index index : members_[variable]) {
        renamed[index] = static_cast<Index>(forest.nodes.size());
        forest.nodes.push_back({variable, renamed[nodes_[index].low], renamed[nodes_[index].high]});
      }
    }
    for (Index& root : forest.roots) root = renamed[root];
  }

 private:
  struct Node {
    Index variable;
    Index low;
    Index high;
    Index references;
  };
  struct Slot {
    Index low;
    Index high;
    Index node;
  };

  struct Block {
    std::vector<Index> all;
    /// Those that have nodes.
    std::vector<Index> used;
  };

  Index add(Index variable, Index low, Index high) {
    ++nodes_[low].references;
    ++nodes_[high].references;
    ++size_;
    if (free_.empty()) {
      nodes_.push_back({variable, low, high, 0});
      return static_cast<Index>(nodes_.size() - 1);
    }
    const Index index = free_.back();
    free_.pop_back();
    nodes_[index] = {variable, low, high, 0};
    return index;
  }

  /// Two variables interact if some root depends on both. A node's index is above its children's, so taking
  /// the roots in descending order skips those that lie within other roots.
  void find_interactions(std::vector<Index> roots) {
    interactions_.assign(members_.size() * words_, 0);
    std::ranges::sort(roots, std::greater());
    std::vector<Index> last_root(nodes_.size(), 0);
    std::vector<std::uint64_t> support;
    std::vector<Index> pending;
    for (const Index root : roots) {
      if (root < 2 || last_root[root] != 0) continue;
      support.assign(words_, 0);
      for (pending = {root}; !pending.empty(); budget_.poll()) {
        const Node& node = nodes_[pending.back()];
        pending.pop_back();
        support[node.variable / 64] |= std::uint64_t{1} << (node.variable % 64);
        for (const Index child : {node.low, node.high}) {
          if (child >= 2 && std::exchange(last_root[child], root) != root) pending.push_back(child);
        }
      }
      for (std::size_t variable = 0; variable < members_.size(); ++variable) {
        if (((support[variable / 64] >> (variable % 64)) & 1U) == 0) continue;
        for (std::size_t word = 0; word < words_; ++word) {
          interactions_[(variable * words_) + word] |= support[word];
        }
      }
    }
  }

  [[nodiscard]] bool interact(Index first, Index second) const {
    return ((interactions_[(first * words_) + (second / 64)] >> (second % 64)) & 1U) != 0;
  }

  Slot& slot_for(Index low, Index high) {
    const std::uint64_t hash = ((std::uint64_t{low} << 32U) | high) * 0x9E3779B97F4A7C15ULL;
    std::size_t at = hash >> shift_;
    while (table_[at].node != 0 && (table_[at].low != low || table_[at].high != high)) at = (at + 1) & mask_;
    return table_[at];
  }

  /// A new reference to the node of `variable` with these children.
  Index refer(Index variable, Index low, Index high) {
    Index index = low;
    if (low != high) {
      Slot& slot = slot_for(low, high);
      if (slot.node == 0) {
        slot = {low, high, add(variable, low, high)};
        members_[variable].push_back(slot.node);
      }
      index = slot.node;
    }
    ++nodes_[index].references;
    return index;
  }

  /// Exchanges the blocks at `level` and below it.
  void swap_blocks(std::size_t level) {
    assert(level + 1 < order_.size());
    for (const Index lower : order_[level + 1]->used) {
      for (const Index upper : std::views::reverse(order_[level]->used)) swap(upper, lower);
    }
    std::swap(order_[level], order_[level + 1]);
  }

  /// Exchanges two neighbouring variables. Nodes keep their meaning, so no other level changes.
  void swap(Index upper, Index lower) {
    ++work_;
    if (!interact(upper, lower)) return;
    std::vector<Index>& stay = members_[upper];
    work_ += stay.size();
    budget_.poll(stay.size());
    moving_.clear();
    std::erase_if(stay, [&](Index index) {
      const bool moves =
          nodes_[nodes_[index].low].variable == lower || nodes_[nodes_[index].high].variable == lower;
      if (moves) moving_.push_back(index);
      return moves;
    });
    if (moving_.empty()) return;
    const std::size_t slots = std::bit_ceil(2 * (stay.size() + (2 * moving_.size())));
    mask_ = slots - 1;
    shift_ = static_cast<unsigned>(64 - std::countr_zero(slots));
    table_.assign(slots, {});
    for (const Index index : stay) {
      const Node& node = nodes_[index];
      slot_for(node.low, node.high) = {node.low, node.high, index};
    }
    const auto split = [&](Index child) {
      Node& node = nodes_[child];
      --node.references;
      return node.variable == lower ? std::pair(node.low, node.high) : std::pair(child, child);
    };
    for (const Index index : moving_) {
      const auto [low_low, low_high] = split(nodes_[index].low);
      const auto [high_low, high_high] = split(nodes_[index].high);
      const Index low = refer(upper, low_low, high_low);
      const Index high = refer(upper, low_high, high_high);
      nodes_[index] = {lower, low, high, nodes_[index].references};
    }
    work_ += 3 * moving_.size();
    drop_unused(members_[lower]);
    members_[lower].insert(members_[lower].end(), moving_.begin(), moving_.end());
  }

  /// Frees the nodes without references. New nodes refer to their children, so no child becomes unused.
  void drop_unused(std::vector<Index>& members) {
    std::erase_if(members, [&](Index index) {
      const Node& node = nodes_[index];
      if (node.references > 0) return false;
      --nodes_[node.low].references;
      --nodes_[node.high].references;
      free_.push_back(index);
      --size_;
      return true;
    });
  }

  [[nodiscard]] std::size_t size_of(const Block& block) const {
    std::size_t size = 0;
    for (const Index variable : block.used) size += members_[variable].size();
    return size;
  }

  /// An upper bound on the nodes of `other` that vanish when `block` moves past it.
  [[nodiscard]] std::size_t max_saving(const Block& block, const Block& other) const {
    std::size_t saving = 0;
    for (const Index passed : other.used) {
      if (std::ranges::any_of(block.used, [&](Index variable) { return interact(variable, passed); }))
        saving += members_[passed].size() - 1;
    }
    return saving;
  }

  /// A block that is being sifted: where it is, and the best place that it has had.
  struct Position {
    const Block& block;
    std::size_t level;
    std::size_t best_level;
    std::size_t best_size;
  };

  void step(Position& position, bool down) { swap_blocks(down ? position.level++ : --position.level); }

  void sift_towards_end(Position& position, bool down) {
    const std::size_t end = down ? order_.size() - 1 : 0;
    const auto ahead = [&](std::size_t level) -> const Block& {
      return *order_[down ? level + 1 : level - 1];
    };
    std::size_t possible_saving = 0;
    for (std::size_t level = position.level; level != end; down ? ++level : --level) {
      possible_saving += max_saving(position.block, ahead(level));
    }
    while (position.level != end && possible_saving > 0) {
      const std::size_t own = down ? 0 : size_of(position.block);
      if (size_ >= position.best_size + possible_saving + own) break;
      if (100 * size_ > max_growth_percent * position.best_size) break;
      possible_saving -= max_saving(position.block, ahead(position.level));
      step(position, down);
      if (size_ >= position.best_size) continue;
      position.best_size = size_;
      position.best_level = position.level;
    }
  }

  void place(const Block& block) {
    const auto start = static_cast<std::size_t>(std::ranges::find(order_, &block) - order_.begin());
    Position position = {block, start, start, size_};
    const auto return_to = [&](std::size_t level) {
      while (position.level != level) step(position, position.level < level);
    };
    const bool down_first = 2 * start > order_.size();
    sift_towards_end(position, down_first);
    return_to(start);
    sift_towards_end(position, !down_first);
    return_to(position.best_level);
  }

  Budget& budget_;
  /// In their first order.
  std::vector<Block> blocks_;
  /// Of the blocks that have nodes.
  std::vector<const Block*> order_;
  /// The nodes of each variable.
  std::vector<std::vector<Index>> members_;
  std::vector<Node> nodes_;
  std::vector<Index> free_;
  std::size_t size_ = 0;
  std::size_t work_ = 0;
  /// A square matrix of bits, `words_` to a row.
  std::size_t words_;
  std::vector<std::uint64_t> interactions_;
  /// Within one swap: the upper nodes that depend on the lower variable, and a table of the others.
  std::vector<Index> moving_;
  std::vector<Slot> table_;
  std::size_t mask_ = 0;
  unsigned shift_ = 0;
};

}  // namespace

std::size_t sift(BddForest& forest, Budget& budget, const std::vector<bool>& is_glued) {
  Sifter sifter(forest, is_glued, budget);
  const std::size_t work = sifter.run();
  sifter.write_to(forest);
  return work;
}

}  // namespace haven::solvers
