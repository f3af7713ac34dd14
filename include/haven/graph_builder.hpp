#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "haven/haven.hpp"

namespace haven {

/// Makes a game on a graph without going through text. All its functions throw InputError on misuse.
///
///   GraphBuilder builder;
///   const auto home = builder.add_vertex(0, "home");
///   const auto ditch = builder.add_vertex(1, "ditch");
///   builder.add_edge(home, home);
///   builder.add_edge(home, ditch);
///   builder.add_initial(home);
///   const Result result = solve(builder.safety({home}));
class GraphBuilder {
 public:
  /// Vertices count from 0, in the order in which they were added.
  using Vertex = std::size_t;
  using Vertices = std::vector<Vertex>;

  GraphBuilder();
  GraphBuilder(const GraphBuilder& other);
  GraphBuilder& operator=(const GraphBuilder& other);
  GraphBuilder(GraphBuilder&& other) noexcept;
  GraphBuilder& operator=(GraphBuilder&& other) noexcept;
  ~GraphBuilder();

  /// `owner` is 0 or 1. Without a name, the vertex goes by its number.
  Vertex add_vertex(int owner, const std::string& name = "");
  /// Actions and labels are for `evaluate`.
  void add_edge(Vertex source, Vertex target, const std::string& action = "");
  void add_label(Vertex vertex, const std::string& label);
  void add_initial(Vertex vertex);

  /// The graph so far, with no objective or with one for player 0.
  [[nodiscard]] Game graph() const;
  [[nodiscard]] Game safety(const Vertices& safe) const;
  [[nodiscard]] Game reachability(const Vertices& targets) const;
  [[nodiscard]] Game buchi(const Vertices& recurring) const;
  [[nodiscard]] Game cobuchi(const Vertices& persisting) const;
  [[nodiscard]] Game reach_each(const std::vector<Vertices>& sets) const;
  /// These take a priority for each vertex. Even is good for player 0.
  [[nodiscard]] Game max_parity(const std::vector<std::uint32_t>& priorities) const;
  [[nodiscard]] Game min_parity(const std::vector<std::uint32_t>& priorities) const;
  /// The vertices that are seen infinitely often must be one of these sets.
  [[nodiscard]] Game muller(const std::vector<Vertices>& accepted) const;

 private:
  class Draft;
  std::unique_ptr<Draft> draft_;
};

}  // namespace haven
