#include "model/proof/list_checker.hpp"

#include <fmt/core.h>

#include <numeric>

#include "graph/proof/cycles.hpp"
#include "model/codec.hpp"
#include "model/ground_moves.hpp"
#include "model/state_space.hpp"
#include "terms/evaluate.hpp"

namespace haven::model {
namespace {

using ListFlaw = std::optional<std::string>;

/// Generates the moves of each listed state anew, and then looks for a lost cycle as on any graph.
class ListChecker {
 public:
  ListChecker(const Game& game, Player winner, const StateList& list, Budget& budget)
      : game_(game), winner_(winner), list_(list), budget_(budget), space_(make_space(game, budget)) {}

  ListFlaw run() {
    if (ListFlaw flaw = check_initial()) return flaw;
    std::vector<std::uint32_t> priorities;
    for (graph::Vertex index = 0; index < list_.states.size(); ++index) {
      const graph::Space::Traits traits = space_->traits(list_.states[index]);
      priorities.push_back(traits.priority);
      if (traits.is_final && graph::favoured_by(traits.priority) != winner_) {
        return at(index, "the play is lost");
      }
      if (!traits.is_final) {
        if (ListFlaw flaw = traits.owner == winner_ ? add_own_move(index) : add_all_moves(index)) return flaw;
      }
      edges_.end_row();
    }
    std::vector<graph::Vertex> all(list_.states.size());
    std::iota(all.begin(), all.end(), 0);
    const auto lost = graph::find_losing_cycle(
        {all.size(), [&](graph::Vertex index) { return edges_[index]; }}, all, winner_,
        [&](graph::Vertex index) { return priorities[index]; }, budget_);
    return lost ? at(*lost, "a cycle of plays is lost") : ListFlaw();
  }

 private:
  /// Few checks need it, and on a wide model a codec takes a while to make.
  Values decode(graph::Key key) {
    if (!codec_) codec_ = make_codec(game_);
    return codec_->decode(key);
  }

  ListFlaw at(graph::Vertex index, std::string_view what) {
    return fmt::format("at the state '{}', {}", space_->name(list_.states[index]), what);
  }

  ListFlaw check_initial() {
    if (winner_ == 1) {
      const bool is_initial = list_.states.size() > 0 && holds(game_.initial, decode(list_.states[0]));
      return is_initial ? ListFlaw() : "the first state is not initial";
    }
    // One more than are listed is enough to show one that is not.
    graph::Listing initial(list_.states.size() + 1, list_.states.size() + 1);
    space_->list_initial(initial);
    for (std::size_t index = 0; index < initial.size(); ++index) {
      if (!list_.states.find(initial[index])) {
        return fmt::format("the initial state '{}' is not listed", space_->name(initial[index]));
      }
    }
    return initial.is_partial() ? ListFlaw("there are more initial states than are listed") : ListFlaw();
  }

  void list_moves(graph::Vertex index, graph::Listing& listing) {
    listing.clear();
    space_->list_successors(list_.states[index], listing);
    budget_.poll(1 + listing.size());
  }

  ListFlaw add_own_move(graph::Vertex index) {
    const graph::Vertex move = list_.moves[index];
    if (move == graph::no_vertex) return at(index, "the winner has no move");
    edges_.add(move);
    list_moves(index, listing_);
    for (std::size_t i = 0; i < listing_.size(); ++i) {
      if (std::ranges::equal(listing_[i], list_.states[move])) return std::nullopt;
    }
    if (!steps_) steps_.emplace(game_, budget_);
    const bool is_legal =
        steps_->find(decode(list_.states[index]), only(game_, decode(list_.states[move]))).has_value();
    return is_legal ? ListFlaw() : at(index, "the winner's move is not legal");
  }

  ListFlaw add_all_moves(graph::Vertex index) {
    list_moves(index, listing_);
    if (listing_.is_partial()) list_moves(index, patient_listing_);
    const graph::Listing& moves = listing_.is_partial() ? patient_listing_ : listing_;
    for (std::size_t i = 0; i < moves.size(); ++i) {
      const auto target = list_.states.find(moves[i]);
      if (!target) {
        return at(index,
                  fmt::format("the loser can move to '{}', which is not listed", space_->name(moves[i])));
      }
      edges_.add(*target);
    }
    return moves.is_partial() ? at(index, "the loser has too many moves to list") : ListFlaw();
  }

  const Game& game_;
  Player winner_;
  const StateList& list_;
  Budget& budget_;
  std::unique_ptr<graph::Space> space_;
  std::unique_ptr<Codec> codec_;
  std::optional<GroundMoves> steps_;
  graph::Listing listing_{1U << 16U, 16};
  /// Lists as much as any explorer does.
  graph::Listing patient_listing_{graph::max_size, graph::sample_size(graph::max_size)};
  graph::Rows edges_;
};

}  // namespace

std::optional<std::string> find_flaw_in_list(const Game& game, Player winner, const StateList& list,
                                             Budget& budget) {
  return ListChecker(game, winner, list, budget).run();
}

}  // namespace haven::model
