#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "base/big_vector.hpp"
#include "base/budget.hpp"

namespace haven {

/// Tarjan's strongly connected components, without recursion. A search costs only as much as it visits.
class Components {
 public:
  using Node = std::uint32_t;

  /// Keeps a reference to `budget`.
  Components(std::size_t nodes, Budget& budget) : number_(nodes, unseen), budget_(budget) {}

  /// Calls `visit(span of nodes)` for each component that has a cycle and that `roots` reach, within the
  /// nodes for which `inside` holds. `successors(node)` gives a span.
  template <class Successors, class Inside, class Visit>
  void find(std::span<const Node> roots, const Successors& successors, Inside inside, Visit visit) {
    for (const Node root : roots) {
      if (number_[root] == unseen) enter(root);
      while (!path_.empty()) {
        budget_.poll();
        Frame& frame = path_.back();
        const std::span<const Node> targets = successors(frame.node);
        if (frame.next_edge == targets.size()) {
          leave(targets, visit);
        } else if (const Node target = targets[frame.next_edge++]; !inside(target)) {
          continue;
        } else if (number_[target] == unseen) {
          enter(target);
        } else {
          frame.lowest = std::min(frame.lowest, number_[target]);
        }
      }
    }
    for (const Node node : finished_) number_[node] = unseen;
    finished_.clear();
  }

 private:
  static constexpr Node unseen = 0;
  static constexpr Node done = std::numeric_limits<Node>::max();
  struct Frame {
    Node node;
    Node lowest;
    Node next_edge;
  };

  /// A node's number is its place on the stack, from 1.
  void enter(Node node) {
    stack_.push_back(node);
    number_[node] = static_cast<Node>(stack_.size());
    path_.push_back({node, number_[node], 0});
  }

  template <class Visit>
  void leave(std::span<const Node> targets, Visit& visit) {
    const Frame frame = path_.back();
    path_.pop_back();
    if (frame.lowest < number_[frame.node]) {
      path_.back().lowest = std::min(path_.back().lowest, frame.lowest);
      return;
    }
    const std::span<const Node> component = std::span(stack_).subspan(frame.lowest - 1);
    if (component.size() > 1 || std::ranges::find(targets, frame.node) != targets.end()) visit(component);
    for (const Node node : component) number_[node] = done;
    finished_.insert(finished_.end(), component.begin(), component.end());
    stack_.resize(frame.lowest - 1);
  }

  BigVector<Node> number_;
  Budget& budget_;
  std::vector<Frame> path_;
  std::vector<Node> stack_;
  std::vector<Node> finished_;
};

}  // namespace haven
