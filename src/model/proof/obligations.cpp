#include "model/proof/obligations.hpp"

#include <fmt/core.h>

#include "model/proof/form.hpp"
#include "model/proof/game_script.hpp"
#include "model/proof/state_obligations.hpp"

namespace haven::model {
namespace {

using script::Definition;
using script::Part;
using script::Phrase;
using script::Phrases;

class SetObligations {
 public:
  /// For a case, `game` is restricted to it, and `script` is not.
  SetObligations(const Game& game, GameScript& script, Player winner, const ObligationSink& sink)
      : game_(game), script_(script), winner_(winner), sink_(sink) {}

  void list(const Certificate& certificate) {
    if (const auto flaw = flaw_in_form(game_, certificate))
      return write("form", condition_of_form(*flaw), {});
    if (const auto* invariant = std::get_if<Invariant>(&certificate.proof)) return list(*invariant);
    if (game_.goal == Goal::parity) bound_priorities();
    list_initial(list_all(stages_of(certificate.proof), {}, "layer_"), "the last layer");
  }

  void list(const Case& one, std::size_t index) {
    label_prefix_ = fmt::format("case-{}-", index);
    condition_prefix_ = fmt::format("in case {}, ", index);
    if (const auto flaw = flaw_in_form(game_, one)) return write("form", condition_of_form(*flaw), {});
    when_ = script_.call(
        of_certificate("when", "The values of the parameters that this case is about.", one.when));
    list(one.certificate);
  }

 private:
  /// A union of sets.
  using Region = std::vector<Definition>;

  /// What the stages of one list share.
  struct Scope {
    Region won;
    /// How many descents enclose them.
    std::size_t depth = 0;
    /// The lowest of the priorities that enclosing `recur`s name.
    std::optional<Number> ceiling = {};
  };

  static std::string in_words(std::string symbol, char space = ' ') {
    std::ranges::replace(symbol, '_', space);
    return symbol;
  }

  static Region with(Region region, const Definition& set) {
    region.push_back(set);
    return region;
  }

  Definition of_certificate(const std::string& symbol, const std::string& meaning, const Term& term) {
    return script_.define(Part::certificate, symbol, meaning, script_.phrase(term));
  }

  [[nodiscard]] Phrase is_in(const Region& region) const {
    Phrases sets;
    for (const Definition& set : region) sets.push_back(script_.call(set));
    return disjunction(std::move(sets), "\n  ");
  }

  Phrase is_open(const Definition& set, const Region& won) {
    if (won.empty()) return script_.call(set);
    const Definition known =
        script_.define(Part::condition, "won", "What counts as won before this stage.", is_in(won));
    return script::conjunction({script_.call(set), !script_.call(known)});
  }

  [[nodiscard]] Phrase number(const Number& value) const { return script_.phrase(terms::constant(value)); }
  [[nodiscard]] Phrase priority() const { return script_.call(script_.sets().priority); }

  void write(const std::string& label, const std::string& condition, const Phrases& facts) const {
    sink_(script_.obligation(label_prefix_ + in_words(label, '-'), condition_prefix_ + condition, facts));
  }

  /// The condition is that no state satisfies all `facts`.
  void refute(const std::string& label, const std::string& condition, Phrases facts) const {
    facts.insert(facts.begin(), {script_.call(script_.sets().domain), when_});
    write(label, condition, facts);
  }

  void list(const Invariant& proof) {
    const Definition set = of_certificate("invariant", "", proof.set);
    list_initial({set}, "the invariant");
    refute("targets", fmt::format("the invariant holds no state where player {} has lost", winner_),
           {script_.call(set), script_.call(script_.sets().targets)});
    list_forces("invariant", "the invariant", script_.call(set), {set}, "stays in it");
  }

  void list_initial(const Region& region, const std::string& name) {
    const Phrase initial = script_.call(script_.sets().initial);
    if (winner_ == 0) return refute("initial", name + " holds all initial states", {initial, !is_in(region)});
    const Definition start =
        script_.define(Part::condition, "good_start", "", script::conjunction({initial, is_in(region)}));
    Terms changing = game_.state;
    std::erase_if(changing, [&](const Term& variable) { return is_parameter(game_, variable); });
    const Definition& allowed = changing.empty() ? script_.sets().domain : script_.sets().assumed;
    write("initial", name + " holds an initial state",
          {script_.call(allowed), when_, !script_.for_some(changing, terms::Bounds(game_.initial), start)});
  }

  // With infinitely many priorities none might recur, and a `recur` without its own counts on the highest.
  void bound_priorities() const {
    const terms::Interval range = priority_range(game_);
    const Number low = range.low.value_or(0);
    const Number high = range.high.value_or(0);
    refute("priorities", fmt::format("all priorities are from {} to {}", low.get_str(), high.get_str()),
           {script::disjunction(
               {relation("<", priority(), number(low)), relation(">", priority(), number(high))})});
  }

  /// From the states that satisfy `from`, the winner can force the next one into a region.
  void list_forces(const std::string& label, const std::string& states, const Phrase& from,
                   const Region& into, std::string_view outcome) {
    const Player loser = graph::opponent(winner_);
    const Definition goal =
        script_.define(Part::condition, "goal", "Where the next state has to be.", is_in(into));
    const Definition astray = script_.define(Part::condition, "astray", "", !script_.call(goal));
    refute(fmt::format("{}-player-{}", label, loser),
           fmt::format("from {}, every move of player {} {}", states, loser, outcome),
           {from, script_.moves_into(loser, astray)});
    refute(fmt::format("{}-player-{}", label, winner_),
           fmt::format("from {}, if it is player {}'s turn, some move {}", states, winner_, outcome),
           {from, script_.is_turn_of(winner_), !script_.can_move_into(winner_, goal)});
  }

