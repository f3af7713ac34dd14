// A guess is proved by a ranking argument. If from each of its states the player can force the play back into
// it with a lower rank, or into what is won already, then he wins, because the rank cannot fall for ever.
// That is shown by a small attractor of its own, in which the rank at the start is one more dimension (the
// loop games of Heim and Dimitrova, POPL 2024). States from which the rank cannot be lowered are cut from the
// guess, and it is tried again.
#include "model/engines/polyhedra/loop_game.hpp"

#include "model/engines/polyhedra/growth.hpp"
#include "model/engines/polyhedra/rank_search.hpp"

namespace haven::model::polyhedral {
namespace {

constexpr std::size_t max_cuts = 2;
constexpr std::size_t max_parts = 12;
/// Sweeps beyond the period: one for a loop that is longer than it seemed, and more for inner loops.
constexpr std::size_t spare_rounds = 1;
constexpr std::size_t rounds_for_inner_loops = 4;
constexpr std::size_t sweeps_between_traps = 4;

class LoopGame {
 public:
  LoopGame(const Attractor& outer, const Claim& claim)
      : outer_(outer),
        space_(outer.graph().space()),
        guess_(claim.guess),
        nesting_(claim.nesting),
        is_tight_(claim.is_tight && !claim.guess.takes_least),
        is_broad_(claim.is_broad),
        states_(claim.states) {
    const Guess& guess = claim.guess;
    const bool is_integer = std::ranges::all_of(guess.ranks, [&](const Affine& rank) {
      return outer.graph().layout().term_of(rank)->sort == Sort::integer;
    });
    start_ = outer.graph().layout().starting_rank(outer.loop_depth(), is_integer);
    step_ = Affine(guess.step).add(Affine::of(start_), guess.slope);
    not_ascended_ = guess.set;
    const bool takes_least = guess.takes_least;
    for (const Affine& rank : guess.ranks) {
      if (takes_least || has_descended_.empty()) has_descended_.emplace_back();
      has_descended_.back().add(space_.at_most_zero(Affine(rank).add(step_).add(Affine::of(start_), -1)));
      not_ascended_.add(space_.at_most_zero(Affine(rank).add(Affine::of(start_), -1)));
      Piece& piece = pieces_.emplace_back(Piece{{}, AffineMap(space_, {{start_, rank}})});
      for (const Affine& other : guess.ranks) {
        piece.where.add(
            space_.at_most_zero(takes_least ? Affine(rank).add(other, -1) : Affine(other).add(rank, -1)));
      }
    }
  }

  std::optional<Fact> solve(bool may_nest) {
    Derivation& derivation = outer_.derivation();
    const FactId first = derivation.size();
    for (std::size_t cuts = 0;; ++cuts) {
      derivation.truncate(first);
      Attractor inner(outer_, states_.front().first);
      if (auto needs = go_round(inner, may_nest)) {
        const Ranking ranking = {guess_.ranks, step_, guess_.takes_least};
        return Fact{Stage::Kind::descend, states_, std::move(*needs), outer_.depth(), 0, first, ranking};
      }
      // A stable guess is far too large if it is wrong.
      const bool may_cut = is_broad_ || (guess_.kind != Guess::Kind::stable && cuts <= max_cuts);
      if (!may_cut || !cut(inner, is_broad_ || cuts == max_cuts)) return std::nullopt;
    }
  }

 private:
  /// Where one of the ranks is the one that counts, and so is the rank at the start.
  struct Piece {
    Polyhedron where;
    AffineMap at_start;
  };

