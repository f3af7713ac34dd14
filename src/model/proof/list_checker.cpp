#include "model/proof/list_checker.hpp"

#include <fmt/core.h>

#include <numeric>

#include "graph/batch_space.hpp"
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
    graph::BatchSpace* batches = space_->batches();
    if (ListFlaw flaw = batches != nullptr ? add_in_batches(*batches) : add_one_by_one()) return flaw;
    std::vector<graph::Vertex> all(list_.states.size());
    std::iota(all.begin(), all.end(), 0);
    const auto lost = graph::find_losing_cycle(
        {all.size(), [&](graph::Vertex index) { return edges_[index]; }}, all, winner_,
        [&](graph::Vertex index) { return priorities_[index]; }, budget_);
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

  ListFlaw add_one_by_one() {
    for (graph::Vertex index = 0; index < list_.states.size(); ++index) {
      if (ListFlaw flaw = add_alone(index, space_->traits(list_.states[index]))) return flaw;
    }
    return std::nullopt;
  }

  ListFlaw add_in_batches(graph::BatchSpace& batches) {
    constexpr std::size_t batch_size = 256;
    const std::size_t width = batches.shape().width;
    graph::Batch batch;
    for (std::size_t first = 0; first < list_.states.size(); first += batch_size) {
      batches.expand(graph::run_of(list_.states, first, batch_size), batch, budget_);
      const std::size_t count = batch.traits.size();
      for (std::size_t i = 0; i < count; ++i) {
        const graph::KeyRun moves = batch.successors(i, width);
        if (batch.traits[i].owner == winner_) continue;
        for (std::size_t j = 0; j < moves.size(); ++j) list_.states.prefetch(moves[j]);
      }
      for (std::size_t i = 0; i < count; ++i) {
        const auto index = static_cast<graph::Vertex>(first + i);
        ListFlaw flaw = batch.is_left_out[i] != 0 ? add_alone(index, batch.traits[i])
                                                  : add(index, batch.traits[i], batch.successors(i, width));
        if (flaw) return flaw;
      }
    }
    return std::nullopt;
  }

  ListFlaw add_alone(graph::Vertex index, const graph::Space::Traits& traits) {
    const auto list_moves = [&](graph::Listing& listing) {
      listing.clear();
      if (!traits.is_final) space_->list_successors(list_.states[index], listing);
    };
    list_moves(listing_);
    if (!listing_.is_partial() || traits.owner == winner_) return add(index, traits, listing_);
    list_moves(patient_listing_);
    if (ListFlaw flaw = add(index, traits, patient_listing_)) return flaw;
    return patient_listing_.is_partial() ? at(index, "the loser has too many moves to list") : ListFlaw();
  }

  /// Adds the state's row to the graph of plays. `successors` is a Listing or a KeyRun.
  template <class Keys>
  ListFlaw add(graph::Vertex index, const graph::Space::Traits& traits, const Keys& successors) {
    budget_.poll(1 + successors.size());
    priorities_.push_back(traits.priority);
    ListFlaw flaw;
    if (!traits.is_final) {
      flaw = traits.owner == winner_ ? add_own_move(index, successors) : add_all_moves(index, successors);
    } else if (graph::favoured_by(traits.priority) != winner_) {
      flaw = at(index, "the play is lost");
    }
    edges_.end_row();
    return flaw;
  }

  /// `successors` need not be all.
  template <class Keys>
  ListFlaw add_own_move(graph::Vertex index, const Keys& successors) {
    const graph::Vertex move = list_.moves[index];
    if (move == graph::no_vertex) return at(index, "the winner has no move");
    edges_.add(move);
    const graph::Key wanted = list_.states[move];
    for (std::size_t i = 0, count = successors.size(); i < count; ++i) {
      const graph::Key key = successors[i];
      if (key.size() == wanted.size() && std::ranges::mismatch(key, wanted).in1 == key.end())
        return std::nullopt;
    }
    if (!steps_) steps_.emplace(game_, budget_);
    const bool is_legal = steps_->find(decode(list_.states[index]), only(game_, decode(wanted))).has_value();
    return is_legal ? ListFlaw() : at(index, "the winner's move is not legal");
  }

  template <class Keys>
  ListFlaw add_all_moves(graph::Vertex index, const Keys& successors) {
    for (std::size_t i = 0, count = successors.size(); i < count; ++i) {
      const auto target = list_.states.find(successors[i]);
      if (!target) {
        return at(index, fmt::format("the loser can move to '{}', which is not listed",
                                     space_->name(successors[i])));
      }
      edges_.add(*target);
    }
    return std::nullopt;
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
  graph::Priorities priorities_;
};

}  // namespace

std::optional<std::string> find_flaw_in_list(const Game& game, Player winner, const StateList& list,
                                             Budget& budget) {
  return ListChecker(game, winner, list, budget).run();
}

}  // namespace haven::model
