// BuDDy's own order never changes: its variable k is whichever of ours is at level k. To reorder, the running
// operation is abandoned at a garbage collection, all functions are copied out and sifted, BuDDy starts
// afresh with tables to suit, and the operation is tried again.
#include "solvers/bdd.hpp"

#include <bdd.h>
#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <memory>

#include "base/log.hpp"
#include "solvers/buddy_internals.hpp"

// <bdd.h> redirects these names to its C++ classes, whose references could not survive a restart.
#undef bdd_init
#undef bdd_ithvar
#undef bdd_nithvar
#undef bdd_makeset

namespace haven::solvers {
namespace {

/// The memory for one node, with its share of BuDDy's six caches and of the copy that sifting needs.
constexpr std::size_t bytes_per_node = 192;
constexpr std::size_t max_table = std::size_t{1} << 29U;

/// The first reordering happens at this many live nodes, besides those of the variables themselves.
constexpr std::size_t first_reordering = 4000;
constexpr std::size_t nodes_per_variable = 4;
/// Reordering is also due once the nodes made since the last one have cost more than that did. In that
/// comparison, making a node counts as this many visits of sifting, and restarting BuDDy as `restart_cost`.
constexpr std::size_t visits_per_new_node = 3;
constexpr std::size_t restart_cost = 100'000;
/// A reordering has paid off if it leaves less than this share of the nodes.
constexpr std::size_t paid_off_percent = 80;
/// The next reordering is due when the nodes have grown by this factor.
constexpr std::size_t growth_if_paid_off = 2;
constexpr std::size_t growth_otherwise = 3;

/// The table starts with room for the variables, for `table_headroom` times the nodes at which reordering is
/// due, and for a share of the nodes made so far. That spares a long run many collections, each of which
/// empties the caches. Until the first reordering, the headroom and the caches have half the size.
constexpr std::size_t least_table = 1000;
constexpr std::size_t table_headroom = 6;
constexpr std::size_t history_share = 4;
constexpr std::size_t max_room_for_history = 40'000;
/// The table grows when a collection frees less than this.
constexpr int least_free_percent = 40;

struct WantsReordering {};

}  // namespace

class BddState {
 public:
  static BddState& get() {
    static BddState state;
    return state;
  }

  void open(BddVariables order, std::vector<bool> is_glued, Budget& budget) {
    is_glued_ = std::move(is_glued);
    budget_ = &budget;
    order_ = std::move(order);
    start();
  }

  void close() {
    if (bdd_isrunning() != 0) bdd_done();
    *this = {};
  }

  [[nodiscard]] BDD root(const Bdd& function) const { return roots_[function.slot_]; }
  [[nodiscard]] int level_of(std::uint32_t variable) const { return levels_[variable]; }
  [[nodiscard]] std::size_t peak_nodes() const { return peak_nodes_; }
  [[nodiscard]] std::size_t reorderings() const { return reorderings_; }
  [[nodiscard]] std::size_t made() const { return made_before_start_ + made_since_start(); }

  Bdd hold(BDD node) {
    Bdd function(node == 1);
    if (node < 2) return function;
    if (free_slots_.empty()) {
      roots_.push_back(0);
      free_slots_.reserve(roots_.capacity());  // So that letting go cannot throw.
      free_slots_.push_back(static_cast<std::uint32_t>(roots_.size() - 1));
    }
    function.slot_ = free_slots_.back();
    free_slots_.pop_back();
    roots_[function.slot_] = bdd_addref(node);
    return function;
  }

  void release(std::uint32_t slot) {
    assert(slot >= 2 && slot < roots_.size());
    if (const BDD node = std::exchange(roots_[slot], 0); node != 0) bdd_delref(node);
    free_slots_.push_back(slot);
  }

  template <class Operation>
  Bdd run(Operation operation) {
    budget_->poll(64);
    for (bool is_retry = false;; is_retry = true) {
      try {
        may_abandon_ = true;
        return hold(operation());
      } catch (const WantsReordering&) {
        may_abandon_ = false;
        reorder(is_retry);
      }
    }
  }

