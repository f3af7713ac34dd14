// Free parameters are variables that never change, so one fixpoint serves all their values. After each round,
// the values for which the attractor already decides the game are a case of the answer. If the fixpoint
// closes, the other player wins for the rest. If it never does, the values won so far often creep towards a
// threshold. That limit is guessed from three rounds, and proved by a second fixpoint on just the values
// beyond it.
#include "model/engines/family_solver.hpp"

#include "base/log.hpp"
#include "model/engines/fixpoint.hpp"
#include "model/engines/intervals.hpp"
#include "model/engines/polyhedra/engine.hpp"
#include "model/notation.hpp"
#include "terms/evaluate.hpp"

namespace haven::model {
namespace {

using terms::constant;

/// A guessed threshold gets this long, and this share of the time spent so far, so that wrong guesses cannot
/// starve the main fixpoint.
constexpr double least_guess_seconds = 1;
constexpr double guess_share = 0.25;
constexpr std::size_t extra_guess_rounds = 6;

/// Where three rising numbers are heading, if they close in like a geometric sequence (Aitken), or like 1 /
/// k.
std::vector<Number> limits_of(const Number& first, const Number& second, const Number& third) {
  const Number step = second - first;
  const Number next_step = third - second;
  if (next_step >= step) return {};
  return {third + (next_step * next_step / (step - next_step)),
          second + (2 * step * next_step / (step - next_step))};
}

class FamilySolver {
 public:
  FamilySolver(const Game& game, const std::function<void(const Cases&)>& report, Budget& budget,
               Statistics& stats)
      : game_(game), report_(report), budget_(budget), stats_(stats), smt_(game.variables.size(), budget) {
    std::ranges::copy_if(game.state, std::back_inserter(changing_),
                         [&](const Term& variable) { return !is_parameter(game, variable); });
  }

  /// True if one fixpoint over polyhedra has decided all values. A part of one would only fragment the rest.
  bool run_polyhedra(Budget& budget, std::size_t max_sweeps) {
    const auto closed = close_with_polyhedra(game_, max_sweeps, budget, stats_);
    if (!closed) return false;
    const Term gained = values_won(game_, closed->grower, closed->region);
    for (const Certificate& certificate : closed->certificates) {
      add({game_.assumed & (certificate.winner == closed->grower ? gained : !gained), certificate});
    }
    return true;
  }

  void run_on_intervals(double seconds) {
    Budget turn = budget_.turn(seconds);
    try {
      find_won_intervals(game_, [&](Case one) { add(std::move(one)); }, turn);
    } catch (const Stopped& stop) {
      if (stop.limit() != Limit::turn) throw;
    } catch (const GaveUp& reason) {
      log_detail(budget_, "polyhedra gives up on intervals: {}", reason.what());
    }
  }

  void run() {
    while (smt_.find(open())) work_on(restricted(game_, open()));
  }

 private:
  [[nodiscard]] Term open() const {
    Terms conditions = {game_.assumed};
    for (const Case& one : cases_) conditions.push_back(!one.when);
    return all_of(conditions);
  }

  /// Returns when all is decided, or a guess has decided enough to start afresh on the rest.
  void work_on(const Game& part) {
    Fixpoint fixpoint(part, true, budget_, stats_);
    const std::size_t earlier_cases = cases_.size();
    for (std::size_t round = 1;; ++round) {
      const bool is_complete = !fixpoint.advance();
      const Term gained = values_won(part, fixpoint);
      const bool is_news = smt_.find(gained & open()).has_value();
      if (is_news) {
        cases_.resize(earlier_cases);  // The new case has all of the last round's.
        add({gained & part.assumed, fixpoint.certificate(fixpoint.grower())});
      }
      if (is_complete) {
        return add({part.assumed & !gained, fixpoint.certificate(graph::opponent(fixpoint.grower()))});
      }
      if (!smt_.find(open()) || (is_news && guess_threshold(gained, round))) return;
    }
  }

  void add(Case one) {
    if (!smt_.find(one.when)) return;
    cases_.push_back(std::move(one));
    report_(cases_);
  }

  /// The values for which the fixpoint's region decides the game.
  Term values_won(const Game& part, const Fixpoint& fixpoint) {
    return values_won(part, fixpoint.grower(), fixpoint.region());
  }

