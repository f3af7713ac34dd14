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

  /// How far the way round has got.
  struct Progress {
    Attractor& inner;
    /// The heads whose states are not known to descend yet.
    std::map<LocationId, const Union*> open;
    FactIds needs;
  };

  /// Grows `inner` from the states with a lower rank. Gives the facts that cover all states, if it gets that
  /// far.
  std::optional<FactIds> go_round(Attractor& inner, bool may_nest) const {
    Progress progress = {inner, {}, guess_.bases};
    for (const auto& [head, set] : states_) {
      Union goal;
      for (const Polyhedron& lower : has_descended_) {
        for (const Polyhedron& part : set) goal.push_back(part & lower);
      }
      inner.add_goal(head, goal);
      if (is_tight_) inner.confine(head, not_ascended_);
      progress.open.emplace(head, &set);
    }
    if (states_.size() > 1) close_covered(progress);
    std::optional<Accelerator> accelerator;
    std::optional<RankSearch> search;
    if (may_nest && nesting_) search.emplace(inner, *nesting_);
    if (may_nest && !nesting_) accelerator.emplace(inner);
    attract(progress, accelerator, search);
    const std::size_t traps = guess_.needs_traps ? guess_.period + spare_rounds : 0;
    for (std::size_t trap = 0; trap < traps && !progress.open.empty() && Growth(inner).add_trap(); ++trap) {
      close_covered(progress);
      attract(progress, accelerator, search);
    }
    return progress.open.empty() ? std::optional(std::move(progress.needs)) : std::nullopt;
  }

  /// For as many sweeps as one time round should take. Inner loops come from whichever of the two is set.
  void attract(Progress& progress, std::optional<Accelerator>& accelerator,
               std::optional<RankSearch>& search) const {
    auto& [inner, open, needs] = progress;
    const std::size_t sweeps = (guess_.needs_traps ? sweeps_between_traps : guess_.period + spare_rounds) +
                               (accelerator ? rounds_for_inner_loops : 0);
    for (std::size_t last = inner.sweeps() + sweeps; !open.empty() && inner.sweeps() <= last;) {
      const auto visit = accelerator ? accelerator->visit_next() : inner.visit_next();
      if (!visit) return;
      const auto head = visit->has_grown ? open.find(visit->location) : open.end();
      if (head != open.end() && cover(inner, head->first, *head->second, needs)) {
        open.erase(head);
      } else if (search && search->follow(*visit)) {
        close_covered(progress);
        last = inner.sweeps() + sweeps;
      } else if (head != open.end() && inner.sweeps() == last) {
        return;
      }
    }
  }

  void close_covered(Progress& progress) const {
    std::erase_if(progress.open, [&](const auto& entry) {
      return cover(progress.inner, entry.first, *entry.second, progress.needs);
    });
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

  /// Keeps the states that can lower their rank. Parts that are cut may shrink for ever, so with
  /// `keeps_whole` they are dropped. False if nothing worth having is left.
  bool cut(const Attractor& inner, bool keeps_whole) {
    for (auto& [head, set] : states_) {
      FactIds unused;
      if (keeps_whole) {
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

}  // namespace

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