  BddForest copy_out(std::span<const BDD> tops) {
    BddForest forest;
    forest.order = order_;
    copies_.resize(static_cast<std::size_t>(bdd_getallocnum()), 0);
    std::vector<BDD> copied;
    const auto copy = [&](const auto& self, BDD node) -> std::uint32_t {
      if (node < 2) return static_cast<std::uint32_t>(node);
      std::uint32_t& index = copies_[static_cast<std::size_t>(node)];
      if (index != 0) return index;
      const std::uint32_t low = self(self, bdd_low(node));
      const std::uint32_t high = self(self, bdd_high(node));
      forest.nodes.push_back({order_[static_cast<std::size_t>(bdd_var(node))], low, high});
      copied.push_back(node);
      return index = static_cast<std::uint32_t>(forest.nodes.size() - 1);
    };
    for (const BDD top : tops) forest.roots.push_back(copy(copy, top));
    for (const BDD node : copied) copies_[static_cast<std::size_t>(node)] = 0;
    return forest;
  }

 private:
  /// BuDDy's error hook. It must throw: if it returned, the operation would yield false, which looks like an
  /// answer.
  [[noreturn]] static void on_error(int code) {
    if (code == BDD_MEMORY || code == BDD_NODENUM) throw Stopped(Limit::memory);
    throw GaveUp(fmt::format("BuDDy failed: {}", bdd_errstring(code)));
  }

  /// BuDDy's hook for garbage collections, which are the only points at which it can be stopped. The default
  /// hook prints on standard output.
  static void on_collection(int is_before, bddGbcStat* stats) {
    if (is_before == 0) get().consider_reordering(static_cast<std::size_t>(stats->nodes - stats->freenodes));
  }

  // Reordering is due when the functions have grown, or when the work since the last has cost more than that.
  void consider_reordering(std::size_t live_nodes) {
    peak_nodes_ = std::max(peak_nodes_, live_nodes);
    budget_->enforce();
    const bool has_grown = live_nodes >= reorder_at_ + (nodes_per_variable * order_.size());
    const bool has_worked_long =
        visits_per_new_node * made_since_start() / backoff_ >= last_sifting_work_ + restart_cost;
    if (!may_abandon_ || (!has_grown && !has_worked_long)) return;
    partial_results_ = buddy::partial_results();
    throw WantsReordering();
  }

  static std::size_t produced() {
    bddStat stats;
    bdd_stats(&stats);
    return static_cast<std::size_t>(stats.produced);
  }
  [[nodiscard]] std::size_t made_since_start() const { return produced() - produced_at_start_; }

  // A small table stays in the processor's cache, and lets a small game start at once.
  void start() {
    const std::size_t most = std::min(max_table, budget_->memory_bytes() / bytes_per_node);
    const std::size_t least = least_table + (2 * nodes_per_variable * order_.size());
    if (most < least) throw Stopped(Limit::memory);
    const std::size_t thrift = reorderings_ == 0 ? 2 : 1;
    const auto table = static_cast<int>(
        std::min(most, least + (table_headroom * reorder_at_ / thrift) +
                           std::min(made_before_start_ / history_share, max_room_for_history)));
    bdd_error_hook(on_error);
    bdd_init(table, table / static_cast<int>(thrift));
    bdd_error_hook(on_error);  // Starting has put the default back, which exits.
    bdd_gbc_hook(on_collection);
    buddy::declare_variables(order_.size());
    bdd_setmaxincrease(static_cast<int>(max_table));
    bdd_setmaxnodenum(std::max(static_cast<int>(most), bdd_getallocnum() + 1));
    bdd_setminfreenodes(least_free_percent);
    produced_at_start_ = produced();
    levels_.resize(order_.size());
    for (std::size_t level = 0; level < order_.size(); ++level) {
      levels_[order_[level]] = static_cast<int>(level);
    }
  }

