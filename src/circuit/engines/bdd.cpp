// The engine `bdd`. Parts of the error are solved apart, on the latches that each depends on (Brenguier,
// Pérez, Raskin and Sankur, SYNT 2015). One lost part decides the game; else what they leave starts the
// fixpoint for their whole group.
#include <set>

#include "circuit/engines/bdd_fixpoint.hpp"
#include "circuit/engines/engines.hpp"
#include "circuit/engines/parts.hpp"
#include "circuit/engines/retrace.hpp"
#include "circuit/engines/simplify.hpp"

namespace haven::circuit {
namespace {

/// Whether a few fixed settings of the controls serve all states and inputs between them, so that the checker
/// will soon find its own.
bool few_replies_serve(const Bdd& moves, const BddVariables& controls, Bdd unserved) {
  constexpr int few = 32;
  for (int replies = 0; replies < few && !unserved.is_false(); ++replies) {
    Bdd serving = moves;
    Bdd wanted = moves & unserved;
    for (const std::uint32_t control : controls) {
      const bool value = cofactor(wanted, control, false).is_false();
      wanted = cofactor(wanted, control, value);
      serving = cofactor(serving, control, value);
    }
    unserved = unserved - serving;
  }
  return unserved.is_false();
}

class Solver {
 public:
  Solver(Game game, Budget& budget, Statistics& stats)
      : game_(std::move(game)),
        budget_(budget),
        stats_(stats),
        manager_(initial_order(game_), budget),
        groups_(split_error(game_, budget)),
        certificate_{0, Aig(game_.aig.leaves()), always, Controls(game_.controls(), never)} {}

  Certificate run(Evidence evidence) && {
    Retracer retracer(game_, budget_);
    const auto keep_round = [&](const BddFixpoint& fixpoint, const Bdd& left) {
      if (evidence != Evidence::none) retracer.add_round(fixpoint.safe(), fixpoint.won(), left);
    };
    if (wins_all_groups(evidence, keep_round)) return std::move(certificate_);
    certificate_.winner = 1;
    if (evidence == Evidence::none) return std::move(certificate_);
    constexpr std::size_t least_effort = 2'000'000;
    if (auto cubes = retracer.retrace(least_effort + (2 * solvers::BddManager::effort()))) {
      return std::move(*cubes);
    }
    // A strategy for whole layers costs more than the search, so it is a second run, and the last resort.
    wins_all_groups(Evidence::none, [&](const BddFixpoint& fixpoint, const Bdd& left) {
      certificate_.layers.push_back(fixpoint.layer(left, certificate_.logic));
    });
    return std::move(certificate_);
  }

 private:
  bool wins_all_groups(Evidence evidence, const BddFixpoint::OnLoss& on_loss) {
    return std::ranges::all_of(groups_, [&](const Group& group) { return wins(group, evidence, on_loss); });
  }

  bool wins(const Group& group, Evidence evidence, const BddFixpoint::OnLoss& on_loss) {
    std::set<std::size_t> leaves;
    for (const Part& part : group) leaves.insert(part.leaves.begin(), part.leaves.end());
    std::vector<std::pair<Bdd, Bdd>> solved;
    for (const Part& part : group) {
      auto& [safe, won] = solved.emplace_back(to_bdd(game_.aig, !part.error), Bdd(true));
      if (10 * part.leaves.size() >= 7 * leaves.size()) continue;  // Hardly easier than the whole.
      BddFixpoint apart(game_, safe, won, on_loss, stats_);
      if (!apart.solve(false)) return false;
      won = apart.won();
    }
    Bdd all_safe(true);
    Bdd all_won(true);
    for (auto& [safe, won] : solved) {
      all_safe = all_safe & std::exchange(safe, Bdd());
      all_won = all_won & std::exchange(won, Bdd());
    }
    BddFixpoint whole(game_, std::move(all_safe), std::move(all_won), on_loss, stats_);
    if (!whole.solve(true)) return false;
    if (evidence != Evidence::none) add_win(whole, evidence);
    return true;
  }

  void add_win(const BddFixpoint& fixpoint, Evidence evidence) {
    Aig& logic = certificate_.logic;
    certificate_.winning_set = logic.both(certificate_.winning_set, to_plain_signal(fixpoint.won(), logic));
    const Bdd moves = fixpoint.moves();
    BddVariables controls = support(moves);
    std::erase_if(controls, [&](std::uint32_t variable) { return variable < game_.first_control(); });
    Controls functions(controls.size());
    // The checker's search would multiply over the groups, so only the first may be left to it.
    if (evidence == Evidence::controller || std::exchange(has_open_controls_, true) ||
        !few_replies_serve(moves, controls, fixpoint.won())) {
      solvers::BddForest forest = solvers::forest_of(choose_functions(moves, controls, fixpoint.won()));
      if (evidence == Evidence::controller) sift(forest, budget_);
      std::ranges::copy(to_signals(forest, logic), functions.begin());
    }
    for (std::size_t index = 0; index < controls.size(); ++index) {
      certificate_.controls[controls[index] - game_.first_control()] = functions[index];
    }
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
  return simplified.lift(Solver(simplified.game(), budget, stats).run(evidence));
}

}  // namespace haven::circuit
