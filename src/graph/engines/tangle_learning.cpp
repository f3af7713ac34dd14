#include "graph/engines/tangle_learning.hpp"

#include <cassert>
#include <utility>

namespace haven::graph {
namespace {

constexpr std::uint32_t no_link = no_vertex;

}  // namespace

TangleLearning::TangleLearning(const ParitySubgame& game, Solution solution)
    : game_(game),
      solution_(std::move(solution)),
      unsolved_(game.by_priority.begin(), game.by_priority.end()),
      status_(game.arena.size(), Status::solved),
      open_count_(unsolved_.size()),
      first_link_(game.arena.size(), no_link),
      components_(game.arena.size(), game.budget),
      in_component_(game.arena.size(), false) {
  for (const Vertex vertex : unsolved_) status_[vertex] = Status::open;
}

bool TangleLearning::step() {
  game_.by_priority = unsolved_;
  if (open_count_ > 0) {
    compute_region();
  } else {
    end_pass();
  }
  return unsolved_.empty();
}

void TangleLearning::compute_region() {
  Attractor& attractor = game_.attractor;
  const Player player = game_.start_at_top(cursor_, [&](Vertex vertex) { return is_open(vertex); });
  std::vector<Vertex> top(attractor.members().begin(), attractor.members().end());
  grow_with_tangles(player);
  // Every cycle that is not in a known tangle passes the top, so the search for tangles starts there.
  std::erase_if(top, [&](Vertex vertex) { return !can_stay_in_region(vertex, player); });
  components_.find(
      top, [&](Vertex vertex) { return plays_from(vertex, player); },
      [&](Vertex vertex) {
        attractor.charge(1);
        return attractor.contains(vertex);
      },
      [&](std::span<const Vertex> component) { learn(component, player); });
  for (const Vertex vertex : attractor.members()) status_[vertex] = Status::in_region;
  assert(attractor.members().size() <= open_count_);
  open_count_ -= attractor.members().size();
}

bool TangleLearning::can_stay_in_region(Vertex top, Player player) {
  const auto successors = game_.arena.successors(top);
  const auto in_region = [&](Vertex target) { return game_.attractor.contains(target); };
  if (game_.arena.owner(top) != player) {
    return std::ranges::all_of(successors,
                               [&](Vertex target) { return in_region(target) || !is_open(target); });
  }
  const auto found = std::ranges::find_if(successors, in_region);
  solution_.moves[top] = found == successors.end() ? no_vertex : *found;
  return found != successors.end();
}

std::span<const Vertex> TangleLearning::plays_from(Vertex vertex, Player player) const {
  if (game_.arena.owner(vertex) != player) return game_.arena.successors(vertex);
  return {&solution_.moves[vertex], solution_.moves[vertex] == no_vertex ? 0U : 1U};
}

// A component is kept as a tangle only if all its escapes lie in higher regions.
void TangleLearning::learn(std::span<const Vertex> component, Player player) {
  Tangle tangle = {player, {}, {}};
  for (const Vertex vertex : component) in_component_[vertex] = true;
  for (const Vertex vertex : component) {
    for (const Vertex target : plays_from(vertex, player)) {
      if (!in_component_[target] && status_[target] != Status::solved) tangle.escapes.push_back(target);
    }
  }
  for (const Vertex vertex : component) in_component_[vertex] = false;
  if (std::ranges::any_of(tangle.escapes, [&](Vertex escape) { return is_open(escape); })) return;

  for (const Vertex vertex : component) tangle.members.emplace_back(vertex, solution_.moves[vertex]);
  std::ranges::sort(tangle.escapes);
  tangle.escapes.erase(std::ranges::unique(tangle.escapes).begin(), tangle.escapes.end());
  for (const Vertex escape : tangle.escapes) {
    links_.push_back({static_cast<std::uint32_t>(tangles_.size()), first_link_[escape]});
    first_link_[escape] = static_cast<std::uint32_t>(links_.size() - 1);
  }
  (tangle.escapes.empty() ? dominions_ : tangles_).push_back(std::move(tangle));
}

void TangleLearning::grow_with_tangles(Player player) {
  ++runs_;
  const auto visit = [&](Vertex vertex) {
    for (std::uint32_t link = first_link_[vertex]; link != no_link; link = links_[link].next) {
      game_.attractor.charge(1);
      if (Tangle& tangle = tangles_[links_[link].tangle]; tangle.player == player) attract_if_ready(tangle);
    }
  };
  game_.attractor.grow([&](Vertex vertex) { return is_open(vertex); }, solution_.moves, Attractor::all_layers,
                       visit);
}

void TangleLearning::attract_if_ready(Tangle& tangle) {
  if (std::exchange(tangle.run, runs_) != runs_) {
    tangle.escapes_left = static_cast<std::size_t>(
        std::ranges::count_if(tangle.escapes, [&](Vertex escape) { return is_open(escape); }));
  }
  if (--tangle.escapes_left > 0) return;
  game_.attractor.charge(tangle.members.size());
  if (!std::ranges::all_of(tangle.members, [&](const auto& member) { return is_open(member.first); })) return;
  for (const auto& [vertex, move] : tangle.members) {
    if (!game_.attractor.contains(vertex)) solution_.moves[vertex] = move;
    game_.attractor.add(vertex);
  }
}

void TangleLearning::end_pass() {
  game_.attractor.charge(unsolved_.size());
  for (const Vertex vertex : unsolved_) status_[vertex] = Status::open;
  for (const Player player : {0, 1}) {
    game_.attractor.start(player);
    for (const Tangle& dominion : dominions_) {
      if (dominion.player != player) continue;
      for (const auto& member : dominion.members) game_.attractor.add(member.first);
    }
    grow_with_tangles(player);
    for (const Vertex vertex : game_.attractor.members()) {
      status_[vertex] = Status::solved;
      solution_.won_by_1[vertex] = player == 1;
    }
  }
  dominions_.clear();
  std::erase_if(unsolved_, [&](Vertex vertex) { return !is_open(vertex); });
  open_count_ = unsolved_.size();
  cursor_ = 0;
}

}  // namespace haven::graph