  void reorder(bool is_retry) {
    partial_results_.insert(partial_results_.begin(), roots_.begin(), roots_.end());
    BddForest forest = copy_out(partial_results_);
    const std::size_t before = forest.nodes.size();
    last_sifting_work_ = sift(forest, *budget_, is_glued_);
    ++reorderings_;
    const bool has_gained = 100 * forest.nodes.size() < paid_off_percent * before;
    log_detail(*budget_, "reordered the variables: {} -> {} nodes", before, forest.nodes.size());
    // If the same operation is abandoned again, both thresholds double, so it is sure to finish in the end.
    backoff_ = has_gained && !is_retry ? 1 : 2 * backoff_;
    reorder_at_ = std::max({first_reordering, is_retry ? 2 * reorder_at_ : 0,
                            (has_gained ? growth_if_paid_off : growth_otherwise) * forest.nodes.size()});
    made_before_start_ = made();
    restart_with(forest);
  }

  void restart_with(const BddForest& forest) {
    order_ = forest.order;
    std::fill(roots_.begin() + 2, roots_.end(), 0);
    bdd_done();
    start();
    std::vector<BDD> nodes = {0, 1};
    for (std::size_t index = 2; index < forest.nodes.size(); ++index) {
      const auto [variable, low, high] = forest.nodes[index];
      nodes.push_back(bdd_addref(bdd_ite(bdd_ithvar(levels_[variable]), nodes[high], nodes[low])));
    }
    for (std::size_t slot = 2; slot < roots_.size(); ++slot) {
      roots_[slot] = bdd_addref(nodes[forest.roots[slot]]);
    }
    for (const BDD node : nodes) bdd_delref(node);
  }

