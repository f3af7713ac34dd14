// The engine `bdd`: the attractor of the error, as a BDD.
//
// The error is split into parts, and each part is first solved alone, on the few latches that it depends on
// (Brenguier, Pérez, Raskin and Sankur, SYNT 2015). Player 0 has to avoid all parts, so a state that she
// loses for one is lost. If that is an initial state, the game is decided. Otherwise the fixpoint for a whole
// group of parts can start from the states that she wins for each.
#include <set>

#include "base/log.hpp"
#include "base/text.hpp"
#include "circuit/engines/bdd_fixpoint.hpp"
#include "circuit/engines/engines.hpp"
#include "circuit/engines/parts.hpp"
#include "circuit/engines/refutation.hpp"
#include "circuit/engines/simplify.hpp"

namespace haven::circuit {
namespace {

/// A part with at least this share of its group's leaves is hardly easier than the group, and is not solved
/// alone.
constexpr std::size_t large_part_percent = 70;
/// Turning a loss into cubes may cost this much, and this multiple of what solving has cost.
constexpr std::size_t least_refutation_effort = 2'000'000;
constexpr std::size_t refutation_effort_factor = 2;

class BddSolver {
 public:
  BddSolver(Game game, Budget& budget, Statistics& stats)
      : game_(std::move(game)),
        budget_(budget),
        stats_(stats),
        manager_(manager_for(game_, budget)),
        groups_(split_error(game_, budget)),
        certificate_{0, Aig(game_.aig.leaves()), always, Controls(game_.controls(), never)} {}

  Certificate run(Evidence evidence) && {
    log_step(budget_, "the error splits into {} that share no control", count_of(groups_.size(), "group"));
    RefutationBuilder refutation(game_, budget_);
    const auto keep_round = [&](const BddFixpoint& fixpoint, const Bdd& left) {
      if (evidence != Evidence::none) refutation.add_round(fixpoint.safe(), fixpoint.won(), left);
    };
    if (wins_all_groups(evidence, keep_round)) {
      if (evidence != Evidence::none) certificate_.order = order_of_leaves();
      return std::move(certificate_);
    }
    certificate_.winner = 1;
    if (evidence == Evidence::none) return std::move(certificate_);
    if (auto cubes = refutation.build(least_refutation_effort +
                                      (refutation_effort_factor * solvers::BddManager::effort()))) {
      return std::move(*cubes);
    }
    // The last resort is to solve again, and give player 1 a strategy on each whole layer. That costs more
    // than the solving itself.
    log_step(budget_, "the loss is too large to prove by cubes; solving again, for a strategy on each layer");
    wins_all_groups(Evidence::none, [&](const BddFixpoint& fixpoint, const Bdd& left) {
      certificate_.layers.push_back(fixpoint.layer(left, certificate_.logic));
    });
    certificate_.order = order_of_leaves();
    return std::move(certificate_);
  }

 private:
  [[nodiscard]] BddVariables order_of_leaves() const {
    BddVariables order = solvers::forest_of({}).order;
    std::erase_if(order, [&](std::uint32_t variable) { return variable >= game_.aig.leaves(); });
    return order;
  }

  bool wins_all_groups(Evidence evidence, const BddFixpoint::OnLoss& on_loss) {
    return std::ranges::all_of(groups_, [&](const Group& group) { return wins(group, evidence, on_loss); });
  }

  bool wins(const Group& group, Evidence evidence, const BddFixpoint::OnLoss& on_loss) {
    std::set<std::size_t> leaves;
    for (const Part& part : group) leaves.insert(part.leaves.begin(), part.leaves.end());
    std::vector<std::pair<Bdd, Bdd>> solved;
    for (const Part& part : group) {
      auto& [safe, won] = solved.emplace_back(to_bdd(game_.aig, !part.error), Bdd(true));
      if (100 * part.leaves.size() >= large_part_percent * leaves.size()) continue;
      log_detail(budget_, "solving a part of the error that depends on {} of {} signals", part.leaves.size(),
                 leaves.size());
      BddFixpoint apart(game_, safe, won, on_loss, budget_, stats_);
      if (!apart.solve(false)) return false;
      won = apart.won();
    }
    Bdd all_safe(true);
    Bdd all_won(true);
    for (auto& [safe, won] : solved) {
      all_safe = all_safe & std::exchange(safe, Bdd());
      all_won = all_won & std::exchange(won, Bdd());
    }
    log_detail(budget_, "solving a group of {} that depends on {}", count_of(group.size(), "part"),
               count_of(leaves.size(), "signal"));
    BddFixpoint whole(game_, std::move(all_safe), std::move(all_won), on_loss, budget_, stats_);
    if (!whole.solve(true)) return false;
    if (evidence != Evidence::none) add_win(whole, leaves, evidence);
    return true;
  }

  void add_win(const BddFixpoint& fixpoint, const std::set<std::size_t>& leaves, Evidence evidence) {
    Aig& logic = certificate_.logic;
    certificate_.winning_set = logic.both(certificate_.winning_set, to_clauses_if_few(fixpoint.won(), logic));
    const auto function_of = [&](std::size_t control) -> auto& {
      return certificate_.controls[control - game_.first_control()];
    };
    // The replies that SAT has to find multiply over the groups, so only the first group may leave its
    // controls without functions.
    if (evidence != Evidence::controller && !std::exchange(has_open_controls_, true)) {
      for (const std::size_t index : leaves) {
        if (index >= game_.first_control()) function_of(index).reset();
      }
      return;
    }
    const Bdd moves = fixpoint.moves();
    BddVariables read = support(moves);
    std::erase_if(read, [&](std::uint32_t variable) { return variable < game_.first_control(); });
    const Polish polish = evidence == Evidence::controller ? Polish::fewest_variables : Polish::none;
    solvers::BddForest forest = solvers::forest_of(choose_functions(moves, read, fixpoint.won(), polish));
    if (evidence == Evidence::controller) sift(forest, budget_);
    const Signals functions = to_signals(forest, logic);
    for (std::size_t index = 0; index < read.size(); ++index) function_of(read[index]) = functions[index];
  }

  Game game_;
  Budget& budget_;
  Statistics& stats_;
  solvers::BddManager manager_;
  std::vector<Group> groups_;
  Certificate certificate_;
  bool has_open_controls_ = false;
};

}  // namespace

Certificate solve_with_bdds(const Game& game, Evidence evidence, Budget& budget, Statistics& stats) {
  const Simplified simplified(game, budget, stats);
  return simplified.lift(BddSolver(simplified.game(), budget, stats).run(evidence));
}

}  // namespace haven::circuit
