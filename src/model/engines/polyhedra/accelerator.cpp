// A guess is proved by a ranking argument. If from each of its states the player can force the play back into
// it with a lower rank, or into what is won already, then he wins, because the rank cannot fall for ever.
// That is shown by a small attractor of its own, in which the rank at the start is one more dimension (the
// loop games of Heim and Dimitrova, POPL 2024). States from which the rank cannot be lowered are cut from the
// guess, and it is tried again.
//
// Most guesses are wrong. So each attempt has a budget, a pattern that has failed waits ever longer, and all
// failures together may cost only as much as the plain visits.
#include "model/engines/polyhedra/accelerator.hpp"

#include "base/log.hpp"
#include "model/notation.hpp"

namespace haven::model::polyhedral {
namespace {

constexpr std::size_t max_cuts = 3;
constexpr std::size_t max_parts = 12;
/// About a millisecond's work: the least for an attempt, and what each success earns for further ones.
constexpr std::size_t unit_of_work = 100'000;
constexpr std::size_t first_credit = 20 * unit_of_work;
constexpr std::size_t max_doublings = 16;
/// Visits to the head beyond the period: one for a loop that is longer than it seemed, and more for inner
/// loops.
constexpr std::size_t spare_rounds = 1;
constexpr std::size_t rounds_for_inner_loops = 4;

class LoopGame {
 public:
  LoopGame(const Attractor& outer, LocationId head, const Guess& guess)
      : outer_(outer), space_(outer.graph().space()), head_(head), guess_(guess), set_{guess.set} {
    const bool is_integer = std::ranges::all_of(guess.ranks, [&](const Affine& rank) {
      return outer.graph().layout().term_of(rank)->sort == Sort::integer;
    });
    start_ = outer.graph().layout().starting_rank(outer.depth(), is_integer);
    step_ = Affine{{}, guess.step}.add(Affine::of(start_), guess.slope);
    for (const Affine& rank : guess.ranks) {
      has_descended_.add(space_.at_most_zero(Affine(rank).add(step_).add(Affine::of(start_), -1)));
      Piece& piece = pieces_.emplace_back(Piece{{}, AffineMap(space_, {{start_, rank}})});
      for (const Affine& other : guess.ranks)
        piece.where.add(space_.at_most_zero(Affine(other).add(rank, -1)));
    }
  }

  std::optional<Fact> solve(bool may_nest) {
    Derivation& derivation = outer_.derivation();
    const FactId first = derivation.size();
    const std::size_t rounds = guess_.period + spare_rounds + (may_nest ? rounds_for_inner_loops : 0);
    for (std::size_t cuts = 0; cuts <= max_cuts; ++cuts) {
      derivation.truncate(first);
      Attractor inner(outer_, head_);
      Accelerator inner_loops(inner);
      Union goal = set_;
      for (Polyhedron& part : goal) part.add(has_descended_);
      inner.add_won(head_, goal);
      while (inner.sweeps() <= rounds) {
        const auto visit = may_nest ? inner_loops.visit_next() : inner.visit_next();
        if (!visit) break;
        if (visit->location != head_ || !visit->has_grown) continue;
        if (auto needs = cover(inner)) {
          needs->push_back(guess_.base);
          return Fact{Stage::Kind::descend, {{head_, set_}}, *needs, outer_.depth(), 0, first,
                      {guess_.ranks, step_}};
        }
        if (inner.sweeps() == rounds) break;
      }
      if (!cut(inner)) break;
    }
    return std::nullopt;
  }

 private:
  /// Where one of the ranks is the largest, and so is the rank at the start.
  struct Piece {
    Polyhedron where;
    AffineMap at_start;
  };

  /// The facts by which each state of the guess is won or can lower its rank, if all can.
  [[nodiscard]] std::optional<FactIds> cover(const Attractor& inner) const {
    const auto& cubes = inner.region(head_).cubes();
    FactIds needs;
    for (const Piece& piece : pieces_) {
      Union covered;
      covered.reserve(cubes.size());
      polyhedra::Search search(space_, outer_.graph()[head_].bounds & piece.where);
      for (const Region::Cube& cube : cubes)
        search.avoid(covered.emplace_back(piece.at_start.preimage(cube.polyhedron)));
      for (const Polyhedron& part : set_) {
        if (search.find(part)) return std::nullopt;
        for (const std::size_t clause : search.clauses_used()) needs.push_back(cubes[clause].tag);
      }
    }
    return needs;
  }

