// Builds a safety game on a graph, and prints the moves that keep player 0 winning.
#include <haven/graph_builder.hpp>
#include <iostream>

int main() {
  haven::GraphBuilder builder;
  const auto home = builder.add_vertex(0, "home");
  const auto road = builder.add_vertex(0, "road");
  const auto storm = builder.add_vertex(1, "storm");
  const auto ditch = builder.add_vertex(1, "ditch");
  for (const auto& [source, target] :
       {std::pair(home, home), {home, storm}, {storm, road}, {storm, ditch}, {road, home}}) {
    builder.add_edge(source, target);
  }
  builder.add_initial(home);

  haven::Options options;
  options.strategy = true;
  const haven::Result result = haven::solve(builder.safety({home, road, storm}), options);
  if (!result.strategy) return 3;
  for (const haven::Move& move : result.strategy->front().moves) {
    for (const std::string& successor : move.successors)
      std::cout << move.vertex << " -> " << successor << '\n';
  }
}
