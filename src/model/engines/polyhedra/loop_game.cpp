// A guess is proved by a ranking argument. If from each of its states the player can force the play back into
// it with a lower rank, or into what is won already, then he wins, because the rank cannot fall for ever.
// That is shown by a small attractor of its own, in which the rank at the start is one more dimension (the
// loop games of Heim and Dimitrova, POPL 2024). States from which the rank cannot be lowered are cut from the
// guess, and it is tried again.
#include "model/engines/polyhedra/loop_game.hpp"

#include "model/engines/polyhedra/growth.hpp"

namespace haven::model::polyhedral {
namespace {

constexpr std::size_t max_cuts = 3;
constexpr std::size_t max_parts = 12;
/// Sweeps beyond the period: one for a loop that is longer than it seemed, and more for inner loops.
constexpr std::size_t spare_rounds = 1;
constexpr std::size_t rounds_for_inner_loops = 4;
constexpr std::size_t sweeps_between_traps = 4;

class LoopGame {
 public:
  LoopGame(const Attractor& outer, const Claim& claim)
      : outer_(outer), space_(outer.graph().space()), guess_(claim.guess), states_(claim.states) {
    const Guess& guess = claim.guess;
    const bool is_integer = std::ranges::all_of(guess.ranks, [&](const Affine& rank) {
      return outer.graph().layout().term_of(rank)->sort == Sort::integer;
    });
    start_ = outer.graph().layout().starting_rank(outer.loop_depth(), is_integer);
    step_ = Affine(guess.step).add(Affine::of(start_), guess.slope);
    const bool takes_least = guess.kind == Guess::Kind::parametric;
    for (const Affine& rank : guess.ranks) {
      if (takes_least || has_descended_.empty()) has_descended_.emplace_back();
      has_descended_.back().add(space_.at_most_zero(Affine(rank).add(step_).add(Affine::of(start_), -1)));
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
    for (std::size_t cuts = 0; cuts <= max_cuts; ++cuts) {
      derivation.truncate(first);
      Attractor inner(outer_, states_.front().first);
      if (auto needs = go_round(inner, may_nest)) {
        const Ranking ranking = {guess_.ranks, step_, guess_.kind == Guess::Kind::parametric};
        return Fact{Stage::Kind::descend, states_, std::move(*needs), outer_.depth(), 0, first, ranking};
      }
      // A stable guess is far too large if it is wrong.
      if (guess_.kind == Guess::Kind::stable || !cut(inner)) break;
    }
    return std::nullopt;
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
    const std::size_t sweeps = (guess_.needs_traps ? sweeps_between_traps : guess_.period + spare_rounds) +
                               (may_nest ? rounds_for_inner_loops : 0);
    Growth growth(inner);
    std::map<LocationId, const Union*> open;
    for (const auto& [head, set] : states_) {
      Union goal;
      for (const Polyhedron& lower : has_descended_) {
        for (const Polyhedron& part : set) goal.push_back(part & lower);
      }
      inner.add_goal(head, goal);
      open.emplace(head, &set);
    }
    FactIds needs = guess_.bases;
    const auto is_covered = [&](const auto& entry) {
      return cover(inner, entry.first, *entry.second, needs);
    };
    if (states_.size() > 1) std::erase_if(open, is_covered);
    for (std::size_t traps = guess_.needs_traps ? guess_.period + spare_rounds : 0;; --traps) {
      for (const std::size_t last = inner.sweeps() + sweeps; !open.empty() && inner.sweeps() <= last;) {
        const auto visit = may_nest ? growth.visit_next() : inner.visit_next();
        if (!visit) break;
        const auto head = visit->has_grown ? open.find(visit->location) : open.end();
        if (head == open.end()) continue;
        if (is_covered(*head)) {
          open.erase(head);
        } else if (inner.sweeps() == last) {
          break;
        }
      }
      if (open.empty() || traps == 0 || !growth.add_trap()) break;
      std::erase_if(open, is_covered);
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

  /// Keeps the states that can lower their rank. False if nothing worth having is left.
  bool cut(const Attractor& inner) {
    for (auto& [head, set] : states_) {
      set = descending(inner, head, set);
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
  States states_;
  Dimension start_ = 0;
  Affine step_;
  Union has_descended_;
  std::vector<Piece> pieces_;
};

}  // namespace

std::optional<Fact> solve_loop_game(const Attractor& outer, const Claim& claim, bool may_nest) {
  return LoopGame(outer, claim).solve(may_nest);
}

}  // namespace haven::model::polyhedral
