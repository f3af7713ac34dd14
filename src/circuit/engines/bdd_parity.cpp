// The engine `bdd` for parity games: Zielonka's algorithm (TCS 1998) on sets of states.
//
// The player whom the highest priority favours attracts to it, and the rest is solved as a smaller game. What
// her opponent wins there he wins for good, with its attractor, and she tries again without that. Once he
// gains nothing more, all that is left is hers.
//
// No move is ever cut off to make a subgame. The states outside it count as won by the player who attracted
// them, which comes to the same. So each step of an attractor is a statement about the whole game, and
// becomes a layer of the certificate as it stands.
//
// States that no play reaches can make the sets far larger, as with several tokens in a ring, and leaving
// them out can too. So it starts on all states, and starts again on the reachable ones if that makes a set
// smaller.
#include <ranges>

#include "base/log.hpp"
#include "circuit/engines/bdd_moves.hpp"
#include "circuit/engines/engines.hpp"

namespace haven::circuit {
namespace {

using solvers::BddManager;

/// The recursion takes a frame of the stack for each change of parity among the priorities.
constexpr std::size_t max_alternations = 2000;

/// The reachable states are first considered at this effort. Until they are found, the search for them gets
/// as much effort as the solving, and a head start. After that, they are considered whenever the effort has
/// doubled.
constexpr std::size_t first_review = 100'000;
constexpr std::size_t reaching_head_start = 200'000;

struct PrefersReachable {};

/// Each latch is followed by the variable for its next value.
BddVariables with_next_values(const ParityGame& game, const BddVariables& order) {
  BddVariables all;
  for (const std::uint32_t index : order) {
    all.push_back(index);
    if (index < game.latches) all.push_back(static_cast<std::uint32_t>(game.aig.leaves() + index));
  }
  return all;
}

class ZielonkaOnBdds {
 public:
  ZielonkaOnBdds(const ParityGame& game, const BddVariables& order, Evidence evidence, Budget& budget,
                 Statistics& stats)
      : game_(game),
        evidence_(evidence),
        budget_(budget),
        stats_(stats),
        manager_(with_next_values(game, order), budget),
        moves_(game),
        initial_(to_bdd(game.aig, game.initial)),
        priority_(to_bdds(game.aig, game.priority)),
        owned_{to_bdd(game.aig, !game.player1_moves), to_bdd(game.aig, game.player1_moves)} {}

  ParityCertificate run() && {
    const Bdd open = closed_states();
    try {
      solve_from_scratch(open);
    } catch (const PrefersReachable&) {
      log_step(budget_, "starting again, on the reachable states");
      next_review_ = std::numeric_limits<std::size_t>::max();
      solve_from_scratch(open & reached_);
    }
    ParityCertificate certificate = {(initial_ & sides_[1].won).is_false() ? 0 : 1};
    Side& side = side_of(certificate.winner);
    certificate.layers = solvers::forest_of(side.layers);
    std::erase_if(certificate.layers.order, [&](std::uint32_t index) {
      return index >= game_.aig.leaves() && !moves_.is_tied(index - game_.aig.leaves());
    });
    certificate.targets = std::move(side.targets);
    return certificate;
  }

 private:
  /// What counts as won by a player in the current subgame, and why.
  struct Side {
    Bdd won = Bdd(false);
    std::vector<Bdd> layers = {Bdd()};
    std::vector<std::uint32_t> targets = {0};

    [[nodiscard]] std::uint32_t last() const { return static_cast<std::uint32_t>(layers.size() - 1); }
  };

  Side& side_of(int player) { return sides_.at(static_cast<std::size_t>(player)); }
  [[nodiscard]] const Bdd& owned_by(int player) const { return owned_.at(static_cast<std::size_t>(player)); }

  /// A set that has the initial states, that no move leaves, and in which all states have a priority.
  Bdd closed_states() {
    Bdd states = to_bdd(game_.aig, game_.has_priority);
    for (Bdd before; std::exchange(before, states) != states;) {
      for (const int player : {0, 1}) states = states - moves_.predecessors(player, !states);
    }
    if (!(initial_ - states).is_false()) throw GaveUp("a play can reach a priority that is out of range");
    return states;
  }

  void solve_from_scratch(Bdd open) {
    sides_.fill(Side());
    for (const int player : {0, 1}) attract(player, open, true);
    solve(std::move(open), 0);
  }

