#include "graph/strategy/play.hpp"

#include <fmt/core.h>

#include "base/text.hpp"

namespace haven::graph {
namespace {

/// What a player types is trimmed, so a name that would not survive that is written in quotes.
std::string as_typed(const std::string& name) {
  return name.empty() || trimmed(name) != name ? '"' + name + '"' : name;
}

std::optional<Vertex> find_typed(const Game& game, std::string_view text) {
  const bool is_quoted = text.size() >= 2 && text.starts_with('"') && text.ends_with('"');
  const auto vertex = game.names.find(text);
  return vertex || !is_quoted ? vertex : game.names.find(text.substr(1, text.size() - 2));
}

/// A move is the name of a successor.
class GraphPlayState final : public CopyablePlayState<GraphPlayState> {
 public:
  GraphPlayState(const Game& game, const Certificate& certificate, Vertex start)
      : game_(&game), certificate_(&certificate) {
    winner_ = certificate.solution.winner(start);
    enter(start);
  }

  [[nodiscard]] std::string position() const override { return printable(as_typed(game_->names[vertex_])); }
  [[nodiscard]] std::optional<std::string> restart() const override { return std::nullopt; }
  [[nodiscard]] Player turn() const override { return game_->arena.owner(vertex_); }

  [[nodiscard]] std::optional<Ending> ending() const override {
    if (is_unsafe(*game_, vertex_)) return at_target(1);
    const Objective& objective = objective_of(*game_);
    if (const auto* reach = std::get_if<Reach>(&objective); reach != nullptr && reach->targets[vertex_]) {
      return at_target(reach->player);
    }
    const auto* each = std::get_if<ReachEach>(&objective);
    if (each != nullptr && visited_ + 1 == 1U << each->sets) return Ending{0, "every set has been visited"};
    return std::nullopt;
  }

  [[nodiscard]] LegalMoves moves() const override {
    LegalMoves moves;
    std::set<Vertex> seen;
    for (const Vertex target : game_->arena.successors(vertex_)) {
      if (seen.insert(target).second) moves.listed.push_back(as_typed(game_->names[target]));
    }
    return moves;
  }

  [[nodiscard]] std::optional<Player> known_winner() const override { return winner_; }

  [[nodiscard]] std::string winning_move() const override {
    return as_typed(game_->names[strategy().value_or(game_->arena.successors(vertex_)[0])]);
  }

  std::string play(std::string_view move) override {
    const auto target = find_typed(*game_, move);
    if (!target || std::ranges::count(game_->arena.successors(vertex_), *target) == 0) {
      throw InputError(fmt::format("there is no edge from {} to {}", quote(position()), quote(move)));
    }
    if (winner_ == turn() && strategy() != target) {
      winner_.reset();  // A strategy with memory covers only the plays that follow it.
    }
    enter(*target);
    return position();
  }

 private:
  [[nodiscard]] std::optional<Vertex> strategy() const {
    if (is_positional(objective_of(*game_))) {
      return graph::winning_move(*game_, certificate_->solution, vertex_);
    }
    return certificate_->with_memory.moves.find(memory_, vertex_);
  }

  void enter(Vertex vertex) {
    vertex_ = vertex;
    memory_ = certificate_->with_memory.updates.find(memory_, vertex).value_or(0);
    const Objective& objective = objective_of(*game_);
    if (is_positional(objective)) winner_ = certificate_->solution.winner(vertex);
    if (const auto* each = std::get_if<ReachEach>(&objective)) visited_ |= each->colours[vertex];
  }

  const Game* game_;
  const Certificate* certificate_;
  Vertex vertex_ = 0;
  std::uint32_t memory_ = 0;
  std::uint32_t visited_ = 0;
  std::optional<Player> winner_;
};

}  // namespace

Game starting_at(const Game& game, std::string_view position, Budget& /*budget*/) {
  const auto vertex = find_typed(game, position);
  if (!vertex) throw InputError(fmt::format("{} is not a vertex", quote(position)));
  Game result = game;
  result.initial = {*vertex};
  return result;
}

std::unique_ptr<PlayState> start_play(const Game& game, const Certificate& certificate, Budget& /*budget*/) {
  const auto is_won = [&](Vertex vertex) {
    return certificate.solution.winner(vertex) == certificate.winner;
  };
  return std::make_unique<GraphPlayState>(game, certificate, *std::ranges::find_if(game.initial, is_won));
}

}  // namespace haven::graph
