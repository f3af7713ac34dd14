#include "circuit/strategy/play.hpp"

#include <fmt/core.h>

#include "circuit/notation.hpp"
#include "circuit/strategy/strategy.hpp"

namespace haven::circuit {
namespace {

using graph::Player;

/// A move gives the values of the mover's inputs.
class CircuitPlayState final : public graph::CopyablePlayState<CircuitPlayState> {
 public:
  CircuitPlayState(const Game& game, const Certificate& certificate, Budget& budget)
      : game_(&game),
        winner_(certificate.winner),
        strategy_(std::make_shared<Strategy>(game, certificate, budget)),
        state_(strategy_->start()) {}

  [[nodiscard]] std::string position() const override {
    return "latches " + bits_text(*game_, state_, 0) +
           (input_ ? ", inputs " + bits_text(*game_, *input_, game_->latches()) : "");
  }
  [[nodiscard]] std::optional<std::string> restart() const override {
    return input_ ? std::nullopt : std::optional(exact_text(*game_, state_, 0));
  }
  [[nodiscard]] Player turn() const override { return input_ ? 0 : 1; }
  [[nodiscard]] std::optional<graph::Ending> ending() const override {
    return has_error_ ? std::optional(graph::Ending{1, "that raised the error"}) : std::nullopt;
  }

  [[nodiscard]] graph::LegalMoves moves() const override {
    constexpr std::size_t max_listed_bits = 3;
    graph::LegalMoves moves;
    for (std::size_t choice = 0; choice < (count() <= max_listed_bits ? 1U << count() : 1); ++choice) {
      Bits bits(count(), false);
      for (std::size_t bit = 0; bit < std::min(count(), max_listed_bits); ++bit) {
        bits[bit] = ((choice >> bit) & 1U) != 0;
      }
      moves.listed.push_back(text(bits));
    }
    if (count() > max_listed_bits) {
      moves.patterns.push_back(fmt::format("any of {}, or {} binary digits",
                                           bits_text(*game_, Bits(count(), true), first()), count()));
    }
    return moves;
  }

  [[nodiscard]] std::optional<Player> known_winner() const override {
    return is_covered_ ? std::optional(winner_) : std::nullopt;
  }

  [[nodiscard]] std::string winning_move() const override {
    return text((input_ ? strategy_->reply_to(state_, *input_) : strategy_->input_at(state_))
                    .value_or(Bits(count(), false)));
  }

  std::string play(std::string_view move) override {
    const Bits bits = read_bits(*game_, move, first(), count());
    std::string written = text(bits);
    if (!input_) {
      // Layers cover only the plays in which player 1 follows them.
      if (winner_ == 1) is_covered_ = is_covered_ && strategy_->input_at(state_) == bits;
      input_ = bits;
      return written;
    }
    const Strategy::Outcome step = strategy_->step(state_, *input_, bits);
    state_ = step.next;
    has_error_ = step.raises_error;
    input_.reset();
    if (winner_ == 0) is_covered_ = !has_error_ && strategy_->is_in_set(state_);
    return written;
  }

 private:
  /// The first of the leaves that the player to move sets, and their number.
  [[nodiscard]] std::size_t first() const { return input_ ? game_->first_control() : game_->latches(); }
  [[nodiscard]] std::size_t count() const { return input_ ? game_->controls() : game_->inputs; }
  [[nodiscard]] std::string text(const Bits& bits) const { return exact_text(*game_, bits, first()); }

  const Game* game_;
  Player winner_;
  std::shared_ptr<Strategy> strategy_;
  Bits state_;
  std::optional<Bits> input_;
  bool has_error_ = false;
  bool is_covered_ = true;
};

}  // namespace

Game starting_at(const Game& game, std::string_view position, Budget& /*budget*/) {
  Game result = game;
  result.initial = result.aig.all_of(cube_of(read_bits(game, position, 0, game.latches())));
  return result;
}

std::unique_ptr<graph::PlayState> start_play(const Game& game, const Certificate& certificate,
                                             Budget& budget) {
  return std::make_unique<CircuitPlayState>(game, certificate, budget);
}

}  // namespace haven::circuit
