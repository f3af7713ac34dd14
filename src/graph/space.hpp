// An arena that is given by rules and may be infinite.
//
// Every objective is put as a parity condition. A vertex at which the play is decided becomes a self-loop:
// for safety, unsafe vertices are final with priority 1 and all others have priority 0.
#pragma once

#include <span>
#include <string>

#include "base/pinned.hpp"
#include "graph/arena.hpp"

namespace haven::graph {

/// A vertex, in whatever encoding its Space likes.
using Key = std::span<const std::uint32_t>;

/// Of keys that all have the same length.
struct KeyShape {
  std::size_t width = 1;
  /// Only so many low bits of the first word are used.
  unsigned bits = 32;
};

class BatchSpace;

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
  /// The same arena, if it can also be asked in batches. The Space owns it.
  virtual BatchSpace* batches() { return nullptr; }
};

}  // namespace haven::graph
