#pragma once

#include "model/engines/polyhedra/loop_game.hpp"

namespace haven::model::polyhedral {

/// Grows an attractor, and adds at once what it would only gain over infinitely many sweeps, or very many.
class Accelerator {
 public:
  /// Keeps a reference to `attractor`.
  explicit Accelerator(Attractor& attractor) : attractor_(attractor), space_(attractor.graph().space()) {}

  /// Like the attractor's.
  std::optional<Attractor::Visit> visit_next();

  /// To be called each time the attractor has closed, before a trap is added. It looks for a pattern from one
  /// such round to the next, and is true if it has added a loop.
  bool accelerate_rounds();
  /// Work on the region that was done elsewhere. Attempts may cost as much again.
  void earn(std::size_t work) { plain_work_ += work; }

  [[nodiscard]] std::size_t loops() const { return loops_; }
  /// See Guesser.
  [[nodiscard]] const std::optional<Term>& period() const { return period_; }

 private:
  struct Tries {
    std::size_t count = 0;
    std::size_t next_visit = 0;
    std::size_t sightings = 0;
  };
  struct Head {
    Guesser guesser;
    /// By pattern.
    std::unordered_map<std::size_t, Tries> tries = {};
  };

  /// Of the ranks that have been guessed from round to round.
  struct Direction {
    /// The one that starts to count first.
    Affine rank;
    /// The work after which it is tried broadly next.
    std::size_t next_work = 0;
  };
  using Heads = std::map<LocationId, Head>;

  void accelerate(Heads& heads, LocationId location, FactId first_new);
  /// At the head alone, and then with its peers.
  bool try_guess(LocationId head, const Guess& guess, std::size_t tries);
  void try_jointly(const Heads& heads, LocationId head, const Guess& guess);
  void try_broadly(LocationId head, const Guess& guess);
  void search_ranks_if_due();
  void add_loop(FactId descent);
  /// Adds what it can prove. True if that is all.
  bool try_claim(const Claim& claim, std::size_t tries);
  [[nodiscard]] std::size_t credit() const;
  /// The fact for the descent, if it is proved within so much work.
  std::optional<Fact> attempt(const Claim& claim, std::size_t tries);

  Attractor& attractor_;
  /// Has only the first states and the loops. Stable guesses need no more, and are much cheaper to try on it.
  std::optional<Attractor> lean_;
  Space& space_;
  Heads heads_;
  /// These see the region only between rounds.
  Heads heads_by_round_;
  FactId round_start_ = 0;
  std::size_t rounds_ = 0;
  std::size_t searches_ = 0;
  /// By component and form.
  std::map<std::pair<std::uint32_t, std::uint32_t>, Direction> directions_;
  /// By component and form; these count sweeps in place of visits.
  std::map<std::pair<std::uint32_t, std::uint32_t>, Tries> joint_tries_;
  std::optional<Term> period_;
  std::size_t loops_ = 0;
  std::size_t plain_work_ = 0;
  std::size_t wasted_work_ = 0;
};

}  // namespace haven::model::polyhedral
