#pragma once

#include <string>

#include "base/certificate_json.hpp"
#include "graph/game.hpp"
#include "graph/proof/solution.hpp"

namespace haven::graph {

/// A partial function from a memory state and a vertex.
class MemoryTable {
 public:
  /// False if the entry exists already.
  bool insert(std::uint32_t memory, Vertex vertex, std::uint32_t value) {
    const bool is_new = keys_.insert(memory, vertex).is_new;
    if (is_new) values_.push_back(value);
    return is_new;
  }

  [[nodiscard]] std::optional<std::uint32_t> find(std::uint32_t memory, Vertex vertex) const {
    const auto entry = keys_.find(memory, vertex);
    return entry ? std::optional(values_[*entry]) : std::nullopt;
  }

  /// Calls `visit(memory, vertex, value)` for each entry.
  template <class Visit>
  void for_each(Visit visit) const {
    for (std::size_t entry = 0; entry < values_.size(); ++entry) {
      visit(keys_[entry].first, keys_[entry].second, values_[entry]);
    }
  }

 private:
  PairNumbering keys_;
  std::vector<std::uint32_t> values_;
};

/// Strategies with finite memory. Memory starts at 0, and is updated at each vertex of the play, the first
/// included. Then the winner, if she owns the vertex, looks up her move.
struct MemoryStrategy {
  MemoryTable updates;
  MemoryTable moves;
};

/// The winning regions, with a strategy for each player.
struct Certificate {
  Player winner = 0;
  Solution solution;
  /// Replaces the solution's moves, for an objective that is not positional.
  MemoryStrategy with_memory;
  /// Empty, except where a file gives some vertices to nobody. The solution means nothing at those.
  VertexSet undecided = {};

  [[nodiscard]] bool gives(Vertex vertex, Player player) const {
    return solution.winner(vertex) == player && (undecided.empty() || !undecided[vertex]);
  }
};

inline int winner_of(const Certificate& certificate) { return certificate.winner; }

/// Player 0 if she wins from all initial vertices.
Player winner_of(const Game& game, const Solution& solution);

/// The positional move at `vertex`, if its owner wins from there and the play goes on.
std::optional<Vertex> winning_move(const Game& game, const Solution& solution, Vertex vertex);

std::string write_certificate(const Game& game, const Certificate& certificate);

/// Throws InputError or ForeignCertificate.
Certificate read_certificate(const Game& game, const CertificateReader& reader, Budget& budget);

/// Collects the regions that a file lists. They need not cover the arena.
class RegionReader {
 public:
  explicit RegionReader(const Game& game)
      : game_(game), solution_(game.arena.size()), is_listed_(game.arena.size()) {}
  /// Throws ForeignCertificate if the vertex has been listed before.
  void add(Vertex vertex, Player winner, Vertex move = no_vertex);
  /// Its winner is the one that the regions give.
  Certificate finish() &&;

 private:
  const Game& game_;
  Solution solution_;
  VertexSet is_listed_;
};

}  // namespace haven::graph
