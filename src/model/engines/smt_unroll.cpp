// The engine `smt-unroll`: can the attacker force a target within k moves, for growing k?
//
// As one formula that is k alternations of quantifiers, and each costs Z3 about ten times more. So the game
// is played out from an initial state, as in Bjørner and Janota's QSAT, and each answer is generalised to a
// cube: "in within k" or "not in within k". The same cubes then serve every depth and every later k, and
// those of the first sort are the layers of the certificate.
#include <fmt/core.h>

#include "base/log.hpp"
#include "model/engines/engines.hpp"
#include "model/ground_moves.hpp"
#include "terms/evaluate.hpp"

namespace haven::model {
namespace {

/// The search recurses once for each move.
constexpr std::size_t max_moves = 2000;
/// The depth grows by a quarter each time, so that all earlier depths together cost a few times the last.
constexpr std::size_t deepening_divisor = 4;

class Unrolling {
 public:
  Unrolling(const Game& game, Budget& budget, Statistics& stats)
      : game_(game), budget_(budget), stats_(stats), steps_(game, budget) {}

  Certificate run() {
    // Player 1 needs one initial state in, and player 0 needs none to be out.
    const bool one_suffices = attacker(game_) == 1;
    for (std::size_t moves = 0; moves <= max_moves; moves += 1 + (moves / deepening_divisor)) {
      stats_.add("iterations");
      stats_.set("moves", moves);
      log_detail(budget_, "looking for a win of player {} within {} moves", attacker(game_), moves);
      bool is_settled = false;
      while (!is_settled) {
        const auto start = steps_.smt().find(game_.initial & !known(!one_suffices, moves));
        if (!start) break;
        is_settled = is_in(*start, moves) == one_suffices;
      }
      if (is_settled == one_suffices) return {attacker(game_), layers(moves)};
    }
    throw GaveUp(fmt::format("player {} does not win within {} moves", attacker(game_),
                             stats_.counters().at("moves")));
  }

 private:
  struct Fact {
    std::size_t moves;
    Term cube;
  };

  /// The states known to be in, or out, within this many moves.
  [[nodiscard]] Term known(bool in, std::size_t moves) const {
    if (moves == 0) return in ? game_.targets : !game_.targets;
    Terms parts = {in ? game_.targets : terms::truth(false)};
    for (const Fact& fact : in ? in_ : out_) {
      if (in ? fact.moves <= moves : fact.moves >= moves) parts.push_back(fact.cube);
    }
    return any_of(parts);
  }

  bool is_in(const Values& state, std::size_t moves) {
    for (const bool in : {true, false}) {
      if (holds(known(in, moves), state)) return in;
    }
    const bool wanted = steps_.owner(state) == attacker(game_);
    while (const auto move = steps_.find(state, !known(!wanted, moves - 1))) {
      if (is_in(move->next, moves - 1) != wanted) continue;
      return learn(wanted, moves, state,
                   steps_.predecessors(*move->step, known(wanted, moves - 1), move->values));
    }
    return learn(!wanted, moves, state, forced(state, known(!wanted, moves - 1)));
  }

  /// Literals that hold at `state`, all of whose moves lead into `set`, and that imply the same.
  Terms forced(const Values& state, const Term& set) {
    const Player owner = steps_.owner(state);
    Terms conditions = {owned_by(game_, owner)};
    for (GroundMove& step : steps_.of(owner)) {
      if (step.arguments.empty()) conditions.push_back(!step.leads_into(!set));
    }
    Terms literals = implicant(all_of(conditions), state);
    for (GroundMove& step : steps_.of(owner)) {
      if (step.arguments.empty()) continue;
      while (const auto escape = steps_.smt().find(all_of(literals) & step.leads_into(!set))) {
        literals = implicant(all_of(literals) & !all_of(steps_.predecessors(step, !set, *escape)), state);
      }
    }
    return literals;
  }

  bool learn(bool in, std::size_t moves, const Values& state, const Terms& literals) {
    const Term cube = all_of(implicant(all_of(literals) & (in ? Term() : !game_.targets), state));
    auto& facts = in ? in_ : out_;
    const auto same = std::ranges::find(facts, cube, &Fact::cube);
    if (same == facts.end()) {
      facts.push_back({moves, cube});
    } else {
      same->moves = moves;
    }
    stats_.set("cubes", in_.size() + out_.size());
    return in;
  }

  [[nodiscard]] Layers layers(std::size_t moves) const {
    Layers proof;
    for (std::size_t depth = 0; depth <= moves; ++depth) proof.layers.push_back(known(true, depth));
    proof.layers.erase(std::ranges::unique(proof.layers).begin(), proof.layers.end());
    return proof;
  }

  const Game& game_;
  Budget& budget_;
  Statistics& stats_;
  GroundMoves steps_;
  std::vector<Fact> in_;
  std::vector<Fact> out_;
};

}  // namespace

Certificate smt_unroll(const Game& game, Budget& budget, Statistics& stats) {
  require_targets(game);
  return Unrolling(game, budget, stats).run();
}

}  // namespace haven::model