  /// Returns what is won after them. `prefix` starts their symbols.
  Region list_all(const Stages& stages, Scope scope, const std::string& prefix) {
    for (std::size_t index = 0; index < stages.size(); ++index) {
      const Stage& stage = stages[index];
      const Definition set = of_certificate(prefix + std::to_string(index), "", stage.set);
      list_one(stage, set, scope);
      if (stage.kind == Stage::Kind::force) scope.won.clear();
      scope.won.push_back(set);
    }
    return std::move(scope.won);
  }

  void list_one(const Stage& stage, const Definition& set, const Scope& scope) {
    const std::string states = fmt::format("the states of {} that are not won yet", in_words(set->symbol));
    const Phrase open = is_open(set, scope.won);
    if (scope.ceiling) {
      refute(set->symbol + "-ceiling",
             fmt::format("{} have no priority above {} that favours the loser", states,
                         scope.ceiling->get_str()),
             {open, relation(">", priority(), number(*scope.ceiling)), !script_.favours(winner_)});
    }
    if (stage.kind == Stage::Kind::descend) return list_descent(stage, set, scope, states);
    if (stage.kind == Stage::Kind::recur) return list_recurrence(stage, set, scope, states);
    if (stage.kind == Stage::Kind::stay) {
      refute(set->symbol + "-priority",
             fmt::format("{} have priorities that favour player {}", states, winner_),
             {open, !script_.favours(winner_)});
      list_forces(set->symbol, states, open, with(scope.won, set),
                  "stays in the layer or leads to a won state");
    } else if (game_.goal == Goal::parity) {
      list_forces(set->symbol, states, open, scope.won, "leads to a won state");
    } else {
      list_forces(set->symbol, states + " and are no targets",
                  script::conjunction({open, !script_.call(script_.sets().targets)}), scope.won,
                  "leads to a won state");
    }
  }

  void list_recurrence(const Stage& stage, const Definition& set, const Scope& scope,
                       const std::string& states) {
    const std::string& symbol = set->symbol;
    const Definition visits = of_certificate(symbol + ".visits", "", stage.visits);
    const std::string visited = fmt::format("the visits of {} that are not won yet", in_words(symbol));
    const Number least = stage.priority.value_or(priority_range(game_).high.value_or(0));
    refute(symbol + "-priority",
           fmt::format("{} have priorities of at least {} that favour player {}", visited, least.get_str(),
                       winner_),
           {is_open(visits, scope.won),
            !script::conjunction({script_.favours(winner_), relation(">=", priority(), number(least))})});
    list_forces(symbol, visited, is_open(visits, scope.won), with(scope.won, set),
                "leads into the layer or to a won state");
    Scope inner = {with(scope.won, visits), scope.depth, scope.ceiling};
    if (stage.priority) inner.ceiling = std::min(least, scope.ceiling.value_or(least));
    const Region reached = list_all(stage.inner, std::move(inner), symbol + ".");
    refute(symbol + "-covered", fmt::format("the inner stages force a visit from {}", states),
           {is_open(set, scope.won), !is_in(reached)});
  }

  void list_descent(const Stage& stage, const Definition& set, const Scope& scope,
                    const std::string& states) {
    const std::string& symbol = set->symbol;
    const Term variable = starting_rank(game_, scope.depth, stage);
    const Phrase start = script_.phrase(variable);
    const Phrase rank = script_.call(of_certificate(symbol + ".rank", "", stage.rank));
    const Definition step = script_.define(
        Part::certificate, symbol + ".step", "It does not shrink as the rank at the start falls.",
        script_.phrase(stage.step, std::max(stage.step->sort, start.sort)));
    const Phrase first_step = script_.call(step, {{variable->index, rank}});
    const auto zero_like = [&](const Phrase& other) {
      return script_.phrase(terms::constant(0), other.sort);
    };
    refute(
        symbol + "-rank", fmt::format("at {}, the rank is not negative and the step is positive", states),
        {is_open(set, scope.won), script::disjunction({relation("<", rank, zero_like(rank)),
                                                       relation("<=", first_step, zero_like(first_step))})});
    const Phrase lowered = script::operation("-", first_step.sort, {start, script_.call(step)});
    const Definition descended =
        script_.define(Part::certificate, symbol + ".descended", "What the inner stages have to force.",
                       script::conjunction({script_.call(set), relation("<=", rank, lowered)}));
    const Region reached =
        list_all(stage.inner, {with(scope.won, descended), scope.depth + 1, scope.ceiling}, symbol + ".");
    refute(symbol + "-covered", fmt::format("the inner stages lower the rank from {}", states),
           {is_open(set, scope.won), relation("=", start, rank), !is_in(reached)});
  }

  const Game& game_;
  GameScript& script_;
  Player winner_;
  const ObligationSink& sink_;
  std::string label_prefix_;
  std::string condition_prefix_;
  Phrase when_ = {"true"};
};

}  // namespace

void list_obligations(const Game& game, const Certificate& certificate, const ObligationSink& sink,
                      Budget& budget) {
  if (const auto* list = std::get_if<StateList>(&certificate.proof))
    return list_obligations(game, certificate.winner, *list, sink, budget);
  GameScript script(game, budget);
  SetObligations(game, script, certificate.winner, sink).list(certificate);
}

void list_obligations(const Game& game, const Cases& cases, const ObligationSink& sink, Budget& budget) {
  GameScript script(game, budget);
  for (std::size_t index = 0; index < cases.size(); ++index) {
    const Case& one = cases[index];
    const Game part = restricted(game, one.when);
    SetObligations(part, script, one.certificate.winner, sink).list(one, index);
  }
}

}  // namespace haven::model
