// Breadth-first exploration of an arena that is given by rules and may be infinite.
//
// Every objective is put as a parity condition. A vertex at which the play is decided becomes a self-loop:
// for safety, unsafe vertices are final with priority 1 and all others have priority 0.
#pragma once

#include <span>
#include <string>

#include "base/numbering.hpp"
#include "base/pinned.hpp"
#include "graph/arena.hpp"

namespace haven::graph {

/// A vertex, in whatever encoding its Space likes.
using Key = std::span<const std::uint32_t>;

/// A buffer into which a Space writes initial vertices or successors.
class Listing {
 public:
  /// A Space lists at most `limit` vertices. Where there are infinitely many, it lists about `sample_size`.
  Listing(std::size_t limit, std::size_t sample_size)
      : limit_(limit), sample_size_(std::min(limit, sample_size)) {}

  [[nodiscard]] std::size_t limit() const { return limit_; }
  [[nodiscard]] std::size_t sample_size() const { return sample_size_; }

  void add(Key key) {
    items_.insert(items_.end(), key.begin(), key.end());
    starts_.push_back(items_.size());
  }
  /// Accounts for work beyond storing keys, in units of one item stored.
  void charge(std::size_t effort) { effort_ += effort; }
  /// Says that there are more than were listed.
  void mark_partial() { is_partial_ = true; }

  /// All that was ever charged.
  [[nodiscard]] std::size_t effort() const { return effort_; }
  [[nodiscard]] bool is_partial() const { return is_partial_; }
  [[nodiscard]] std::size_t size() const { return starts_.size() - 1; }
  Key operator[](std::size_t index) const {
    return Key(items_).subspan(starts_[index], starts_[index + 1] - starts_[index]);
  }

  void clear() {
    items_.clear();
    starts_.resize(1);
    is_partial_ = false;
  }

 private:
  std::size_t limit_;
  std::size_t sample_size_;
  std::vector<std::uint32_t> items_;
  std::vector<std::size_t> starts_ = {0};
  bool is_partial_ = false;
  std::size_t effort_ = 0;
};

/// An arena that is given by rules, and generated as far as it is asked for.
class Space : Pinned {
 public:
  struct Traits {
    Player owner = 0;
    std::uint32_t priority = 0;
    /// The play ends here, won by the player whom the priority favours.
    bool is_final = false;
  };

  virtual ~Space() = default;

  virtual void list_initial(Listing& listing) = 0;
  virtual void list_successors(Key vertex, Listing& listing) = 0;
  virtual Traits traits(Key vertex) = 0;
  /// For a person.
  virtual std::string name(Key vertex) = 0;
};

/// The explored part of a Space. Its vertex 0, the frontier, stands for all the rest.
struct FinitePart {
  static constexpr Vertex frontier = 0;

  Arena arena;
  /// The frontier's is 0, as if player 0 won there.
  Priorities priorities;
  std::vector<Vertex> initial;
  bool has_all_initial = false;
  /// Whether any edge leads to the frontier.
  bool is_cut = false;
};

/// The number of successors that an explorer with this much room takes where there are infinitely many.
std::size_t sample_size(std::size_t max_vertices);

class Explorer {
 public:
  /// Keeps references to `space` and `budget`. It will number at most `max_vertices`, and fewer where
  /// vertices are very long or have very many successors.
  Explorer(Space& space, std::size_t max_vertices, Budget& budget);

  /// Explores until it knows `vertices` vertices. False once the space or the room is exhausted.
  bool explore(std::size_t vertices = max_size);

  [[nodiscard]] FinitePart part() const;
  [[nodiscard]] Key key(Vertex vertex) const { return keys_[vertex - 1]; }
  /// Without the frontier.
  [[nodiscard]] std::size_t size() const { return keys_.size(); }
  /// Whether it has listed only a sample somewhere, so that an explorer with more room would see more there.
  [[nodiscard]] bool has_sampled() const { return has_sampled_; }

 private:
  /// The vertex with this key, which is added if it is new. It is the frontier if there is no room left.
  Vertex number(Key key);
  void expand(Vertex vertex);

  Space& space_;
  Budget& budget_;
  std::size_t max_vertices_;
  SequenceNumbering<std::uint32_t> keys_;
  Listing listing_;
  VertexSet of_player1_ = {false};
  VertexSet is_final_ = {true};
  Priorities priorities_;
  Rows successors_;
  std::vector<Vertex> initial_;
  bool has_all_initial_ = true;
  bool is_cut_ = false;
  bool has_sampled_ = false;
};

}  // namespace haven::graph