  /// Throws PrefersReachable.
  void review(const Bdd& sample) {
    const std::size_t effort = BddManager::effort();
    if (effort < next_review_) return;
    if (!has_reached_all_) {
      const std::size_t due = reaching_head_start + effort - reaching_effort_;
      has_reached_all_ = moves_.add_reachable(reached_, effort + due - std::min(due, reaching_effort_));
      reaching_effort_ += BddManager::effort() - effort;
      next_review_ = BddManager::effort() + (BddManager::effort() / 4);
      if (!has_reached_all_) return;
    }
    next_review_ = 2 * BddManager::effort();
    const std::size_t nodes = (sample & reached_).nodes();
    log_detail(budget_, "a set of {} nodes has {} within the reachable states", sample.nodes(), nodes);
    if (nodes < sample.nodes()) throw PrefersReachable();
  }

  [[nodiscard]] bool is_decided() const {
    return (initial_ - sides_[0].won).is_false() || !(initial_ & sides_[1].won).is_false();
  }

  /// Moves `states` from `open` to what the player wins, in a layer whose target is the one before it.
  void award(int player, const Bdd& states, Bdd& open) {
    Side& side = side_of(player);
    side.won = side.won | states;
    open = open - states;
    if (evidence_ == Evidence::none) return;
    side.targets.push_back(side.last());
    side.layers.push_back(side.won);
  }

  /// Returns whether it found any state. The two players' states take turns, so that where the players
  /// alternate, each step gains a move.
  bool attract(int player, Bdd& open, bool is_outermost) {
    const Bdd& won = side_of(player).won;
    bool has_grown = false;
    for (int owner = player, idle = 0; idle < 2 && !(is_outermost && is_decided()); owner = 1 - owner) {
      Bdd forced = open & owned_by(owner);
      if (!forced.is_false()) {
        forced = owner == player ? forced & moves_.predecessors(owner, won)
                                 : forced - moves_.predecessors(owner, !won);
      }
      review(won);
      stats_.add("iterations");
      stats_.set("nodes", BddManager::peak_nodes());
      stats_.set("reorderings", BddManager::reorderings());
      idle = forced.is_false() ? idle + 1 : 0;
      if (forced.is_false()) continue;
      award(player, forced, open);
      has_grown = true;
    }
    return has_grown;
  }

  /// The player whom the highest priority in `states` favours, and those that are above all of the other's.
  [[nodiscard]] std::pair<int, Bdd> top_of(const Bdd& states) const {
    const Bdd above_even = above_all(states - priority_[0], states);
    if (!above_even.is_false()) return {1, above_even};
    return {0, above_all(states & priority_[0], states)};
  }

  /// Those of `states` whose priority is higher than any in `rivals`.
  [[nodiscard]] Bdd above_all(Bdd rivals, Bdd states) const {
    if (rivals.is_false()) return states;
    Bdd above;
    for (const Bdd& bit : std::views::reverse(priority_)) {
      if (Bdd higher = rivals & bit; !higher.is_false()) {
        rivals = std::move(higher);
        states = states & bit;
      } else {
        above = above | (states & bit);
        states = states - bit;
      }
    }
    return above;
  }

  /// Awards all of `open`, in which neither player can force a state that counts as won by her. The outermost
  /// call stops once the game is decided.
  void solve(Bdd open, std::size_t depth) {
    if (depth > max_alternations) throw GaveUp("the game has too many priorities for BDDs");
    while (!open.is_false() && (depth > 0 || !is_decided())) {
      const auto [player, top] = top_of(open);
      if (logs_details(budget_)) {
        log_detail(budget_, "at depth {}, player {} tries to win a set of {} nodes", depth, player,
                   open.nodes());
      }
      Side& side = side_of(player);
      const Bdd won_before = side.won;
      const std::size_t first = side.layers.size();
      Bdd rest = open;
      award(player, top, rest);
      attract(player, rest, false);
      solve(std::move(rest), depth + 1);
      const Bdd tried = std::exchange(open, open - side_of(1 - player).won);
      // If he cannot draw any more into what he has won, it is no threat to her loops.
      if (open == tried || !attract(1 - player, open, false)) {
        if (evidence_ != Evidence::none) side.targets[first] = side.last();
        return;
      }
      side.won = won_before;
      side.layers.resize(first);
      side.targets.resize(first);
    }
  }

  const ParityGame& game_;
  Evidence evidence_;
  Budget& budget_;
  Statistics& stats_;
  BddManager manager_;
  BddMoves moves_;
  Bdd initial_;
  std::vector<Bdd> priority_;
  std::array<Bdd, 2> owned_;
  std::array<Side, 2> sides_;
  /// Some of the reachable states, or all.
  Bdd reached_ = initial_;
  bool has_reached_all_ = false;
  std::size_t reaching_effort_ = 0;
  std::size_t next_review_ = first_review;
};

}  // namespace

ParityCertificate solve_parity_with_bdds(const ParityGame& game, const std::vector<std::uint32_t>& order,
                                         Evidence evidence, Budget& budget, Statistics& stats) {
  return ZielonkaOnBdds(game, order, evidence, budget, stats).run();
}

}  // namespace haven::circuit