  Term values_won(const Game& part, Player grower, const Term& region) {
    const bool one_suffices = grower == 1;
    const Term witnesses = part.initial & (one_suffices ? region : !region);
    Terms cubes;
    while (const auto state = smt_.find(witnesses & !any_of(cubes))) {
      cubes.push_back(all_of(smt_.project(implicant(witnesses, *state), changing_, *state)));
    }
    Game values = part;
    values.domain = part.assumed;
    CubeUnion plain(values, budget_);
    plain.add(one_suffices ? any_of(cubes) : !any_of(cubes));
    return plain.set();
  }

  bool guess_threshold(const Term& gained, std::size_t round) {
    for (const Term& cube : disjuncts(gained)) {
      for (const Term& literal : with_equations_split(conjuncts(cube))) {
        if (!is_comparison(literal)) continue;
        std::vector<Number>& bounds = bounds_[left_side(literal)];
        if (!bounds.empty() && literal->number <= bounds.back()) continue;
        bounds.push_back(literal->number);
        if (bounds.size() < 3) continue;
        for (const Number& limit : limits_of(bounds.end()[-3], bounds.end()[-2], bounds.back())) {
          const Term sum = left_side(literal);
          if (closes_on(at_most(constant(limit), sum), round) ||
              closes_on(below(constant(limit), sum), round)) {
            return true;
          }
        }
      }
    }
    return false;
  }

  /// Gives a fixpoint on these values a few more rounds than the main one has had, and about as much time.
  bool closes_on(const Term& guess, std::size_t round) {
    const Game part = restricted(game_, open() & guess);
    if (!smt_.find(part.assumed)) return false;
    stats_.add("guesses");
    if (logs_details(budget_)) log_detail(budget_, "guesses a threshold: {}", formula_text(game_, guess));
    Budget turn = budget_.turn(least_guess_seconds + (guess_share * seconds_since(start_)));
    try {
      Fixpoint fixpoint(part, true, turn, stats_);
      for (std::size_t left = round + extra_guess_rounds; fixpoint.advance(); --left) {
        if (left == 0 || smt_.find(values_won(part, fixpoint) & part.assumed)) return false;
      }
      add({part.assumed & !values_won(part, fixpoint),
           fixpoint.certificate(graph::opponent(fixpoint.grower()))});
      return true;
    } catch (const Stopped& stop) {
      if (stop.limit() != Limit::turn) throw;
      return false;
    }
  }

  const Game& game_;
  const std::function<void(const Cases&)>& report_;
  Budget& budget_;
  Statistics& stats_;
  solvers::Smt smt_;
  Clock::time_point start_ = Clock::now();
  Terms changing_;
  Cases cases_;
  /// For each sum of parameters, the rising bounds below which the growing player has won.
  terms::TermMap<std::vector<Number>> bounds_;
};

}  // namespace

void solve_family(const Game& game, double seconds_for_intervals,
                  const std::function<void(const Cases&)>& report, Budget& budget, Statistics& stats) {
  FamilySolver solver(game, report, budget, stats);
  if (seconds_for_intervals > 0) solver.run_on_intervals(seconds_for_intervals);
  solver.run();
}

bool solve_family_with_polyhedra(const Game& game, std::optional<double> seconds,
                                 const std::function<void(const Cases&)>& report, Budget& budget,
                                 Statistics& stats) {
  constexpr std::size_t sweeps_in_a_turn = 64;
  FamilySolver solver(game, report, budget, stats);
  if (!seconds) return solver.run_polyhedra(budget, std::numeric_limits<std::size_t>::max());
  Budget turn = budget.turn(*seconds);
  try {
    return solver.run_polyhedra(turn, sweeps_in_a_turn);
  } catch (const Stopped& stop) {
    if (stop.limit() != Limit::turn) throw;
  } catch (const GaveUp& reason) {
    log_step(budget, "polyhedra gives up: {}", reason.what());
  }
  return false;
}

Term shortened(const Game& game, const Term& condition, Budget& budget) {
  Game values = game;
  values.domain = {};
  const auto as_cubes = [&](const Term& set) {
    CubeUnion cubes(values, budget);
    cubes.add(set);
    return cubes.set();
  };
  Term direct = as_cubes(condition);
  if (disjuncts(direct).size() < 2) return direct;
  // Intervals that touch become one by way of their complement.
  const Term merged = as_cubes(!as_cubes(!direct));
  return disjuncts(merged).size() < disjuncts(direct).size() ? merged : direct;
}

}  // namespace haven::model
