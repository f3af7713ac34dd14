// The engine `explicit`, and validation: the states near the initial ones, as a graph. Player 1 owns the
// states, player 0 the pairs of a state and an input, and one more vertex stands for the error.
#include <random>

#include "circuit/cnf.hpp"
#include "circuit/engines/engines.hpp"
#include "circuit/engines/sat_controller.hpp"
#include "circuit/notation.hpp"
#include "graph/engines/bounds.hpp"

namespace haven::circuit {
namespace {

using graph::Key;
using graph::Listing;

/// A key's first word is 1 if player 1 has given an input. The bits of the latches and of that input follow.
/// The error vertex has the empty key.
std::vector<std::uint32_t> key_of(const Bits& bits, bool has_input) {
  std::vector<std::uint32_t> key(1 + ((bits.size() + 31) / 32), 0);
  key[0] = has_input ? 1 : 0;
  for (std::size_t index = 0; index < bits.size(); ++index) {
    key[1 + (index / 32)] |= (bits[index] ? 1U : 0U) << (index % 32);
  }
  return key;
}

Bits bits_of(Key key, std::size_t first, std::size_t count) {
  Bits bits(count);
  for (std::size_t index = first; index < first + count; ++index) {
    bits[index - first] = ((key[1 + (index / 32)] >> (index % 32)) & 1U) != 0;
  }
  return bits;
}

bool is_state(Key key) { return !key.empty() && key[0] == 0; }

class CircuitSpace final : public graph::Space {
 public:
  CircuitSpace(const Game& game, Budget& budget)
      : game_(game), budget_(budget), simulator_(game.aig, joined(game.next, {game.error})) {
    for (const std::size_t index : influences(game, joined(game.next, {game.error}))) {
      if (index >= game.latches()) (index < game.first_control() ? inputs_ : controls_).push_back(index);
    }
  }

  void list_initial(Listing& listing) override {
    Cnf starts(game_.aig, budget_);
    starts.require(game_.initial);
    const auto resets = reset_values(game_);
    const auto free = static_cast<std::size_t>(std::ranges::count(resets, std::optional<bool>()));
    const std::size_t most = can_list(free, listing) ? listing.limit() : listing.sample_size();
    while (starts.can_hold({})) {
      if (listing.size() == most) return listing.mark_partial();
      const Bits state = starts.values(0, game_.latches());
      listing.add(key_of(state, false));
      starts.require_any(negated(cube_of(state)));
    }
  }

  void list_successors(Key vertex, Listing& listing) override {
    Bits leaves = bits_of(vertex, 0, is_state(vertex) ? game_.latches() : game_.first_control());
    const bool is_input_next = is_state(vertex);
    const std::vector<std::size_t>& open = is_input_next ? inputs_ : controls_;
    const bool lists_all = can_list(open.size(), listing);
    const std::size_t choices = lists_all ? std::size_t{1} << open.size() : listing.sample_size();
    if (!lists_all) listing.mark_partial();
    const auto value = [&](std::size_t choice, std::size_t bit) {
      return ((lists_all ? choice >> bit : random_()) & 1U) != 0;
    };
    if (!is_input_next) return list_steps(leaves, choices, value, listing);
    leaves.resize(game_.first_control());
    for (std::size_t choice = 0; choice < choices; ++choice) {
      for (std::size_t bit = 0; bit < open.size(); ++bit) leaves[open[bit]] = value(choice, bit);
      budget_.poll(leaves.size());
      listing.add(key_of(leaves, true));
    }
  }

  Traits traits(Key vertex) override {
    return {is_state(vertex) ? 1 : 0, vertex.empty() ? 1U : 0U, vertex.empty()};
  }

  std::string name(Key vertex) override {
    if (vertex.empty()) return "error";
    std::string state = bits_text(game_, bits_of(vertex, 0, game_.latches()), 0);
    if (is_state(vertex)) return state;
    return state + " after " +
           bits_text(game_, bits_of(vertex, game_.latches(), game_.inputs), game_.latches());
  }

