// The engine `sat`, after Bloem, Könighofer and Seidl (VMCAI 2014).
//
// The lost states are a growing union of cubes. A state is lost if some input leaves player 0 no reply that
// avoids the error and the cubes. A state can only become lost when one of its replies starts to lead into a
// cube, so each round looks only at steps into the cubes of the round before.
//
// One solver proposes a state and an input with such a step, and a second looks for a better reply. If there
// is one, all proposals that this reply answers are excluded. If not, the state is lost and is widened to a
// cube. Player 1 wins once a cube holds an initial state, and player 0 once a round adds no cube.
#include "base/log.hpp"
#include "circuit/engines/engines.hpp"
#include "circuit/engines/lost_cubes.hpp"
#include "circuit/engines/sat_controller.hpp"
#include "circuit/engines/simplify.hpp"
#include "circuit/engines/unrolling.hpp"

namespace haven::circuit {
namespace {

/// Bounded unrolling gets one unit of effort for this many of the main search.
constexpr std::size_t unrolling_share = 10;

class CubeSearch {
 public:
  CubeSearch(const Game& game, Budget& budget, Statistics& stats)
      : game_(game),
        budget_(budget),
        stats_(stats),
        lost_(game, budget, stats),
        proposals_(lost_.logic(), budget),
        unrolling_(lost_, budget, stats) {}

  Certificate run() && {
    bool goes_on = explore({game_.error});
    proposals_.require(!game_.error);
    for (std::size_t done = 0; goes_on && done < lost_.size();) {
      Signals entries;
      for (; done < lost_.size(); ++done) entries.push_back(lost_.logic().all_of(lost_.entry(done)));
      goes_on = explore(entries);
      for (const Signal entry : entries) proposals_.require(!entry);
    }
    return std::move(lost_).certificate();
  }

 private:
  /// Looks at each state and input from which some control makes one of `exits` hold. False once an initial
  /// state is lost.
  bool explore(const Signals& exits) {
    stats_.add("iterations");
    log_detail(budget_, "next iteration: {} cubes are lost so far", lost_.size());
    const solvers::Literal round = proposals_.new_activation();
    proposals_.require_any_if(round, exits);
    while (!lost_.has_initial_state()) {
      for (; excluded_ < lost_.size(); ++excluded_) proposals_.require_any(negated(lost_.cube(excluded_)));
      if (unrolling_.effort() < (proposals_.effort() + lost_.effort()) / unrolling_share) {
        unrolling_.advance();
        continue;
      }
      if (!proposals_.can_hold({}, round)) break;
      stats_.add("proposals");
      const Bits state = proposals_.values(0, game_.latches());
      const Bits input = proposals_.values(game_.latches(), game_.inputs);
      if (const auto reply = lost_.reply_or_lose(state, input)) {
        proposals_.require_any_if(round, lost_.failures_of(*reply, state, input));
      }
    }
    proposals_.deactivate(round);
    return !lost_.has_initial_state();
  }

  const Game& game_;
  Budget& budget_;
  Statistics& stats_;
  LostCubes lost_;
  Cnf proposals_;
  /// How many cubes `proposals_` knows.
  std::size_t excluded_ = 0;
  Unrolling unrolling_;
};

}  // namespace

Certificate solve_with_sat(const Game& game, Evidence evidence, Budget& budget, Statistics& stats) {
  const Simplified simplified(game, budget, stats);
  Certificate certificate = CubeSearch(simplified.game(), budget, stats).run();
  if (evidence == Evidence::controller) add_controller(simplified.game(), certificate, budget);
  return simplified.lift(certificate);
}

}  // namespace haven::circuit
