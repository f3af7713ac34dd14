// The checker for graphs. A strategy wins a region if its moves are edges, if no play that follows it leaves
// the region or ends in a loss, and if no cycle of such plays is lost. That takes only a search for strongly
// connected components, so the checker shares neither attractors nor appearance records with the engines.
#include "graph/proof/checker.hpp"

#include <fmt/core.h>

#include <array>
#include <numeric>

#include "base/text.hpp"
#include "graph/proof/cycles.hpp"

namespace haven::graph {
namespace {

using Flaw = std::optional<std::string>;

class Checker {
 public:
  Checker(const Game& game, const Certificate& certificate, Budget& budget)
      : game_(game),
        arena_(game.arena),
        certificate_(certificate),
        solution_(certificate.solution),
        budget_(budget) {}

 protected:
  [[nodiscard]] std::string flaw(std::string_view pattern, Player player, Vertex vertex) const {
    return fmt::format(fmt::runtime(pattern), player, quote(game_.names[vertex]));
  }

  [[nodiscard]] Flaw flaw_of_move(Player player, Vertex vertex, Vertex move) const {
    if (move == no_vertex) return flaw("player {} has no move at {}", player, vertex);
    if (std::ranges::count(arena_.successors(vertex), move) > 0) return std::nullopt;
    return flaw("the move of player {} at {} is not an edge", player, vertex);
  }

  static constexpr std::string_view lost_at = "a play that follows the strategy of player {} is lost at {}";
  static constexpr std::string_view lost_cycle =
      "a play that follows the strategy of player {} can be lost on a cycle through {}";

  const Game& game_;
  const Arena& arena_;
  const Certificate& certificate_;
  const Solution& solution_;
  Budget& budget_;
};

class PositionalChecker : Checker {
 public:
  using Checker::Checker;

  Flaw run() {
    ranks_.assign(arena_.size(), no_vertex);
    for (Vertex rank = 0; rank < solution_.order.size(); ++rank) ranks_[solution_.order[rank]] = rank;
    std::array<std::vector<Vertex>, 2> unranked;
    for (Vertex vertex = 0; vertex < arena_.size(); ++vertex) {
      if (!certificate_.gives(vertex, solution_.winner(vertex))) continue;
      if (Flaw found = flaw_at(vertex)) return found;
      if (ranks_[vertex] == no_vertex) unranked.at(solution_.won_by_1[vertex] ? 1 : 0).push_back(vertex);
    }
    const Plays plays = {arena_.size(), [&](Vertex vertex) { return plays_from(vertex); }};
    for (const Player player : {0, 1}) {
      const auto vertex = find_losing_cycle(
          plays, std::move(unranked.at(static_cast<std::size_t>(player))), player,
          [&](Vertex at) { return priority(at); }, budget_);
      if (vertex) return flaw(lost_cycle, player, *vertex);
    }
    return std::nullopt;
  }

 private:
  [[nodiscard]] bool is_target(Vertex vertex) const { return reach_ != nullptr && reach_->targets[vertex]; }

  [[nodiscard]] std::uint32_t priority(Vertex vertex) const {
    return reach_ != nullptr ? static_cast<std::uint32_t>(opponent(reach_->player))
                             : parity_->priorities[vertex];
  }

  [[nodiscard]] std::span<const Vertex> plays_from(Vertex vertex) const {
    if (is_target(vertex)) return {};
    if (arena_.owner(vertex) == solution_.winner(vertex)) return {&solution_.moves[vertex], 1};
    return arena_.successors(vertex);
  }

  // A vertex's rank is its place in the solution's `order`. If all plays from a ranked vertex go to lower
  // ranks, it lies on no cycle but its own loop, and the search for cycles can skip it.
  Flaw flaw_at(Vertex vertex) {
    const Player winner = solution_.winner(vertex);
    if (is_target(vertex)) return winner == reach_->player ? Flaw() : flaw(lost_at, winner, vertex);
    if (arena_.owner(vertex) == winner) {
      if (Flaw found = flaw_of_move(winner, vertex, solution_.moves[vertex])) return found;
    }
    const bool is_ranked = ranks_[vertex] != no_vertex;
    for (const Vertex target : plays_from(vertex)) {
      budget_.poll();
      if (!certificate_.gives(target, winner)) {
        return flaw("a play can leave the region of player {} from {}", winner, vertex);
      }
      if (is_ranked &&
          (target == vertex ? favoured_by(priority(vertex)) != winner : ranks_[target] >= ranks_[vertex])) {
        return flaw("the strategy of player {} makes no progress at {}", winner, vertex);
      }
    }
    return std::nullopt;
  }