  /// Grows `inner` from the states with a lower rank. Gives the facts that cover all states, if it gets that
  /// far.
  std::optional<FactIds> go_round(Attractor& inner, bool may_nest) const {
    std::map<LocationId, const Union*> open;
    for (const auto& [head, set] : states_) {
      Union goal;
      for (const Polyhedron& lower : has_descended_) {
        for (const Polyhedron& part : set) goal.push_back(part & lower);
      }
      inner.add_goal(head, goal);
      if (is_tight_) inner.confine(head, not_ascended_);
      open.emplace(head, &set);
    }
    FactIds needs = guess_.bases;
    const auto is_covered = [&](const auto& entry) {
      return cover(inner, entry.first, *entry.second, needs);
    };
    if (states_.size() > 1) std::erase_if(open, is_covered);
    Accelerator accelerator(inner);
    std::optional<RankSearch> search;
    if (may_nest && nesting_) search.emplace(inner, *nesting_);
    const bool accelerates = may_nest && !nesting_;
    const std::size_t sweeps = (guess_.needs_traps ? sweeps_between_traps : guess_.period + spare_rounds) +
                               (accelerates ? rounds_for_inner_loops : 0);
    const auto attract = [&] {
      for (std::size_t last = inner.sweeps() + sweeps; !open.empty() && inner.sweeps() <= last;) {
        const auto visit = accelerates ? accelerator.visit_next() : inner.visit_next();
        if (!visit) return;
        const auto head = visit->has_grown ? open.find(visit->location) : open.end();
        if (head != open.end() && is_covered(*head)) {
          open.erase(head);
        } else if (search && search->follow(*visit)) {
          std::erase_if(open, is_covered);
          last = inner.sweeps() + sweeps;
        } else if (head != open.end() && inner.sweeps() == last) {
          return;
        }
      }
    };
    attract();
    const std::size_t traps = guess_.needs_traps ? guess_.period + spare_rounds : 0;
    for (std::size_t trap = 0; trap < traps && !open.empty() && Growth(inner).add_trap(); ++trap) {
      std::erase_if(open, is_covered);
      attract();
    }
    return open.empty() ? std::optional(needs) : std::nullopt;
  }

  /// Whether each state of `set` is won or can lower its rank. If so, adds the facts that show it.
  bool cover(const Attractor& inner, LocationId head, const Union& set, FactIds& needs) const {
    const auto& cubes = inner.region(head).cubes();
    FactIds used;
    for (const Piece& piece : pieces_) {
      Union covered;
      covered.reserve(cubes.size());
      polyhedra::Search search(space_, outer_.graph()[head].bounds & piece.where);
      for (const Region::Cube& cube : cubes)
        search.avoid(covered.emplace_back(piece.at_start.preimage(cube.polyhedron)));
      for (const Polyhedron& part : set) {
        if (search.find(part)) return false;
        for (const std::size_t clause : search.clauses_used()) used.push_back(cubes[clause].tag);
      }
    }
    needs.insert(needs.end(), used.begin(), used.end());
    return true;
  }

  /// Keeps the states that can lower their rank. In the end it keeps only whole parts, as the others might
  /// shrink for ever. False if nothing worth having is left.
  bool cut(const Attractor& inner, bool is_last) {
    for (auto& [head, set] : states_) {
      FactIds unused;
      if (is_last) {
        std::erase_if(
            set, [&, head = head](const Polyhedron& part) { return !cover(inner, head, {part}, unused); });
      } else {
        set = descending(inner, head, set);
      }
      if (set.size() > max_parts) return false;
    }
    std::erase_if(states_, [](const auto& entry) { return entry.second.empty(); });
    return !states_.empty();
  }

  [[nodiscard]] Union descending(const Attractor& inner, LocationId head, const Union& set) const {
    Union kept;
    for (const Region::Cube& cube : inner.region(head).cubes()) {
      if (!cube.polyhedron.mentions(start_)) continue;
      for (const Piece& piece : pieces_) {
        const Polyhedron lowering = piece.at_start.preimage(cube.polyhedron) & piece.where;
        for (const Polyhedron& part : set) add_part(kept, part & lowering);
      }
    }
    std::erase_if(kept, [&](const Polyhedron& part) { return outer_.cover(head, {part}).has_value(); });
    return simplified(space_, kept, outer_.graph()[head].bounds);
  }

