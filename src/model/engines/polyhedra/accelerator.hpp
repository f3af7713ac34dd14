#pragma once

#include "base/statistics.hpp"
#include "model/engines/polyhedra/attractor.hpp"
#include "model/engines/polyhedra/guesses.hpp"

namespace haven::model::polyhedral {

/// Grows an attractor, and adds at once what it would only gain over infinitely many sweeps, or very many.
class Accelerator {
 public:
  /// Keeps a reference to `attractor`.
  explicit Accelerator(Attractor& attractor) : attractor_(attractor), space_(attractor.graph().space()) {}

  /// Like the attractor's.
  std::optional<Attractor::Visit> visit_next();

  [[nodiscard]] std::size_t loops() const { return loops_; }

 private:
  struct Tries {
    std::size_t count = 0;
    std::size_t next_visit = 0;
  };
  struct Head {
    Guesser guesser;
    /// By pattern.
    std::unordered_map<std::size_t, Tries> tries = {};
  };

  void accelerate(const Attractor::Visit& visit);
  [[nodiscard]] std::size_t credit() const;
  /// The fact for the descent, if it is proved within so much work.
  std::optional<Fact> attempt(LocationId head, const Guess& guess, std::size_t tries);

  Attractor& attractor_;
  Space& space_;
  std::unordered_map<LocationId, Head> heads_;
  std::size_t loops_ = 0;
  std::size_t plain_work_ = 0;
  std::size_t wasted_work_ = 0;
};

}  // namespace haven::model::polyhedral
