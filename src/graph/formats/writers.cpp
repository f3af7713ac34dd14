#include "graph/formats/writers.hpp"

#include <fmt/core.h>

#include <map>

#include "base/text.hpp"

namespace haven::graph {
namespace {

/// Neither format has a way to escape its quotes.
std::string in_quotes(std::string name) {
  std::ranges::replace(name, '"', '\'');
  return '"' + name + '"';
}

}  // namespace

std::string to_pgsolver(Space& space, const std::function<bool(std::size_t)>& is_initial,
                        std::size_t max_vertices, Budget& budget) {
  Explorer explorer(space, max_vertices, budget);
  // In batches, so as to stop soon once some vertex has shown to have infinitely many successors.
  constexpr std::size_t batch = 1024;
  while (explorer.explore(explorer.size() + batch) && !explorer.has_sampled()) budget.enforce();
  const FinitePart part = explorer.part();
  if (part.is_cut || !part.has_all_initial) {
    throw InputError(
        explorer.has_sampled()
            ? std::string("a vertex has too many moves to list, or there are too many initial ones")
            : fmt::format("plays can reach more than {} vertices; --vertices raises that limit",
                          explorer.size()));
  }
  std::string records;
  const auto add = [&](std::size_t id, std::uint32_t priority, int owner,
                       const std::vector<std::string>& successors, const std::string& name) {
    // The format has no dead ends, so one becomes a loop that its owner loses.
    records += fmt::format("{} {} {} {} {};\n", id,
                           successors.empty() ? static_cast<std::uint32_t>(1 - owner) : priority, owner,
                           successors.empty() ? std::to_string(id) : join(successors, ","), in_quotes(name));
  };
  for (Vertex vertex = 1; vertex < part.arena.size(); ++vertex) {
    std::vector<std::string> successors;
    for (const Vertex target : part.arena.successors(vertex)) {
      successors.push_back(std::to_string(target - 1));
    }
    budget.poll(64 + successors.size());
    add(vertex - 1, part.priorities[vertex], part.arena.owner(vertex), successors,
        space.name(explorer.key(vertex)));
  }
  std::vector<std::string> starts;
  for (std::size_t index = 0; index < part.initial.size(); ++index) {
    if (is_initial(index)) starts.push_back(std::to_string(part.initial[index] - 1));
  }
  if (starts.size() == 1) {
    return fmt::format("parity {};\nstart {};\n{}", explorer.size() - 1, starts[0], records);
  }
  add(explorer.size(), 0, 1, starts, "start");
  return fmt::format("parity {0};\nstart {0};\n{1}", explorer.size(), records);
}

std::string to_hv(const Game& game, Budget& budget) {
  const auto* reach = std::get_if<Reach>(&objective_of(game));
  const auto* parity = std::get_if<Parity>(&objective_of(game));
  if (reach == nullptr && parity == nullptr) {
    throw InputError("this graph is in .hv already; as PGSolver, its objective becomes parity");
  }
  std::string text;
  std::string edges;
  std::map<std::uint32_t, std::vector<std::string>> classes;
  for (Vertex vertex = 0; vertex < game.arena.size(); ++vertex) {
    const std::string name = in_quotes(game.names[vertex]);
    text += fmt::format("player{} {}\n", game.arena.owner(vertex), name);
    std::vector<std::string> successors;
    for (const Vertex target : game.arena.successors(vertex)) {
      successors.push_back(in_quotes(game.names[target]));
    }
    budget.poll(64 + successors.size());
    if (!successors.empty()) edges += fmt::format("{} -> {}\n", name, join(successors));
    classes[parity != nullptr ? parity->priorities[vertex]
                              : static_cast<std::uint32_t>(reach->targets[vertex])]
        .push_back(name);
  }
  const auto names_of = [&](const std::vector<Vertex>& vertices) {
    std::vector<std::string> names(vertices.size());
    std::ranges::transform(vertices, names.begin(),
                           [&](Vertex vertex) { return in_quotes(game.names[vertex]); });
    return names;
  };
  // Also when it is empty, as `false` might be the name of a vertex.
  const auto set = [](const std::vector<std::string>& names) { return "{" + join(names) + "}"; };
  text += fmt::format("\n{}\ninit {}\n", edges, set(names_of(game.initial)));
  if (!game.unsafe.empty()) text += fmt::format("safe not {}\n", set(names_of(game.unsafe)));
  if (reach != nullptr) {
    return text + fmt::format("{} {}\n", reach->player == 0 ? "reach" : "safe not", set(classes[1]));
  }
  for (const auto& [priority, names] : classes) {
    text += fmt::format("priority {}: {}\n", priority, set(names));
  }
  return text + "parity max\n";
}

}  // namespace haven::graph