  const Attractor& outer_;
  Space& space_;
  const Guess& guess_;
  const std::optional<Nesting>& nesting_;
  bool is_tight_;
  bool is_broad_;
  States states_;
  Dimension start_ = 0;
  Affine step_;
  Union has_descended_;
  Polyhedron not_ascended_;
  std::vector<Piece> pieces_;
};

/// The locations that a few moves lead to, or from.
std::set<LocationId> near(ControlGraph& graph, LocationId start, bool is_forward) {
  constexpr std::size_t moves = 4;
  std::set<LocationId> found = {start};
  std::vector<LocationId> latest = {start};
  for (std::size_t move = 0; move < moves; ++move) {
    for (const LocationId location : std::exchange(latest, {})) {
      std::vector<LocationId> neighbours =
          is_forward ? std::vector<LocationId>() : graph[location].predecessors;
      if (is_forward)
        std::ranges::transform(graph[location].edges, std::back_inserter(neighbours), &Edge::target);
      graph.space().spend(8 * neighbours.size());
      std::ranges::copy_if(neighbours, std::back_inserter(latest),
                           [&](LocationId one) { return found.insert(one).second; });
    }
  }
  return found;
}

}  // namespace

// What the opponent chose last is often part of the location, so the play need not come back to the same one.
Claim with_peers(const Attractor& attractor, LocationId head, const Guess& guess) {
  constexpr std::size_t max_heads = 64;
  ControlGraph& graph = attractor.graph();
  Claim claim = {guess, {{head, {guess.set}}}};
  if (guess.kind <= Guess::Kind::stable) return claim;
  Union bases;
  for (const FactId base : guess.bases)
    bases.push_back(attractor.derivation()[base].states.front().second.front());
  const std::set<LocationId> before = near(graph, head, false);
  for (const LocationId peer : near(graph, head, true)) {
    if (peer == head || !graph[peer].is_loop_head || !before.contains(peer)) continue;
    if (const auto facts = attractor.cover(peer, bases);
        facts && !facts->empty() && !attractor.cover(peer, {guess.set})) {
      claim.states.emplace_back(peer, Union{guess.set});
      claim.guess.bases.insert(claim.guess.bases.end(), facts->begin(), facts->end());
    }
    if (claim.states.size() == max_heads) break;
  }
  return claim;
}

// With several assumptions, the opponent meets one after the other, and the play passes many heads and traps
// before the rank has to fall.
Claim broad_claim(const Attractor& attractor, std::uint32_t component, const Affine& rank,
                  const Affine& step) {
  constexpr std::size_t traps = 5;
  ControlGraph& graph = attractor.graph();
  const Polyhedron set = {graph.space().at_most_zero(Affine().add(rank, -1))};
  Claim claim = {{.kind = Guess::Kind::inequality,
                  .set = set,
                  .ranks = {rank},
                  .step = step,
                  .period = traps,
                  .needs_traps = true},
                 {},
                 std::nullopt,
                 true,
                 true};
  for (const LocationId head : graph.locations_in(component)) {
    if (graph[head].is_loop_head && !attractor.region(head).cubes().empty() && !attractor.cover(head, {set}))
      claim.states.emplace_back(head, Union{set});
  }
  return claim;
}

std::optional<Fact> solve_loop_game(const Attractor& outer, const Claim& claim, bool may_nest) {
  const FactId first = outer.derivation().size();
  std::optional<Fact> descent;
  try {
    descent = LoopGame(outer, claim).solve(may_nest);
  } catch (const polyhedra::OutOfWork&) {
    outer.derivation().truncate(first);
    throw;
  } catch (const GaveUp&) {  // NOLINT(bugprone-empty-catch): the rank has made a projection inexact
  }
  if (!descent) outer.derivation().truncate(first);
  return descent;
}

}  // namespace haven::model::polyhedral
