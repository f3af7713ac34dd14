// What the engine `bdd` does only on games that are too large for the random tests.
#include <fmt/core.h>

#include "circuit/engines/bdd_step.hpp"
#include "circuit/engines/engines.hpp"
#include "circuit/proof/checker.hpp"
#include "support/files.hpp"
#include "support/test.hpp"

namespace haven::test {
namespace {

using circuit::Aig;
using circuit::leaf;
using circuit::Signal;
using circuit::Signals;

/// The latches are 0 at first, and have no functions yet.
circuit::Game blank_game(std::size_t latches, std::size_t inputs, std::size_t controls) {
  circuit::Game game = {Aig(latches + inputs + controls), inputs, Signals(latches), circuit::always,
                        circuit::never};
  game.initial = game.aig.all_of(circuit::cube_of(circuit::Bits(latches, false)));
  game.names.resize(game.aig.leaves());
  return game;
}

/// The first `bits` latches count up where `carry` holds. Returns that they are all 1.
Signal add_counter(circuit::Game& game, std::size_t bits, Signal carry) {
  Signal is_full = circuit::always;
  for (std::size_t bit = 0; bit < bits; ++bit) {
    game.next[bit] = game.aig.differ(leaf(bit), carry);
    carry = game.aig.both(carry, leaf(bit));
    is_full = game.aig.both(is_full, leaf(bit));
  }
  return is_full;
}

/// The middle bit of the product of two words of leaves, from `first` on. Its BDD is large in every order.
Signal product_bit(Aig& aig, std::size_t first, std::size_t width) {
  Signals product(width, circuit::never);
  for (std::size_t row = 0; row < width; ++row) {
    Signal carry = circuit::never;
    for (std::size_t bit = row; bit < width; ++bit) {
      const Signal addend = aig.both(leaf(first + row), leaf(first + width + bit - row));
      const Signal differs = aig.differ(product[bit], addend);
      product[bit] = aig.differ(differs, carry);
      carry = aig.choose(differs, carry, addend);
    }
  }
  return product.back();
}

int checked_winner(const circuit::Game& game) {
  Budget budget;
  Statistics stats;
  const circuit::Certificate proof = solve_with_bdds(game, circuit::Evidence::proof, budget, stats);
  REQUIRE(find_flaw(game, proof, budget) == std::nullopt);
  return proof.winner;
}

/// The error is a full counter. If `may_reset`, she can clear it just before its top bit is set.
circuit::Game counter_game(std::size_t bits, bool may_reset) {
  circuit::Game game = blank_game(bits, 1, 1);
  game.error = add_counter(game, bits, leaf(bits));
  const Signal resets = game.aig.all_of(
      Signals{circuit::constant(may_reset), leaf(bits + 1), !leaf(bits - 1), game.next.back()});
  for (Signal& next : game.next) next = game.aig.both(next, !resets);
  return game;
}

}  // namespace

TEST_CASE("substituting large functions one by one gives the same preimage") {
  constexpr std::size_t latches = 12;
  int large_sets = 0;
  for (unsigned seed = 0; seed < 30; ++seed) {
    Random random(seed);
    circuit::Game game = blank_game(latches, 2, 2);
    const auto function = [&](const auto& self, std::size_t leaves, int depth) -> Signal {
      const Signal one = leaf(random.below(leaves)).negated_if(random.percent(50));
      if (depth == 0) return one;
      const Signal then = self(self, leaves, depth - 1);
      return game.aig.choose(one, then, self(self, leaves, depth - 1));
    };
    for (Signal& next : game.next)
      next = function(function, game.aig.leaves(), static_cast<int>(random.below(3)));
    const Signal set = function(function, latches, 5);
    const Signal steps = circuit::Copier(game.aig, game.aig, game.next)(set);
    Budget budget;
    const solvers::BddManager manager = circuit::manager_for(game, budget);
    circuit::BddStep step(game);
    step.add(circuit::range_of(0, latches));
    const solvers::Bdd states = to_bdd(game.aig, set);
    CAPTURE(seed);
    REQUIRE(step.preimage(states) == to_bdd(game.aig, steps));
    large_sets += states.nodes() >= 64 ? 1 : 0;
  }
  CHECK(large_sets > 10);
}

TEST_CASE("a win does not wait for an attractor with 2^39 layers") {
  CHECK(checked_winner(counter_game(40, true)) == 0);
}

TEST_CASE("skipping over a counter does not turn a loss into a win") {
  CHECK(checked_winner(counter_game(9, false)) == 1);
}

TEST_CASE("a multiplier is never built if a plain latch decides the game") {
  constexpr std::size_t width = 32;
  circuit::Game game = blank_game(3, 2 * width, 1);
  Aig& aig = game.aig;
  game.error = aig.both(leaf(2), add_counter(game, 2, product_bit(aig, 3, width)));
  game.next[2] = aig.either(leaf(2), leaf(game.first_control()));
  CHECK(checked_winner(game) == 0);
}

TEST_CASE("BuDDy prints nothing, and its running out of memory ends only its own engine") {
  if (skips_for_sanitizer()) return;
  constexpr std::size_t width = 32;
  Aig aig((2 * width) + 1);
  const Signal error = product_bit(aig, 0, width);
  std::string text = fmt::format("aag {} {} 0 1 {}\n", aig.size() - 1, aig.leaves(), aig.gates());
  for (const Signal input : identity(aig)) text += fmt::format("{}\n", input.code);
  text += fmt::format("{}\n", error.code);
  for (auto gate = static_cast<circuit::Node>(aig.leaves() + 1); gate < aig.size(); ++gate) {
    text += fmt::format("{} {} {}\n", 2 * gate, aig.operands(gate)[0].code, aig.operands(gate)[1].code);
  }
  const Sandbox sandbox;
  sandbox.write("product.aag", text + fmt::format("i{} controllable_idle\n", 2 * width));
  const Outcome alone = sandbox.run("haven solve product.aag --engine bdd --memory 40 --json");
  CHECK(alone.status == 3);
  CHECK(alone.out.starts_with("{"));
  CHECK_THAT(alone.out, contains("memory limit"));
  CHECK(alone.err.empty());
  CHECK_THAT(sandbox.run("haven solve product.aag --memory 100 --jobs 1").out, contains("Solved by sat"));
}

}  // namespace haven::test
