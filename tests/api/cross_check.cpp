// One tester for all kinds: every engine, translation and conversion that fits a random game must agree with
// a naive solver, and the winner's strategy must survive random plays. HAVEN_GAMES=FIRST..END picks other
// seeds.
#include <fmt/core.h>

#include <cstdlib>

#include "haven/convert.hpp"
#include "haven/match.hpp"
#include "solvers/smt.hpp"
#include "support/circuit_games.hpp"
#include "support/graph_games.hpp"
#include "support/model_games.hpp"
#include "support/word_games.hpp"

namespace haven::test {
namespace {

struct Sample {
  std::string text;
  int winner = 0;
  /// It must decide the game, and the others get a short try. If there is none, all must.
  std::string complete_engine = {};
};

/// Cheap kinds come up more often.
Sample random_game(unsigned seed, Random& random) {
  const unsigned kind = seed % 50;
  if (kind == 0) {
    const SolvedModel model = seed % 200 == 0 ? random_rpg(random) : random_model(random);
    return {model.text, model.winner, "smt-fixpoint"};
  }
  if (kind <= 6) {
    const bool finite_safe_set = random.percent(50);
    const NaiveWordGame game = random_word_game(random, finite_safe_set);
    return {to_blocks(game), naive_winner(game), finite_safe_set ? "automata" : "explicit"};
  }
  if (kind <= 16) {
    const SmallCircuit circuit = random_circuit(random);
    return {circuit.text(), circuit.winner()};
  }
  const auto games = random_solved_games(random, random_graph(random, 1 + random.below(7)));
  const SolvedGame& game = games[random.below(games.size())];
  return {game.text, has(game.region, 0) ? 0 : 1};
}

std::string engine_fault(const Game& game, const std::string& engine, const Sample& sample) {
  const bool must_decide = sample.complete_engine.empty() || engine == sample.complete_engine;
  try {
    const Result result = solve_with(game, engine, must_decide ? 60 : 0.05);
    if (!result.winner) {
      return must_decide || result.reason.find("fault") != std::string::npos ? result.reason : "";
    }
    return result.winner == sample.winner ? check(game, result.certificate).flaw : "the winner is wrong";
  } catch (const InputError& error) {
    return std::string(error.what()).starts_with("there is no engine") ? "" : error.what();
  }
}

std::string conversion_fault(const Game& game, std::string_view format, int winner) {
  std::string text;
  try {
    text = convert(game, format_named(format).value(), {.vertices = 2000});
  } catch (const InputError& refusal) {
    return std::string(refusal.what()).starts_with("this game does not fit") ? refusal.what() : "";
  }
  const Game converted = parse(text);
  const Result result =
      solve_with(converted, game.kind() == "circuit" && format == "hv" ? "bdd" : "auto", 0.5);
  return result.winner == 1 - winner ? "the winner changes in\n" + text : "";
}

std::string play_fault(const Game& game, int winner, Random random) {
  Options options;
  options.limits.seconds = 60;
  std::optional<Match> match;
  if (error_of([&] { match.emplace(game, options); }).starts_with("there is no initial")) return "";
  if (!match) return "no match could start";
  for (int ply = 0; ply < 12 && match->ending().empty(); ++ply) {
    const auto moves = match->moves();
    const std::string move = match->turn() == winner ? match->pick() : moves[random.below(moves.size())];
    if (match->is_safe(move) != (match->turn() == winner)) {
      return fmt::format("the shield misjudges {} at {}", move, match->position());
    }
    match->play(move);
  }
  return match->winner() == winner ? "" : "the winner has lost at " + match->position();
}

std::string fault_in(const Sample& sample) {
  const Game game = parse(sample.text);
  for (const std::string& engine : engines()) {
    if (engine == "auto") continue;
    if (const std::string fault = engine_fault(game, engine, sample); !fault.empty()) {
      return fmt::format("{}: {}", engine, fault);
    }
  }
  for (const char* format : {"pg", "aag", "aig", "blocks", "hv"}) {
    if (const std::string fault = conversion_fault(game, format, sample.winner); !fault.empty()) {
      return fmt::format("{}: {}", format, fault);
    }
  }
  return play_fault(game, sample.winner, Random(static_cast<unsigned>(sample.text.size())));
}

/// Lowers and drops the generator's draws for as long as the game gets shorter and still fails.
template <class Fails>
Sample shrink(unsigned seed, Fails fails) {
  Random original(seed);
  Sample best = random_game(seed, original);
  std::vector<unsigned> draws = original.draws();
  const auto improves = [&](std::vector<unsigned> changed) {
    Random random(std::move(changed));
    Sample sample = random_game(seed, random);
    if (sample.text.size() >= best.text.size() || !fails(sample)) return false;
    best = std::move(sample);
    draws = random.draws();
    return true;
  };
  for (std::size_t index = 0; index < draws.size();) {
    std::vector<unsigned> halved = draws;
    halved[index] /= 2;
    std::vector<unsigned> raised = draws;
    raised[index] = 99;  // Makes a `percent` say no.
    std::vector<unsigned> shorter = draws;
    shorter.erase(shorter.begin() + static_cast<std::ptrdiff_t>(index));
    index = improves(halved) || improves(raised) || improves(shorter) ? 0 : index + 1;
  }
  return best;
}

}  // namespace

TEST_CASE("all engines, conversions and strategies agree with naive solvers") {
  const solvers::SmtSession shared_for_speed;
  const char* wanted = std::getenv("HAVEN_GAMES");
  const std::string range = wanted != nullptr ? wanted : "0..1000";
  const auto end = static_cast<unsigned>(std::stoul(range.substr(range.find("..") + 2)));
  for (auto seed = static_cast<unsigned>(std::stoul(range)); seed < end; ++seed) {
    Random random(seed);
    CAPTURE(seed);
    if (const std::string fault = fault_in(random_game(seed, random)); !fault.empty()) {
      const Sample small = shrink(seed, [](const Sample& sample) { return !fault_in(sample).empty(); });
      FAIL(fault << "\nShrunk, player " << small.winner << " wins:\n" << small.text << fault_in(small));
    }
    SUCCEED();
  }
}

TEST_CASE("the tester finds a planted fault, and shrinks it") {
  constexpr unsigned circuit_seed = 9;
  const auto fails = [](Sample sample) {
    sample.winner = 1 - sample.winner;
    return fault_in(sample).ends_with("the winner is wrong");
  };
  Random random(circuit_seed);
  const Sample original = random_game(circuit_seed, random);
  REQUIRE(fails(original));
  const Sample small = shrink(circuit_seed, fails);
  CHECK(fails(small));
  CHECK(2 * small.text.size() < original.text.size());
}

}  // namespace haven::test