 private:
  static bool can_list(std::size_t bits, const Listing& listing) {
    constexpr std::size_t max_bits = 16;
    return bits <= max_bits && (std::size_t{1} << bits) <= listing.limit();
  }

  template <class Value>
  void list_steps(const Bits& leaves, std::size_t choices, Value value, Listing& listing) {
    constexpr std::size_t width = std::numeric_limits<Simulator::Runs>::digits;
    constexpr std::size_t gates_per_unit_of_effort = 32;
    simulator_.set_all(0, leaves);
    SequenceNumbering<std::uint32_t> seen;
    for (std::size_t first = 0; first < choices; first += width) {
      const std::size_t runs = std::min(width, choices - first);
      for (std::size_t bit = 0; bit < controls_.size(); ++bit) {
        Simulator::Runs values = 0;
        for (std::size_t run = 0; run < runs; ++run) {
          values |= Simulator::Runs{value(first + run, bit)} << run;
        }
        simulator_.set(controls_[bit], values);
      }
      simulator_.run();
      const std::size_t work = simulator_.gates() + (runs * game_.latches());
      budget_.poll(work);
      listing.charge(work / gates_per_unit_of_effort);
      for (std::size_t run = 0; run < runs; ++run) {
        const auto key = simulator_.holds(game_.error, run)
                             ? std::vector<std::uint32_t>()
                             : key_of(simulator_.values(game_.next, run), false);
        if (seen.insert(key).is_new) listing.add(key);
      }
    }
  }

  const Game& game_;
  Budget& budget_;
  Simulator simulator_;
  /// The inputs and controls that some latch or the error reads. The others need not be enumerated.
  std::vector<std::size_t> inputs_;
  std::vector<std::size_t> controls_;
  std::mt19937 random_{1};  // Fixed, as runs must repeat.
};

}  // namespace

std::unique_ptr<graph::Space> make_space(const Game& game, Budget& budget) {
  return std::make_unique<CircuitSpace>(game, budget);
}

Certificate solve_explicitly(const Game& game, Evidence evidence, Budget& budget, Statistics& stats) {
  constexpr std::size_t default_vertices = 10'000'000;
  CircuitSpace space(game, budget);
  const graph::FiniteProof proof =
      decide_by_exploring(space, budget.vertices().value_or(default_vertices), budget, stats);
  Certificate certificate = {proof.winner, Aig(game.aig.leaves()), never, Controls(game.controls())};
  for (const graph::Vertex vertex : proof.support()) {
    const Key key = proof.explorer.key(vertex);
    if (!is_state(key)) continue;
    budget.poll(game.latches());
    const Signal state = certificate.logic.all_of(cube_of(bits_of(key, 0, game.latches())));
    if (proof.winner == 0) {
      certificate.winning_set = certificate.logic.either(certificate.winning_set, state);
    } else {
      const Key move = proof.explorer.key(proof.solution.moves[vertex]);
      certificate.layers.push_back({state, constants(bits_of(move, game.latches(), game.inputs))});
    }
  }
  if (evidence == Evidence::controller) add_controller(game, certificate, budget);
  return certificate;
}

// A layer may hold exempt states that are not lost, so a proof by layers makes a claim about its initial
// states only.
Validation validate(const Game& game, const Certificate& certificate, std::size_t max_vertices,
                    Budget& budget) {
  Aig logic = certificate.logic;
  Signal claimed = certificate.winning_set;
  if (certificate.winner == 1) {
    claimed = never;
    for (const Layer& layer : certificate.layers) claimed = logic.either(claimed, layer.states);
    claimed = logic.both(claimed, Copier(game.aig, logic)(game.initial));
  }
  Simulator simulator(logic, {&claimed, 1});
  const auto claim = [&](Key key) -> std::optional<graph::Player> {
    if (!is_state(key)) return std::nullopt;
    budget.poll(simulator.gates());
    simulator.set_all(0, bits_of(key, 0, game.latches()));
    simulator.run();
    return simulator.holds(claimed) ? std::optional(certificate.winner) : std::nullopt;
  };
  CircuitSpace space(game, budget);
  return graph::validate(space, certificate.winner, claim, max_vertices, budget);
}

}  // namespace haven::circuit