  const Reach* reach_ = std::get_if<Reach>(&objective_of(game_));
  const Parity* parity_ = std::get_if<Parity>(&objective_of(game_));
  Vertices ranks_;
};

/// Unfolds one player's plays. A node is a vertex, her memory, and what the objective needs to know of the
/// past: the sets visited, or the automaton's state.
class MemoryChecker : Checker {
 public:
  using Checker::Checker;

  Flaw run(Player player) {
    for (Vertex vertex = 0; vertex < arena_.size(); ++vertex) {
      if (certificate_.gives(vertex, player) && !enter(vertex, 0, 0)) return flaw(no_update, player, vertex);
    }
    for (Vertex node = 0; node < nodes_.size(); ++node) {
      if (Flaw found = expand(node, player)) return found;
      edges_.end_row();
    }
    const auto node = losing_node(player);
    return node ? Flaw(flaw(lost_cycle, player, nodes_[*node][0])) : Flaw();
  }

 private:
  static constexpr std::string_view no_update = "the memory of player {} has no update for a visit to {}";

  std::optional<Vertex> enter(Vertex vertex, std::uint32_t memory, std::uint32_t past) {
    budget_.poll();
    const auto updated = certificate_.with_memory.updates.find(memory, vertex);
    if (!updated) return std::nullopt;
    if (each_ != nullptr) past |= each_->colours[vertex];
    if (automaton_ != nullptr) past = automaton_->next(past, vertex);
    return nodes_.insert(std::array{vertex, *updated, past}).number;
  }

  Flaw expand(Vertex node, Player player) {
    const Vertex vertex = nodes_[node][0];
    const std::uint32_t memory = nodes_[node][1];
    const std::uint32_t past = nodes_[node][2];
    if (each_ != nullptr && past + 1 == 1U << each_->sets) {
      return player == 0 ? Flaw() : flaw(lost_at, player, vertex);
    }
    std::span<const Vertex> targets = arena_.successors(vertex);
    const Vertex move = certificate_.with_memory.moves.find(memory, vertex).value_or(no_vertex);
    if (arena_.owner(vertex) == player) {
      if (Flaw found = flaw_of_move(player, vertex, move)) return found;
      targets = {&move, 1};
    }
    for (const Vertex target : targets) {
      const auto next = enter(target, memory, past);
      if (!next) return flaw(no_update, player, target);
      edges_.add(*next);
    }
    return std::nullopt;
  }

  std::optional<Vertex> losing_node(Player player) {
    std::vector<Vertex> all(nodes_.size());
    std::iota(all.begin(), all.end(), 0);
    const Plays plays = {nodes_.size(), [&](Vertex node) { return edges_[node]; }};
    if (const auto* muller = std::get_if<Muller>(&objective_of(game_))) {
      return find_losing_colours(
          plays, std::move(all), [&](Vertex node) { return muller->colours[nodes_[node][0]]; },
          [&](std::uint32_t seen) { return muller->accepted.contains(seen) == (player == 1); }, budget_);
    }
    const auto priority = [&](Vertex node) {
      return automaton_ != nullptr ? automaton_->states[nodes_[node][2]].priority : 1;
    };
    return find_losing_cycle(plays, std::move(all), player, priority, budget_);
  }

  const ReachEach* each_ = std::get_if<ReachEach>(&objective_of(game_));
  const ParityAutomaton* automaton_ = std::get_if<ParityAutomaton>(&objective_of(game_));
  SequenceNumbering<std::uint32_t> nodes_;
  Rows edges_;
};

}  // namespace

std::optional<std::string> find_flaw(const Game& game, const Certificate& certificate, Budget& budget) {
  const auto is_won = [&](Vertex vertex) { return certificate.gives(vertex, certificate.winner); };
  const auto missing = std::ranges::find_if_not(game.initial, is_won);
  if (certificate.winner == 0 && missing != game.initial.end()) {
    return fmt::format("the initial vertex {} is not in the region of player 0", quote(game.names[*missing]));
  }
  if (certificate.winner == 1 && std::ranges::none_of(game.initial, is_won)) {
    return "no initial vertex is in the region of player 1";
  }
  if (is_positional(objective_of(game))) return PositionalChecker(game, certificate, budget).run();
  const Flaw flaw = MemoryChecker(game, certificate, budget).run(0);
  return flaw ? flaw : MemoryChecker(game, certificate, budget).run(1);
}

}  // namespace haven::graph
