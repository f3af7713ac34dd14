// A graph game as a Space. A key is a vertex and what the objective remembers of the play up to and with it:
// the sets visited so far, a latest appearance record, or an automaton's state. On that product every
// objective is a parity condition, and a positional strategy there is a finite-memory strategy here.
#pragma once

#include <array>

#include "graph/explorer.hpp"
#include "graph/game.hpp"

namespace haven::graph {

class Product : public Space {
 public:
  /// Keeps a reference to `game`.
  Product(const Game& game, std::vector<Vertex> starts)
      : game_(game), objective_(objective_of(game)), starts_(std::move(starts)) {}

  void list_initial(Listing& listing) override;
  void list_successors(Key vertex, Listing& listing) override;
  Traits traits(Key vertex) override;
  std::string name(Key vertex) override;

  static Vertex vertex_of(Key key) { return key[0]; }
  static std::uint64_t memory_of(Key key) { return (std::uint64_t{key[1]} << 32U) | key[2]; }

  /// Whether the key's memory is the one that a play has when it starts at the key's vertex.
  [[nodiscard]] bool is_fresh(Key key) const {
    return std::ranges::equal(key, enter(vertex_of(key), blank_memory()));
  }

 private:
  [[nodiscard]] std::uint64_t blank_memory() const;
  [[nodiscard]] std::array<std::uint32_t, 3> enter(Vertex vertex, std::uint64_t memory) const;

  const Game& game_;
  const Objective& objective_;
  std::vector<Vertex> starts_;
};

}  // namespace haven::graph
