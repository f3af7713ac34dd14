// The checker of state lists trusts these moves, so they are held against the plain evaluator.
#include "model/batch_moves.hpp"

#include <fmt/core.h>

#include <set>

#include "api/loaded_game.hpp"
#include "model/codec.hpp"
#include "model/state_count.hpp"
#include "model/state_space.hpp"
#include "support/terms.hpp"
#include "terms/evaluate.hpp"

namespace haven::test {
namespace {

using terms::Term;
using terms::Terms;
using terms::Values;

const model::Game& model_in(const Game& game) { return std::get<model::Game>(api::GameAccess::unwrap(game)); }

/// Builds a finite game from random terms. `choices` is about how many values the first move's arguments
/// have.
class RandomFiniteGame {
 public:
  RandomFiniteGame(Random& random, unsigned choices) : random_(random) {
    Terms domain;
    for (unsigned count = 2 + random.below(3); count > 0; --count) {
      game.state.push_back(add_integer(1 + random.below(random.percent(25) ? 30'000 : 12)));
      domain.push_back(in_range(game.state.back(), game.state.back()));
    }
    game.domain = all_of(domain);
    game.player1_moves = random_integer_comparison(random, game.state, 1);
    game.goal =
        std::array{model::Goal::safety, model::Goal::reachability, model::Goal::parity}.at(random.below(3));
    game.targets =
        random_integer_comparison(random, game.state, 1) & random_integer_comparison(random, game.state, 1);
    game.priority = remainder(random_integer(random, game.state, 1), 5);
    for (int index = 0; index < 4; ++index) add_move(index % 2, index < 2 ? choices : 4 * random.below(3));
  }

  Values draw_state() {
    Values state(game.variables.size());
    for (const Term& variable : game.state) {
      const auto [low, count] = ranges_[variable->index];
      state[variable->index] = low + random_.below(random_.percent(80) ? std::min(count, 12U) : count);
    }
    return state;
  }

  /// Tries all values of the arguments from `first` on.
  void add_successors(const model::Move& move, std::size_t first, Values& point,
                      std::set<Values>& found) const {
    if (first < move.arguments.size()) {
      const std::uint32_t index = move.arguments[first]->index;
      for (unsigned step = 0; step < ranges_[index].second; ++step) {
        point[index] = ranges_[index].first + step;
        add_successors(move, first + 1, point, found);
      }
    } else if (terms::Evaluator value(point); value.holds(move.guard)) {
      Values next;
      for (const Term& term : move.next) next.push_back(value(term));
      found.insert(next);
    }
  }

  model::Game game;

 private:
  Term add_integer(unsigned count) {
    ranges_.emplace_back(-static_cast<long>(random_.below(6)), count);
    return add_variable(game, {fmt::format("v{}", ranges_.size())}, terms::Sort::integer);
  }

  [[nodiscard]] Term in_range(const Term& variable, const Term& value) const {
    const auto [low, count] = ranges_[variable->index];
    return at_most(terms::constant(low), value) & below(value, terms::constant(low + count));
  }

  /// Reads like an array of conditions, which is what makes a move worth grounding.
  Term entry_at(const Term& argument) {
    const auto [low, count] = ranges_[argument->index];
    Term entry = random_integer_comparison(random_, game.state, 0);
    for (long index = low; index < low + count; ++index) {
      const Term here = random_integer_comparison(random_, game.state, 2) |
                        random_integer_comparison(random_, game.state, 1);
      entry = choose(equal(argument, terms::constant(index)), here, entry);
    }
    return entry;
  }

  void add_move(int player, unsigned choices) {
    model::Move move = {"move", player, {}, {}, game.state};
    Terms guard;
    if (choices > 0) {
      const unsigned second = 1 + random_.below(std::min(choices, 70U));
      move.arguments = {add_integer(choices / second), add_integer(second)};
      const Terms few = {move.arguments[0], move.arguments[1], game.state[random_.below(game.state.size())]};
      guard.push_back(random_integer_comparison(random_, few, 2) |
                      random_integer_comparison(random_, few, 0));
      if (random_.percent(30)) guard.push_back(!random_integer_comparison(random_, move.arguments, 1));
    }
    Terms all = game.state;
    all.insert(all.end(), move.arguments.begin(), move.arguments.end());
    if (random_.percent(40)) {
      guard.push_back(random_integer_comparison(random_, all, 1) |
                      random_integer_comparison(random_, all, 1));
    }
    if (choices > 0 && random_.percent(30)) guard.push_back(entry_at(move.arguments[1]));
    guard.push_back(owned_by(game, player));
    for (const Term& argument : move.arguments) guard.push_back(in_range(argument, argument));
    for (const Term& variable : game.state) {
      if (random_.percent(40)) continue;
      const auto [low, count] = ranges_[variable->index];
      Term& next = move.next[variable->index];
      next = random_integer(random_, all, 2) + all.back();
      if (random_.percent(70)) next = remainder(next, count) + terms::constant(low);
      guard.push_back(in_range(variable, next));
    }
    move.guard = all_of(guard);
    game.moves.push_back(std::move(move));
  }

  Random& random_;
  /// By variable: its lowest value, and how many it has.
  std::vector<std::pair<long, unsigned>> ranges_;
};

/// Returns the number of successors that it has compared.
std::size_t compare_with_evaluator(unsigned seed, unsigned choices, std::size_t states) {
  INFO("seed " << seed << ", choices " << choices);
  Random random(seed);
  RandomFiniteGame drawn(random, choices);
  const model::Game& game = drawn.game;
  Budget budget;
  const auto batches = model::make_batch_moves(game, budget);
  REQUIRE(batches);
  const model::MachineCodec codec(game);
  const std::size_t width = batches->shape().width;
  std::vector<Values> points;
  points.reserve(states);
  for (std::size_t count = 0; count < states; ++count) points.push_back(drawn.draw_state());
  // Each state comes many times, so that remembered choices are used and the batch takes several runs.
  const std::size_t total = std::max<std::size_t>(2 * states, choices < 1000 ? 300 : 0);
  model::Packed keys;
  for (std::size_t index = 0; index < total; ++index) {
    std::ranges::copy(codec.encode(points[index % states]).value(), std::back_inserter(keys));
  }
  graph::Batch batch;
  graph::Batch traits_only;
  batches->expand({keys, width}, batch, budget);
  batches->classify({keys, width}, traits_only, budget);
  const auto plain = model::make_space(game, budget);
  std::size_t compared = 0;
  for (std::size_t state = 0; state < states; ++state) {
    const graph::Space::Traits traits = plain->traits(graph::KeyRun{keys, width}[state]);
    std::set<Values> expected;
    for (const model::Move& move : game.moves) {
      if (!traits.is_final && move.player == traits.owner)
        drawn.add_successors(move, 0, points[state], expected);
    }
    const graph::KeyRun listed = batch.successors(state, width);
    std::set<Values> found;
    for (std::size_t index = 0; index < listed.size(); ++index) found.insert(codec.decode(listed[index]));
    REQUIRE((found == expected));
    compared += found.size();
    bool agrees = true;
    for (std::size_t index = state; index < total; index += states) {
      for (const graph::Space::Traits& given : {batch.traits[index], traits_only.traits[index]}) {
        agrees = agrees && given.owner == traits.owner && given.priority == traits.priority &&
                 given.is_final == traits.is_final;
      }
      agrees = agrees && batch.is_left_out[index] == 0 &&
               std::ranges::equal(batch.successors(index, width).words, listed.words);
    }
    REQUIRE(agrees);
  }
  return compared;
}

}  // namespace

TEST_CASE("moves in batches agree with the evaluator, whether choices are tried, remembered or narrowed") {
  std::array<std::size_t, 3> compared = {};
  for (unsigned seed = 0; seed < 150; ++seed) compared[0] += compare_with_evaluator(seed, 12, 10);
  for (unsigned seed = 0; seed < 80; ++seed) compared[1] += compare_with_evaluator(seed, 120, 4);
  for (unsigned seed = 0; seed < 12; ++seed) compared[2] += compare_with_evaluator(seed, 9000, 2);
  for (const std::size_t count : compared) CHECK(count > 100);
}

TEST_CASE("a guard narrows arguments that have a billion values together") {
  const Game game = parse(R"(var x, y: 0..29999
init x == 20000 and y == 7
safe true
player0 jump(a, b: 0..29999) when abs(a - x) + abs(b - y) == 2 { x = a; y = b }
player1 scatter(a, b: 0..29999) when a != x { x = a; y = b })");
  Budget budget;
  const auto batches = model::make_batch_moves(model_in(game), budget);
  REQUIRE(batches);
  const model::MachineCodec codec(model_in(game));
  const model::Packed keys = {codec.encode({20000, 1, 0}).value().at(0),
                              codec.encode({5, 5, 1}).value().at(0)};
  graph::Batch batch;
  batches->expand({keys, 1}, batch, budget);
  CHECK(batch.successors(0, 1).size() == 7);
  CHECK(batch.is_left_out == std::vector<std::uint8_t>{0, 1});
}

TEST_CASE("states with too many moves for a batch are explored and checked one by one") {
  const auto winner = [](const std::string& safe) {
    return solve_with(parse("var x: 0..3\ninit x == 0\nsafe " + safe + R"(
first player1
player1 pick(k: 0..2000000000) when k % 1000000000 == 7 { x = 1 + k / 1000000000 }
player0 wait {})"),
                      "explicit")
        .winner;
  };
  CHECK(winner("x != 2") == 1);
  CHECK(winner("x != 3") == 0);
}

TEST_CASE("games whose values may pass 32 bits get no batches, and are solved all the same") {
  const Game game = parse(R"(var x: 0..2000000000
init x == 1999999999
safe x + x + 1 != 3 * (x / 2)  and x != 999999999
player0 halve { x = (x + x) / 4 }
player1 wait {})");
  Budget budget;
  CHECK_FALSE(model::make_batch_moves(model_in(game), budget));
  CHECK(solve_with(game, "explicit").winner == 1);
}

TEST_CASE("the count of states is the product of the ranges, if they are finite") {
  const auto count = [](const std::string& declarations) {
    return model::state_count(
        model_in(parse(declarations + "\ninit true\nsafe true\nplayer0 a {}\nplayer1 b {}")));
  };
  CHECK(count("var x: -1..3\nvar flag: bool") == 5 * 2 * 2);
  CHECK(count("var x[400]: 0..9") == std::numeric_limits<double>::infinity());
  CHECK_FALSE(count("var x: int"));
  CHECK_FALSE(count("var x: real"));
}

}  // namespace haven::test
