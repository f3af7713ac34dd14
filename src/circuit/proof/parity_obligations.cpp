#include "circuit/proof/parity_obligations.hpp"

#include <fmt/core.h>

namespace haven::circuit {
namespace {

/// Both numbers have the same width, and their lowest bits first.
Signal is_at_least(Aig& logic, const Signals& left, const Signals& right) {
  Signal result = always;
  for (std::size_t bit = 0; bit < left.size(); ++bit) {
    result = logic.choose(logic.differ(left[bit], right[bit]), left[bit], result);
  }
  return result;
}

class ParityObligations {
 public:
  ParityObligations(const ParityGame& game, const ParityCertificate& certificate, const Legend& legend)
      : game_(game), certificate_(certificate), legend_(legend), sets_(game.latches) {
    Signals nodes = {never, always};
    for (const auto& [latch, low, high] : std::span(certificate.layers.nodes).subspan(2)) {
      nodes.push_back(sets_.choose(leaf(latch), nodes[high], nodes[low]));
    }
    for (const std::uint32_t root : certificate.layers.roots) layers_.push_back(nodes[root]);
  }

  void list(const ObligationSink& sink) const {
    sink(initial_states());
    for (std::size_t index = 1; index < layers_.size(); ++index) {
      sink(has_priorities(index));
      sink(forces_target(index, 1 - certificate_.winner));
      sink(forces_target(index, certificate_.winner));
      if (certificate_.targets[index] >= index) sink(closes_loops(index));
    }
  }

 private:
  Signal layer(Dimacs& file, Copier& copy, std::size_t index, std::string_view which) const {
    return file.named(fmt::format("{} is in layer {}", which, index), copy(layers_[index]));
  }

  /// That the state with these latches is new in one of the layers from `first` to `last`.
  Signal is_new(Dimacs& file, std::size_t first, std::size_t last, const Signals& latches = {},
                std::string_view which = "the state") const {
    file.begin_block(fmt::format("the certificate's layers, for {}", which));
    Copier copy(sets_, file.logic(), latches);
    Signal earlier = layer(file, copy, first - 1, which);
    Signals fresh;
    for (std::size_t index = first; index <= last; ++index) {
      const Signal states = layer(file, copy, index, which);
      fresh.push_back(file.logic().both(states, !std::exchange(earlier, states)));
    }
    return file.logic().any_of(fresh);
  }

  [[nodiscard]] Obligation initial_states() const {
    const auto last_layer = [&](Dimacs& file) {
      file.begin_block("the certificate's last layer");
      Copier copy(sets_, file.logic());
      return layer(file, copy, layers_.size() - 1, "the state");
    };
    if (certificate_.winner == 1) {
      return some_initial_state(legend_, game_.aig, game_.initial, last_layer,
                                "the last layer holds an initial state");
    }
    Dimacs file(legend_);
    file.begin_block("the game's gates");
    const Signal initial = file.named("the state is initial", Copier(game_.aig, file.logic())(game_.initial));
    return file.finish("initial", "the last layer holds all initial states", {initial, !last_layer(file)});
  }

  [[nodiscard]] Obligation has_priorities(std::size_t index) const {
    Dimacs file(legend_);
    file.begin_block("the game's gates");
    const Signal is_valid = file.named("the state is within the ranges and has a valid priority",
                                       Copier(game_.aig, file.logic())(game_.has_priority));
    return file.finish(
        fmt::format("layer-{}-ranges", index),
        fmt::format("the new states of layer {} are within the ranges and have valid priorities", index),
        {is_new(file, index, index), !is_valid});
  }

  /// At the states where `player` moves.
  [[nodiscard]] Obligation forces_target(std::size_t index, int player) const {
    Dimacs file(legend_);
    Aig& logic = file.logic();
    file.begin_block("the game's gates");
    Copier copy(game_.aig, logic);
    const Signal owns =
        file.named(fmt::format("player {} moves", player), copy(game_.player1_moves).negated_if(player == 0));
    std::vector<ParityGame::Move> moves;
    for (const ParityGame::Move& move : game_.moves) {
      if (move.player != player) continue;
      const Signal guard =
          file.named(fmt::format("that player's move {} is legal", moves.size()), copy(move.guard));
      moves.push_back({player, guard, copy(move.next)});
    }
    const Signal fresh = is_new(file, index, index);
    const std::size_t target = certificate_.targets[index];
    file.begin_block("the certificate's layers, for the state after each move");
    Signals arrivals;
    for (const ParityGame::Move& move : moves) {
      Copier after(sets_, logic, move.next);
      arrivals.push_back(layer(file, after, target, fmt::format("the state after move {}", arrivals.size())));
    }
    file.begin_block("the gates of the condition");
    const bool wins = player == certificate_.winner;
    Signal can_move = never;
    for (std::size_t move = 0; move < moves.size(); ++move) {
      can_move = logic.either(can_move, logic.both(moves[move].guard, arrivals[move].negated_if(!wins)));
    }
    const Signals leaves = identity(game_.aig);
    if (wins) file.quantify({leaves.begin() + static_cast<std::ptrdiff_t>(game_.latches), leaves.end()});
    return file.finish(
        fmt::format("layer-{}-player-{}", index, player),
        fmt::format("from each new state of layer {} where player {} moves, {} move leads into layer {}",
                    index, player, wins ? "some" : "every", target),
        {fresh, owns, can_move.negated_if(wins)});
  }

  Signals priority(Dimacs& file, const Signals& latches, std::string_view which) const {
    file.begin_block(fmt::format("the game's gates, for {}", which));
    Signals bits = Copier(game_.aig, file.logic(), latches)(game_.priority);
    for (std::size_t bit = 0; bit < bits.size(); ++bit)
      file.named(fmt::format("bit {} of the priority of {}", bit, which), bits[bit]);
    return bits;
  }

  // The other state may be the same one, so this also says that the layer's own priorities favour the winner.
  [[nodiscard]] Obligation closes_loops(std::size_t index) const {
    Dimacs file(legend_, " of the other state");
    const std::size_t target = certificate_.targets[index];
    const Signals own = priority(file, {}, "the state");
    const Signals other = priority(file, file.other_leaves(), "the other state");
    Signals facts = {is_new(file, index, index),
                     is_new(file, index, target, file.other_leaves(), "the other state"),
                     other[0].negated_if(certificate_.winner == 1)};
    file.begin_block("the gates of the condition");
    facts.push_back(is_at_least(file.logic(), other, own));
    return file.finish(
        fmt::format("layer-{}-loop", index),
        fmt::format("the new states of layer {0} have priorities above all that favour player {1} among "
                    "the new states of layers {0} to {2}",
                    index, 1 - certificate_.winner, target),
        facts);
  }

  const ParityGame& game_;
  const ParityCertificate& certificate_;
  const Legend& legend_;
  Aig sets_;
  Signals layers_;
};

}  // namespace

void list_obligations(const ParityGame& game, const ParityCertificate& certificate, const Legend& legend,
                      const ObligationSink& sink) {
  ParityObligations(game, certificate, legend).list(sink);
}

}  // namespace haven::circuit
