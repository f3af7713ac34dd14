#include "graph/proof/cycles.hpp"

#include "base/components.hpp"

namespace haven::graph {
namespace {

class Splitter {
 public:
  Splitter(const Plays& plays, Budget& budget)
      : plays_(plays), components_(plays.size, budget), inside_(plays.size) {}

  /// The components with a cycle, in the graph on `nodes` alone.
  std::vector<std::vector<Vertex>> split(const std::vector<Vertex>& nodes) {
    std::vector<std::vector<Vertex>> found;
    for (const Vertex node : nodes) inside_[node] = true;
    components_.find(
        nodes, plays_.successors, [&](Vertex node) -> bool { return inside_[node]; },
        [&](std::span<const Vertex> component) { found.emplace_back(component.begin(), component.end()); });
    for (const Vertex node : nodes) inside_[node] = false;
    return found;
  }

 private:
  const Plays& plays_;
  Components components_;
  VertexSet inside_;
};

}  // namespace

// In a component, the top priority lies on a cycle. If it is good, no losing cycle has anything above the
// highest bad priority, so the search goes on without those nodes.
std::optional<Vertex> find_losing_cycle(const Plays& plays, std::vector<Vertex> nodes, Player player,
                                        const std::function<std::uint32_t(Vertex)>& priority,
                                        Budget& budget) {
  const auto is_bad = [&](Vertex node) { return favoured_by(priority(node)) != player; };
  if (std::ranges::none_of(nodes, is_bad)) return std::nullopt;
  Splitter splitter(plays, budget);
  for (auto pending = splitter.split(nodes); !pending.empty();) {
    nodes = std::move(pending.back());
    pending.pop_back();
    const Vertex top = std::ranges::max(nodes, {}, priority);
    if (is_bad(top)) return top;
    const Vertex worst =
        std::ranges::max(nodes, {}, [&](Vertex node) { return is_bad(node) ? priority(node) + 1 : 0; });
    if (!is_bad(worst)) continue;
    std::erase_if(nodes, [&](Vertex node) { return priority(node) > priority(worst); });
    std::ranges::move(splitter.split(nodes), std::back_inserter(pending));
  }
  return std::nullopt;
}

// One walk sees all colours of a component. Any other set is found by taking away the colours that it
// lacks, in ascending order so that no set is tried twice.
std::optional<Vertex> find_losing_colours(const Plays& plays, std::vector<Vertex> nodes,
                                          const std::function<std::uint32_t(Vertex)>& colours,
                                          const std::function<bool(std::uint32_t)>& is_lost, Budget& budget) {
  Splitter splitter(plays, budget);
  std::vector<std::pair<std::vector<Vertex>, std::uint32_t>> pending;
  pending.emplace_back(std::move(nodes), 1);
  while (!pending.empty()) {
    const auto [part, first_bit] = std::move(pending.back());
    pending.pop_back();
    for (const std::vector<Vertex>& component : splitter.split(part)) {
      std::uint32_t seen = 0;
      for (const Vertex node : component) seen |= colours(node);
      if (is_lost(seen)) return component.front();
      for (std::uint32_t bit = first_bit; bit <= seen; bit *= 2) {
        if ((seen & bit) == 0) continue;
        pending.emplace_back(component, 2 * bit);
        std::erase_if(pending.back().first, [&](Vertex node) { return (colours(node) & bit) != 0; });
      }
    }
  }
  return std::nullopt;
}

}  // namespace haven::graph
