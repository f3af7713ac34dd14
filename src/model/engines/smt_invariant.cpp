// The engine `smt-invariant`: Neider and Topcu's loop on arithmetic, for games whose attractor never closes.
// Z3 is the teacher, with the same four kinds of counterexample, and a decision tree the learner. As in
// `learn-guided`, a few attractor rounds come first and a conjecture stands for its part outside those.
#include "base/log.hpp"
#include "model/engines/attractor.hpp"
#include "model/engines/engines.hpp"
#include "model/engines/predicates.hpp"
#include "model/engines/tree_learner.hpp"
#include "terms/evaluate.hpp"

namespace haven::model {
namespace {

constexpr std::size_t attractor_rounds = 2;

class LearningLoop {
 public:
  LearningLoop(const Game& game, GroundMoves& steps, Terms layers, Budget& budget, Statistics& stats)
      : game_(game),
        steps_(steps),
        budget_(budget),
        stats_(stats),
        layers_(std::move(layers)),
        undecided_(!layers_.back()) {
    for (const char* counter : {"positive", "negative", "existential", "universal"}) stats.set(counter, 0);
  }

  Certificate run() {
    for (std::size_t level = 0;;) {
      TreeLearner learner(predicates(game_, undecided_, level, budget_), budget_);
      stats_.set("predicates", learner.predicate_count());
      log_detail(budget_, "learning over {} predicates", learner.predicate_count());
      while (const auto tree = learner.conjecture(states_, sample_)) {
        stats_.add("iterations");
        const char* type = add_counterexample(undecided_ & *tree);
        log_detail(budget_, "conjecture {}: {}{}", stats_.counters().at("iterations"),
                   type == nullptr ? "it wins" : type, type == nullptr ? "" : " counterexample");
        if (type == nullptr) return {defender_, Invariant{undecided_ & *tree}};
        stats_.add(type);
      }
      std::erase_if(unfinished_, [&](std::size_t index) { return list_more_moves(index); });
      const Terms layers = lost_layers();
      if (decides_for(attacker(game_), game_, layers.back(), steps_.smt())) {
        return {attacker(game_), Layers{layers}};
      }
      // Player 1 needs only one initial state, and tries another if his is lost.
      if (std::erase_if(sample_.positive,
                        [&](std::size_t state) { return holds(layers.back(), states_[state]); }) == 0) {
        ++level;
      }
      known_lost_ = layers.back();
    }
  }

 private:
  /// Names the type of the counterexample; null if `set` wins.
  const char* add_counterexample(const Term& set) {
    solvers::Smt& smt = steps_.smt();
    if (defender_ == 0 || sample_.positive.empty()) {
      if (const auto state = smt.find(game_.initial & !(defender_ == 0 ? set : known_lost_))) {
        sample_.positive.push_back(number(*state));
        return "positive";
      }
    }
    for (GroundMove& step : steps_.of(attacker(game_))) {
      const auto state = smt.find(set & step.leads_into(!set));
      if (!state) continue;
      if (steps_.find(*state, !undecided_)) {
        sample_.implications.push_back({number(*state), {}});
        return "negative";
      }
      const auto move = steps_.find(step, *state, !set);
      if (!move) throw GaveUp("Z3 gave a counterexample that is none");
      sample_.implications.push_back({number(*state), {number(move->next)}});
      return "universal";
    }
    const auto stuck = find_stuck(set);
    if (!stuck) return nullptr;
    sample_.implications.push_back({number(*stuck), {}});
    if (const std::size_t index = sample_.implications.size() - 1; !list_more_moves(index)) {
      unfinished_.push_back(index);
    }
    return "existential";
  }

  std::optional<Values> find_stuck(const Term& set) {
    Terms outer = {game_.domain, set, owned_by(game_, defender_)};
    Terms inner;
    Terms arguments;
    for (GroundMove& step : steps_.of(defender_)) {
      (step.arguments.empty() ? outer : inner).push_back(!step.leads_into(set));
      for (const Term& argument : step.arguments) {
        if (std::ranges::find(arguments, argument) == arguments.end()) arguments.push_back(argument);
      }
    }
    return inner.empty() ? steps_.smt().find(all_of(outer))
                         : steps_.smt().find_for_all(all_of(outer), arguments, all_of(inner));
  }

  /// The defender may have infinitely many moves. The learner sees a few, and a few more whenever it fails.
  /// True if they are all listed now.
  bool list_more_moves(std::size_t index) {
    constexpr std::size_t at_a_time = 4;
    const Values source = states_[sample_.implications[index].source];
    std::vector<std::size_t>& targets = sample_.implications[index].targets;
    bool has_all = true;
    for (GroundMove& step : steps_.of(defender_)) {
      for (std::size_t count = 0;; ++count) {
        Terms unlisted = {undecided_};
        for (const std::size_t target : targets) unlisted.push_back(!only(game_, states_[target]));
        const auto move = steps_.find(step, source, all_of(unlisted));
        has_all = has_all && (!move || count < at_a_time);
        if (!move || count == at_a_time) break;
        targets.push_back(number(move->next));
      }
    }
    return has_all;
  }

  /// The attractor's layers, and then the states that the sample shows to be lost, one by one.
  [[nodiscard]] Terms lost_layers() const {
    std::vector<Constraints::Implication> certain;
    for (std::size_t index = 0; index < sample_.implications.size(); ++index) {
      if (std::ranges::find(unfinished_, index) == unfinished_.end()) {
        certain.push_back(sample_.implications[index]);
      }
    }
    Terms layers = layers_;
    for (const std::size_t state : excluded_by(certain, states_.size())) {
      budget_.poll(layers.size());
      layers.push_back(layers.back() | only(game_, states_[state]));
    }
    return layers;
  }

  std::size_t number(Values state) {
    state.resize(game_.state.size());
    const auto [entry, is_new] = numbers_.try_emplace(state, states_.size());
    if (is_new) states_.push_back(std::move(state));
    return entry->second;
  }

  const Game& game_;
  GroundMoves& steps_;
  Budget& budget_;
  Statistics& stats_;
  Player defender_ = graph::opponent(attacker(game_));
  Terms layers_;
  Term undecided_;
  Term known_lost_ = layers_.back();
  std::vector<Values> states_;
  std::map<Values, std::size_t> numbers_;
  Constraints sample_;
  /// The existential implications that do not list all moves.
  std::vector<std::size_t> unfinished_;
};

}  // namespace

Certificate smt_invariant(const Game& game, Budget& budget, Statistics& stats) {
  require_targets(game);
  GroundMoves steps(game, budget);
  Attractor attractor(game, steps, attacker(game), game.targets, budget, attacker(game) == 1);
  for (std::size_t round = 0; round < attractor_rounds; ++round) {
    stats.add("rounds");
    const bool is_closed = !attractor.grow();
    if (attractor.decides()) return {attacker(game), plainest(attractor.stages())};
    if (is_closed) return {graph::opponent(attacker(game)), Invariant{!attractor.set()}};
  }
  return LearningLoop(game, steps, std::get<Layers>(plainest(attractor.stages())).layers, budget, stats)
      .run();
}

}  // namespace haven::model