  Budget* budget_ = nullptr;
  BddVariables order_;
  std::vector<bool> is_glued_;
  std::vector<int> levels_;
  /// By slot; 0 if it is free.
  std::vector<BDD> roots_ = {0, 1};
  std::vector<std::uint32_t> free_slots_;
  /// What the abandoned operation had built. Sifting it too finds an order that suits the operation.
  std::vector<BDD> partial_results_;
  /// By BuDDy's node; all 0 between calls of `copy_out`.
  std::vector<std::uint32_t> copies_;
  bool may_abandon_ = false;
  std::size_t reorder_at_ = first_reordering;
  /// Multiplies the work after which reordering is due. It doubles each time that reordering does not pay
  /// off.
  std::size_t backoff_ = 1;
  std::size_t last_sifting_work_ = 0;
  std::size_t made_before_start_ = 0;
  std::size_t produced_at_start_ = 0;
  std::size_t peak_nodes_ = 0;
  std::size_t reorderings_ = 0;
};

namespace {

BDD root(const Bdd& function) { return BddState::get().root(function); }

int level_of(std::uint32_t variable) { return BddState::get().level_of(variable); }

Bdd apply(const Bdd& left, const Bdd& right, int operation) {
  return BddState::get().run([&] { return bdd_apply(root(left), root(right), operation); });
}

Bdd set_of(BddVariables variables) {
  std::ranges::sort(variables, std::greater(), level_of);
  Bdd set(true);
  for (const std::uint32_t variable : variables) set = Bdd::variable(variable) & set;
  return set;
}

}  // namespace

Bdd::Bdd(const Bdd& other) : Bdd(BddState::get().hold(root(other))) {}

Bdd::~Bdd() {
  if (slot_ >= 2) BddState::get().release(slot_);
}

Bdd Bdd::variable(std::uint32_t index) { return BddState::get().hold(bdd_ithvar(level_of(index))); }

bool Bdd::operator==(const Bdd& other) const { return root(*this) == root(other); }

std::size_t Bdd::nodes() const { return static_cast<std::size_t>(bdd_nodecount(root(*this))); }

Bdd operator!(const Bdd& function) {
  return BddState::get().run([&] { return bdd_not(root(function)); });
}

Bdd operator&(const Bdd& left, const Bdd& right) { return apply(left, right, bddop_and); }

Bdd operator|(const Bdd& left, const Bdd& right) { return apply(left, right, bddop_or); }

// BuDDy's own difference lacks the shortcuts that its if-then-else has for constants.
Bdd operator-(const Bdd& left, const Bdd& right) { return choose(right, Bdd(false), left); }

Bdd choose(const Bdd& condition, const Bdd& then, const Bdd& otherwise) {
  return BddState::get().run([&] { return bdd_ite(root(condition), root(then), root(otherwise)); });
}

Bdd exists(const BddVariables& variables, const Bdd& function) {
  const Bdd set = set_of(variables);
  return BddState::get().run([&] { return bdd_exist(root(function), root(set)); });
}

Bdd for_all(const BddVariables& variables, const Bdd& function) {
  const Bdd set = set_of(variables);
  return BddState::get().run([&] { return bdd_forall(root(function), root(set)); });
}

Bdd exists(const BddVariables& variables, const Bdd& left, const Bdd& right) {
  const Bdd set = set_of(variables);
  return BddState::get().run([&] { return bdd_appex(root(left), root(right), bddop_and, root(set)); });
}

Bdd cofactor(const Bdd& function, std::uint32_t variable, bool value) {
  return BddState::get().run([&] {
    return bdd_restrict(root(function),
                        value ? bdd_ithvar(level_of(variable)) : bdd_nithvar(level_of(variable)));
  });
}

Bdd compose(const Bdd& function, const BddVariables& variables, std::span<const Bdd> replacements) {
  assert(variables.size() == replacements.size());
  return BddState::get().run([&] {
    const std::unique_ptr<bddPair, void (*)(bddPair*)> pair(bdd_newpair(), bdd_freepair);
    for (std::size_t index = 0; index < variables.size(); ++index) {
      bdd_setbddpair(pair.get(), level_of(variables[index]), root(replacements[index]));
    }
    return bdd_veccompose(root(function), pair.get());
  });
}

Bdd compose(const Bdd& function, std::uint32_t variable, const Bdd& replacement) {
  return BddState::get().run(
      [&] { return bdd_compose(root(function), root(replacement), level_of(variable)); });
}

Bdd simplify(const Bdd& function, const Bdd& care) {
  if (care.is_false()) return Bdd(false);
  const Bdd result = BddState::get().run([&] { return bdd_simplify(root(function), root(care)); });
  return result.nodes() <= function.nodes() ? result : function;
}

BddVariables support(const Bdd& function) {
  const BddForest forest = forest_of({&function, 1});
  std::vector<bool> occurs(forest.order.size(), false);
  for (std::size_t index = 2; index < forest.nodes.size(); ++index) {
    occurs[forest.nodes[index].variable] = true;
  }
  BddVariables variables = forest.order;
  std::erase_if(variables, [&](std::uint32_t variable) { return !occurs[variable]; });
  return variables;
}

BddForest forest_of(std::span<const Bdd> functions) {
  std::vector<BDD> tops;
  for (const Bdd& function : functions) tops.push_back(root(function));
  return BddState::get().copy_out(tops);
}

BddManager::BddManager(BddVariables order, Budget& budget, std::vector<bool> is_glued) {
  if (order.size() > max_variables) {
    throw GaveUp(
        fmt::format("BDDs take at most {} variables, and this game has {}", max_variables, order.size()));
  }
  static std::timed_mutex mutex;
  lock_ = std::unique_lock(mutex, std::defer_lock);
  // Not `try_lock_for`: GCC 12's ThreadSanitizer does not see the locks that it takes.
  while (!lock_.try_lock_until(std::chrono::system_clock::now() + std::chrono::milliseconds(1)))
    budget.enforce();
  try {
    BddState::get().open(std::move(order), std::move(is_glued), budget);
  } catch (...) {
    BddState::get().close();
    throw;
  }
}

BddManager::~BddManager() { BddState::get().close(); }

std::size_t BddManager::peak_nodes() { return BddState::get().peak_nodes(); }

std::size_t BddManager::reorderings() { return BddState::get().reorderings(); }

std::size_t BddManager::effort() { return BddState::get().made(); }

}  // namespace haven::solvers
