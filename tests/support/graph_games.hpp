// Small games on graphs for tests, solved from the definitions and with no code of haven's.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "support/test.hpp"

namespace haven::test {

/// A set of at most 64 vertices.
using Bits = std::uint64_t;

inline bool has(Bits set, std::size_t member) { return ((set >> member) & 1U) != 0; }

struct NaiveGraph {
  std::vector<int> owners;
  std::vector<std::vector<unsigned>> successors;

  [[nodiscard]] std::size_t size() const { return owners.size(); }
  [[nodiscard]] Bits all() const { return (Bits{1} << size()) - 1; }
  /// Where `player` can force the next vertex into `set`, if moves that leave `within` are forbidden.
  [[nodiscard]] Bits forces(int player, Bits set, Bits within) const;
  [[nodiscard]] Bits attractor(int player, Bits set, Bits within) const;
};

/// With self-loops and repeated edges, and sometimes dead ends.
NaiveGraph random_graph(Random& random, std::size_t size);
Bits random_bits(Random& random, std::size_t size, unsigned percent);

/// The arena as .hv, with the vertices v0, v1, ... and v0 initial.
std::string to_hv(const NaiveGraph& graph);
/// "{v1, v4}"
std::string to_hv(Bits set);
Bits to_bits(const std::vector<std::string>& vertices);

/// These give player 0's region.
Bits naive_parity(const NaiveGraph& graph, const std::vector<unsigned>& priorities);
Bits naive_reach_each(const NaiveGraph& graph, const std::vector<Bits>& sets);
/// `accepted` lists the combinations of `labels` that may recur.
Bits naive_muller(const NaiveGraph& graph, const std::vector<Bits>& labels,
                  const std::vector<Bits>& accepted);

/// A game of each objective on one random graph, with player 0's region.
struct SolvedGame {
  std::string text;
  Bits region;
};
std::vector<SolvedGame> random_solved_games(Random& random, const NaiveGraph& graph);

}  // namespace haven::test