  /// Keeps the states that can lower their rank. False if nothing worth having is left.
  bool cut(const Attractor& inner) {
    Union kept;
    for (const Region::Cube& cube : inner.region(head_).cubes()) {
      if (!cube.polyhedron.mentions(start_)) continue;
      for (const Piece& piece : pieces_) {
        const Polyhedron descending = piece.at_start.preimage(cube.polyhedron) & piece.where;
        for (const Polyhedron& part : set_) add_part(kept, part & descending);
      }
    }
    std::erase_if(kept, [&](const Polyhedron& part) { return outer_.cover(head_, {part}).has_value(); });
    set_ = simplified(space_, kept, outer_.graph()[head_].bounds);
    return !set_.empty() && set_.size() <= max_parts;
  }

  const Attractor& outer_;
  Space& space_;
  LocationId head_;
  const Guess& guess_;
  Union set_;
  Dimension start_ = 0;
  Affine step_;
  Polyhedron has_descended_;
  std::vector<Piece> pieces_;
};

}  // namespace

std::optional<Attractor::Visit> Accelerator::visit_next() {
  const std::size_t before = space_.work();
  const auto visit = attractor_.visit_next();
  plain_work_ += space_.work() - before;
  if (visit && visit->has_grown && attractor_.graph()[visit->location].is_loop_head) accelerate(*visit);
  return visit;
}

std::size_t Accelerator::credit() const {
  const std::size_t earned =
      plain_work_ + (first_credit >> (2 * attractor_.depth())) + (loops_ * unit_of_work);
  return earned - std::min(earned, wasted_work_);
}

void Accelerator::accelerate(const Attractor::Visit& visit) {
  const LocationId location = visit.location;
  Head& head = heads_.try_emplace(location, Head{{attractor_.graph().layout(), space_}}).first->second;
  std::vector<Guess> guesses = head.guesser.observe(attractor_.region(location), visit.first_new);
  std::ranges::stable_sort(guesses, {}, [&](const Guess& guess) { return head.tries[guess.pattern].count; });
  for (const Guess& guess : guesses) {
    Tries& tries = head.tries[guess.pattern];
    if (credit() == 0) return;
    if (tries.next_visit > head.guesser.visits()) continue;
    const std::size_t before = space_.work();
    if (attractor_.cover(location, {guess.set})) {
      wasted_work_ += space_.work() - before;
      continue;
    }
    std::optional<Fact> descent = attempt(location, guess, tries.count);
    const Budget& budget = space_.budget();
    if (attractor_.depth() == 0 && logs_details(budget)) {
      const Layout& layout = attractor_.graph().layout();
      log_detail(budget, "guesses a loop that lowers {} where {}: {}",
                 formula_text(layout.game(), layout.term_of(guess.ranks.front())),
                 formula_text(layout.game(), layout.term_of(attractor_.graph()[location].values) &
                                                 layout.term_of(descent ? descent->states.front().second
                                                                        : Union{guess.set})),
                 descent ? "proved" : "not proved");
    }
    const bool is_whole = descent && descent->states.front().second == Union{guess.set};
    if (!is_whole) {
      wasted_work_ += space_.work() - before;
      tries.next_visit = head.guesser.visits() + (guess.period << std::min(++tries.count, max_doublings));
    }
    if (!descent) continue;
    const Union set = descent->states.front().second;
    attractor_.add_won(location, set, {attractor_.derivation().add(std::move(*descent))});
    ++loops_;
  }
}

// Inner loops are dear, so a pattern's first try goes without.
std::optional<Fact> Accelerator::attempt(LocationId head, const Guess& guess, std::size_t tries) {
  const FactId first = attractor_.derivation().size();
  const std::size_t work_per_sweep = plain_work_ / (1 + attractor_.sweeps());
  const std::size_t work = (4 * unit_of_work + (8 * guess.period * work_per_sweep))
                           << std::min(tries, max_doublings);
  try {
    const polyhedra::WorkLimit limit(space_, std::min(work, credit() + (4 * unit_of_work)));
    if (auto descent =
            LoopGame(attractor_, head, guess).solve(tries > 0 && attractor_.depth() + 1 < max_loop_depth))
      return descent;
  } catch (const polyhedra::OutOfWork&) {
    space_.spend(0);         // Throws again if an enclosing attempt is out of work too.
  } catch (const GaveUp&) {  // NOLINT(bugprone-empty-catch): the rank has made a projection inexact
  }
  attractor_.derivation().truncate(first);
  return std::nullopt;
}

}  // namespace haven::model::polyhedral
