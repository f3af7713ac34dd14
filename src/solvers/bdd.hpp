// Binary decision diagrams, through BuDDy. This wrapper works around BuDDy's known defects, and reorders the
// variables automatically.
//
// BuDDy keeps its state in globals, so a process has one BddManager at a time, and a Bdd must not outlive it.
// Any operation may reorder the variables. At the end of the manager's budget an operation throws Stopped,
// and then the manager can only be destroyed.
#pragma once

#include <mutex>
#include <span>
#include <utility>

#include "base/pinned.hpp"
#include "solvers/bdd_forest.hpp"

namespace haven::solvers {

using BddVariables = std::vector<std::uint32_t>;

class Bdd {
 public:
  explicit Bdd(bool value = false) : slot_(value ? 1 : 0) {}
  Bdd(const Bdd& other);
  Bdd(Bdd&& other) noexcept : slot_(std::exchange(other.slot_, 0)) {}
  Bdd& operator=(const Bdd& other) { return *this = Bdd(other); }
  Bdd& operator=(Bdd&& other) noexcept {
    std::swap(slot_, other.slot_);
    return *this;
  }
  ~Bdd();

  static Bdd variable(std::uint32_t index);

  [[nodiscard]] bool is_false() const { return slot_ == 0; }
  [[nodiscard]] bool is_true() const { return slot_ == 1; }
  bool operator==(const Bdd& other) const;
  [[nodiscard]] std::size_t nodes() const;

 private:
  friend class BddState;
  /// Reordering renumbers BuDDy's nodes, so a Bdd is an index into a table of them.
  std::uint32_t slot_;
};

Bdd operator!(const Bdd& function);
Bdd operator&(const Bdd& left, const Bdd& right);
Bdd operator|(const Bdd& left, const Bdd& right);
/// `left & !right`
Bdd operator-(const Bdd& left, const Bdd& right);
Bdd choose(const Bdd& condition, const Bdd& then, const Bdd& otherwise);

Bdd exists(const BddVariables& variables, const Bdd& function);
Bdd for_all(const BddVariables& variables, const Bdd& function);
/// Quantifies `left & right`, without building that conjunction.
Bdd exists(const BddVariables& variables, const Bdd& left, const Bdd& right);
Bdd cofactor(const Bdd& function, std::uint32_t variable, bool value);
/// Puts each of `replacements` in the place of its variable, all at once.
Bdd compose(const Bdd& function, const BddVariables& variables, std::span<const Bdd> replacements);
Bdd compose(const Bdd& function, std::uint32_t variable, const Bdd& replacement);
/// A function that equals `function` within `care` and has no more nodes.
Bdd simplify(const Bdd& function, const Bdd& care);

/// The variables that the function depends on, from the top of the order down.
BddVariables support(const Bdd& function);
BddForest forest_of(std::span<const Bdd> functions);

class BddManager : Pinned {
 public:
  static constexpr std::size_t max_variables = 20'000;

  /// `order` has each variable from 0 up once. Keeps a reference to `budget`, and waits while another thread
  /// has a manager. Throws GaveUp past `max_variables`.
  /// A variable that `is_glued` always stays right below the one before it in `order`.
  BddManager(BddVariables order, Budget& budget, std::vector<bool> is_glued = {});
  ~BddManager();

  [[nodiscard]] static std::size_t peak_nodes();
  [[nodiscard]] static std::size_t reorderings();
  /// The number of nodes made so far, which is the same in every run.
  [[nodiscard]] static std::size_t effort();

 private:
  std::unique_lock<std::timed_mutex> lock_;
};

}  // namespace haven::solvers
