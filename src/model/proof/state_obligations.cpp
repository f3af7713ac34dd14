// A solver cannot search a long list, nor look for cycles in it. So haven adds hints: where the play ends,
// who moves, which listed states follow each, and ranks. The files verify them all, so a wrong hint could
// only make one satisfiable.
//
// For each priority P that favours the loser, no move between states with priorities up to P raises the rank,
// and each such move from a state with P lowers it. Then no cycle has P as its highest priority. If that is
// so, the order of the strongly connected components is such a rank.
#include "model/proof/state_obligations.hpp"

#include <fmt/core.h>

#include <numeric>

#include "base/components.hpp"
#include "model/codec.hpp"
#include "model/proof/game_script.hpp"
#include "model/state_space.hpp"
#include "terms/evaluate.hpp"

namespace haven::model {
namespace {

using graph::Vertex;
using script::Definition;
using script::Part;
using script::Phrase;
using script::Phrases;

class StateObligations {
 public:
  StateObligations(const Game& game, Player winner, const StateList& list, const ObligationSink& sink,
                   Budget& budget)
      : game_(game),
        winner_(winner),
        list_(list),
        sink_(sink),
        budget_(budget),
        script_(game, budget),
        codec_(make_codec(game)) {}

  void list() {
    // cvc5 slows down on longer files, and each file repeats the game.
    constexpr Vertex states_per_file = 100;
    if (const auto flaw = find_plays())
      return sink_(script_.obligation("form", condition_of_form(*flaw), {}));
    find_ranks();
    define_moves();
    sink_(initial_states());
    const auto count = static_cast<Vertex>(list_.states.size());
    for (Vertex first = 0; first < count; first += states_per_file) {
      const Vertex end = std::min(count, first + states_per_file);
      list_moves(first, end);
      if (!ranks_.empty()) sink_(cycles(first, end));
    }
  }

 private:
  /// Returns a flaw that no hint can mend.
  std::optional<std::string> find_plays() {
    if (winner_ == 1 && list_.states.size() == 0) return "it lists no state";
    const auto space = make_space(game_, budget_);
    graph::Listing listing(graph::max_size, graph::sample_size(graph::max_size));
    for (Vertex index = 0; index < list_.states.size(); ++index) {
      budget_.poll(16);
      const graph::Space::Traits& traits = traits_.emplace_back(space->traits(list_.states[index]));
      plays_.add(index);
      if (!traits.is_final && traits.owner == winner_) {
        if (list_.moves[index] == graph::no_vertex)
          return fmt::format("the winner has no move at state {}", index);
        plays_.add(list_.moves[index]);
      } else if (!traits.is_final) {
        listing.clear();
        space->list_successors(list_.states[index], listing);
        if (listing.is_partial())
          return fmt::format("the loser has too many moves to list at state {}", index);
        for (const Vertex successor : listed_among(listing)) plays_.add(successor);
      }
      plays_.end_row();
    }
    return std::nullopt;
  }

  [[nodiscard]] std::set<Vertex> listed_among(const graph::Listing& listing) const {
    std::set<Vertex> found;
    for (std::size_t index = 0; index < listing.size(); ++index) {
      if (const auto number = list_.states.find(listing[index])) found.insert(*number);
    }
    return found;
  }

  [[nodiscard]] std::span<const Vertex> successors(Vertex index) const { return plays_[index].subspan(1); }

  void find_ranks() {
    for (const graph::Space::Traits& traits : traits_) {
      if (!traits.is_final && graph::favoured_by(traits.priority) != winner_)
        ranks_.try_emplace(traits.priority);
    }
    Components components(traits_.size(), budget_);
    for (auto& entry : ranks_) {
      const auto is_inside = [&](Vertex index) {
        return traits_[index].is_final || traits_[index].priority <= entry.first;
      };
      std::vector<Vertex> roots(traits_.size());
      std::iota(roots.begin(), roots.end(), 0);
      std::erase_if(roots, std::not_fn(is_inside));
      entry.second.resize(traits_.size());
      Vertex rank = 0;
      components.find(
          roots, [&](Vertex index) { return plays_[index]; }, is_inside,
          [&](std::span<const Vertex> component) {
            for (const Vertex index : component) entry.second[index] = rank;
            ++rank;
          });
    }
  }

  void define_moves() {
    Terms equations;
    for (const Term& variable : game_.state) equations.push_back(equal(variable, script_.next(variable)));
    const Definition is_next =
        script_.define(Part::condition, "is_next", "", script_.phrase(all_of(equations)));
    const std::string meaning = "'s moves, from a state to the next.";
    own_move_ = script_.define(Part::condition, "winner_moves", "The winner" + meaning,
                               script_.can_move_into(winner_, is_next));
    other_move_ = script_.define(Part::condition, "loser_moves", "The loser" + meaning,
                                 script_.moves_into(graph::opponent(winner_), is_next));
  }

  [[nodiscard]] Values values_of(Vertex index) const { return codec_->decode(list_.states[index]); }

  /// For the state's variables, or for those of the next state.
  [[nodiscard]] script::Binding binding_of(Vertex index, bool as_next = false) const {
    budget_.poll(64 * game_.state.size());
    const Values values = values_of(index);
    script::Binding binding;
    for (const Term& variable : game_.state) {
      binding.emplace((as_next ? script_.next(variable) : variable)->index,
                      script_.value_of(variable, values[variable->index]));
    }
    return binding;
  }

  Definition define_state(Vertex index) {
    budget_.poll(64 * game_.state.size());
    return script_.define(Part::certificate, fmt::format("state_{}", index), "",
                          script_.phrase(only(game_, values_of(index))));
  }

