#include "graph/proof/cycles.hpp"

#include "base/components.hpp"

namespace haven::graph {
namespace {

class ComponentFinder {
 public:
  ComponentFinder(const Plays& plays, Budget& budget)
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

// Every cycle lies within one strongly connected component, and each node of a component lies on a cycle. So
// if the highest priority of a component favours the opponent, a cycle is lost. Otherwise a lost cycle cannot
// pass any node above the opponent's highest priority; those are removed, and the rest is split again.
std::optional<Vertex> find_losing_cycle(const Plays& plays, std::vector<Vertex> nodes, Player player,
                                        const std::function<std::uint32_t(Vertex)>& priority,
                                        Budget& budget) {
  const auto is_bad = [&](Vertex node) { return favoured_by(priority(node)) != player; };
  if (std::ranges::none_of(nodes, is_bad)) return std::nullopt;
  ComponentFinder finder(plays, budget);
  for (auto pending = finder.split(nodes); !pending.empty();) {
    nodes = std::move(pending.back());
    pending.pop_back();
    const Vertex top = std::ranges::max(nodes, {}, priority);
    if (is_bad(top)) return top;
    const Vertex worst =
        std::ranges::max(nodes, {}, [&](Vertex node) { return is_bad(node) ? priority(node) + 1 : 0; });
    if (!is_bad(worst)) continue;
    std::erase_if(nodes, [&](Vertex node) { return priority(node) > priority(worst); });
    std::ranges::move(finder.split(nodes), std::back_inserter(pending));
  }
  return std::nullopt;
}

// A closed walk can visit all of a strongly connected component, and so see all its colours. A walk that sees
// fewer lies in a component of what is left when the missing colours are removed. They are removed in
// ascending order, so that no set of them is tried twice.
std::optional<Vertex> find_losing_colours(const Plays& plays, std::vector<Vertex> nodes,
                                          const std::function<std::uint32_t(Vertex)>& colours,
                                          const std::function<bool(std::uint32_t)>& is_lost, Budget& budget) {
  ComponentFinder finder(plays, budget);
  std::vector<std::pair<std::vector<Vertex>, std::uint32_t>> pending;
  pending.emplace_back(std::move(nodes), 1);
  while (!pending.empty()) {
    const auto [part, first_bit] = std::move(pending.back());
    pending.pop_back();
    for (const std::vector<Vertex>& component : finder.split(part)) {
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
