#include "model/strategy/list_guide.hpp"

#include <limits>
#include <unordered_map>

#include "model/codec.hpp"
#include "model/state_space.hpp"

namespace haven::model {
namespace {

/// The longest play from each listed state, while the winner keeps to the list.
class LongestPlays {
 public:
  static constexpr std::size_t endless = std::numeric_limits<std::size_t>::max() - 1;

  LongestPlays(const Game& game, const StateList& list, Budget& budget)
      : list_(list), budget_(budget), space_(make_space(game, budget)) {}

  /// Once it has looked at very many moves, it gives lower bounds.
  std::size_t from(graph::Vertex root) {
    if (!lengths_.contains(root)) enter(root);
    while (!path_.empty()) {
      Visit& visit = path_.back();
      if (visit.waiting.empty() || visit.length == endless) {
        lengths_[visit.vertex] = visit.length;
        path_.pop_back();
      } else if (const auto known = lengths_.find(visit.waiting.back()); known != lengths_.end()) {
        visit.length = std::max(visit.length, std::min(known->second + 1, endless));
        visit.waiting.pop_back();
      } else {
        enter(visit.waiting.back());
      }
    }
    return lengths_[root];
  }

 private:
  struct Visit {
    graph::Vertex vertex;
    graph::Vertices waiting = {};
    std::size_t length = 0;
  };

  void enter(graph::Vertex vertex) {
    constexpr std::size_t most_moves = 200'000;
    budget_.poll(64);
    lengths_[vertex] = endless;  // To meet it again on the path is to close a loop.
    graph::Vertices& successors = path_.emplace_back(Visit{vertex}).waiting;
    if (moves_ > most_moves || space_->traits(list_.states[vertex]).is_final) return;
    if (list_.moves[vertex] != graph::no_vertex) {
      successors.push_back(list_.moves[vertex]);
    } else {
      graph::Listing listing(list_.states.size(), list_.states.size());
      space_->list_successors(list_.states[vertex], listing);
      for (std::size_t index = 0; index < listing.size(); ++index) {
        if (const auto next = list_.states.find(listing[index])) successors.push_back(*next);
      }
      moves_ += listing.effort();
    }
    moves_ += successors.size();
  }

  const StateList& list_;
  Budget& budget_;
  std::unique_ptr<graph::Space> space_;
  std::unordered_map<graph::Vertex, std::size_t> lengths_;
  std::vector<Visit> path_;
  std::size_t moves_ = 0;
};

}  // namespace

Guide guide_of(const Game& game, Player winner, const StateList& list, Budget& budget) {
  const std::shared_ptr<const Codec> codec = make_codec(game);
  const auto index_of = [codec, &list](const Values& state) {
    const auto key = codec->encode(state);
    return key ? list.states.find(*key) : std::nullopt;
  };
  const auto answer = [codec, index_of, &list](const Values& state) -> std::optional<Values> {
    const auto index = index_of(state);
    if (!index || list.moves[*index] == graph::no_vertex) return std::nullopt;
    return codec->decode(list.states[list.moves[*index]]);
  };
  const auto depths = [index_of, longest = std::make_shared<LongestPlays>(game, list, budget)](
                          const std::vector<Values>& states) {
    std::vector<std::size_t> lengths;
    for (const Values& state : states) {
      const auto index = index_of(state);
      lengths.push_back(index ? longest->from(*index) : 0);
    }
    return lengths;
  };
  return {winner, codec->decode(list.states[0]), answer, depths};
}

}  // namespace haven::model