  Obligation initial_states() {
    const Definition& initial = script_.sets().initial;
    if (winner_ == 1) {
      return script_.obligation("initial", "the first state is initial",
                                {!script_.call(initial, binding_of(0))});
    }
    Phrases facts = {script_.call(initial)};
    for (Vertex index = 0; index < list_.states.size(); ++index) {
      budget_.poll(64 * game_.state.size());
      if (holds(game_.initial, values_of(index))) facts.push_back(!script_.call(define_state(index)));
    }
    return script_.obligation("initial", "all initial states are listed", facts);
  }

  /// That the play goes on at a state, with this player's move, and that no cycle there goes unranked.
  [[nodiscard]] Phrase goes_on(Player player, const script::Binding& state) const {
    const Phrase turn = script_.is_turn_of(player, state);
    if (game_.goal != Goal::parity)
      return script::conjunction({turn, !script_.call(script_.sets().targets, state)});
    Phrases priorities = {script_.favours(winner_, state)};
    for (const auto& entry : ranks_) {
      priorities.push_back(relation("=", script_.call(script_.sets().priority, state), number(entry.first)));
    }
    return script::conjunction({turn, disjunction(std::move(priorities))});
  }

  [[nodiscard]] Phrase number(std::uint32_t value) const { return script_.phrase(terms::constant(value)); }

  void list_moves(Vertex first, Vertex end) {
    script::Binding next;
    for (const Term& variable : game_.state)
      next.emplace(variable->index, script_.phrase(script_.next(variable)));
    std::map<Vertex, Definition> states;
    std::array<Phrases, 2> faults;
    for (Vertex index = first; index < end; ++index) {
      script::Binding state = binding_of(index);
      const Player owner = traits_[index].owner;
      Phrase fault;
      if (traits_[index].is_final) {
        const Phrase is_target = script_.call(script_.sets().targets, state);
        fault = winner_ == attacker(game_) ? !is_target : is_target;
      } else if (owner == winner_) {
        state.merge(binding_of(list_.moves[index], true));
        fault = !script::conjunction({goes_on(owner, state), script_.call(own_move_, state)});
      } else {
        Phrases escape = {script_.call(other_move_, state)};
        for (const Vertex successor : successors(index)) {
          if (!states.contains(successor)) states.emplace(successor, define_state(successor));
          escape.push_back(!script_.call(states.at(successor), next));
        }
        fault = script::disjunction({!goes_on(owner, state), conjunction(std::move(escape))});
      }
      faults.at(static_cast<std::size_t>(owner)).push_back(at_state(index, "fault", std::move(fault)));
    }
    for (Player player = 0; player < 2; ++player) {
      Phrases& some = faults.at(static_cast<std::size_t>(player));
      if (some.empty()) continue;
      sink_(script_.obligation(
          fmt::format("states-{}-{}-player-{}", first, end - 1, player),
          fmt::format("at each of player {}'s states from {} to {} in the list, either the play has ended "
                      "and player {} has won it, or {}",
                      player, first, end - 1, winner_,
                      player == winner_ ? "the listed move is legal" : "every move leads to a listed state"),
          {disjunction(std::move(some), "\n  ")}));
    }
  }

  Phrase at_state(Vertex index, std::string_view what, Phrase body) {
    return script_.call(
        script_.define(Part::condition, fmt::format("{}_at_{}", what, index), "", std::move(body)));
  }

  /// That a move keeps to the ranks for `priority`.
  [[nodiscard]] Phrase descends(Vertex from, Vertex to, std::uint32_t priority) const {
    const Phrase before = number(ranks_.at(priority)[from]);
    const Phrase after = number(ranks_.at(priority)[to]);
    Phrase falls = relation("<", after, before);
    if (game_.goal != Goal::parity) return falls;
    const Phrase here = script_.call(script_.sets().priority, binding_of(from));
    const Phrase there = script_.call(script_.sets().priority, binding_of(to));
    return script::disjunction(
        {relation(">", here, number(priority)), relation(">", there, number(priority)), falls,
         script::conjunction({relation("<", here, number(priority)), relation("=", after, before)})});
  }

  Obligation cycles(Vertex first, Vertex end) {
    Phrases faults;
    for (Vertex index = first; index < end; ++index) {
      Phrases moves;
      for (const Vertex successor : successors(index)) {
        budget_.poll(256 * ranks_.size());
        for (const auto& entry : ranks_) moves.push_back(descends(index, successor, entry.first));
      }
      faults.push_back(!at_state(index, "descends", conjunction(std::move(moves))));
    }
    return script_.obligation(
        fmt::format("states-{}-{}-cycles", first, end - 1),
        fmt::format("the moves from states {} to {} in the list close no lost cycle. {}", first, end - 1,
                    game_.goal != Goal::parity ? "Each state has a rank, which each move lowers"
                                               : "Each state has a rank for each priority P that favours the "
                                                 "loser. No move between priorities "
                                                 "up to P raises it, and each such move from P lowers it"),
        {disjunction(std::move(faults), "\n  ")});
  }

  const Game& game_;
  Player winner_;
  const StateList& list_;
  const ObligationSink& sink_;
  Budget& budget_;
  GameScript script_;
  std::unique_ptr<Codec> codec_;
  Definition own_move_;
  Definition other_move_;
  std::vector<graph::Space::Traits> traits_;
  /// Each state itself, so that Components leaves none out, and then the listed states that may follow it.
  graph::Rows plays_;
  /// For each priority that favours the loser, by state.
  std::map<std::uint32_t, std::vector<Vertex>> ranks_;
};

}  // namespace

void list_obligations(const Game& game, Player winner, const StateList& list, const ObligationSink& sink,
                      Budget& budget) {
  StateObligations(game, winner, list, sink, budget).list();
}

}  // namespace haven::model
