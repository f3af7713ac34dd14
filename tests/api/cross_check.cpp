// One tester for all kinds: every engine, translation and conversion that fits a random game must agree with
// a naive solver, and the winner's strategy must survive random plays. Each game says which engines must
// decide it, and which formats must take it. HAVEN_GAMES=FIRST..END picks other seeds.
#include <fmt/core.h>

#include <future>

#include "haven/convert.hpp"
#include "haven/match.hpp"
#include "solvers/smt.hpp"
#include "support/files.hpp"
#include "support/samples.hpp"
#include "support/seeds.hpp"
#include "support/word_games.hpp"

namespace haven::test {
namespace {

/// Only keeps a broken engine from hanging the tests.
constexpr double ample_seconds = 60;
constexpr double short_try_seconds = 0.05;

std::string verdict_fault(const Game& game, const std::string& engine, int winner, bool must_decide) {
  try {
    const Result result = solve_with(game, engine, must_decide ? ample_seconds : short_try_seconds);
    if (!result.winner) {
      const bool is_fault = must_decide || result.reason.find("fault") != std::string::npos;
      return is_fault ? "unknown: " + result.reason : "";
    }
    if (result.winner != winner) return "the winner is wrong";
    const CheckResult checked = check(game, result.certificate);
    return checked.valid && checked.winner == winner ? "" : "the certificate is rejected: " + checked.flaw;
  } catch (const InputError& error) {
    return !must_decide && std::string(error.what()).starts_with("there is no engine") ? "" : error.what();
  }
}

std::string conversion_fault(const Game& game, const Conversion& conversion, int winner) {
  using Outcome = Conversion::Outcome;
  std::string text;
  try {
    text = convert(game, format_named(conversion.format).value(), {.vertices = 10'000});
  } catch (const InputError& refusal) {
    // This message means that haven could not read what it wrote.
    const bool is_unreadable = std::string(refusal.what()).starts_with("this game does not fit");
    return conversion.outcome == Outcome::decided || is_unreadable
               ? fmt::format("refused: {}", refusal.what())
               : "";
  }
  if (conversion.outcome == Outcome::refused) return "not refused";
  const std::string fault = verdict_fault(parse(text), conversion.engine, winner, true);
  return fault.empty() ? "" : fmt::format("{}, in\n{}", fault, text);
}

std::string play_fault(const Game& game, int winner, Random random) {
  Options options;
  options.limits.seconds = ample_seconds;
  std::optional<Match> match;
  if (error_of([&] { match.emplace(game, options); }).starts_with("there is no initial")) return "";
  if (!match) return "no match could start";
  if (game.kind() != "circuit") {  // A circuit's position is shown in another form than it is typed.
    const std::string start = match->position();
    if (const Match again(game, options, start); again.position() != start || again.winner() != winner) {
      return fmt::format("the position {} is read back as {}", start, again.position());
    }
  }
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

std::string fault_in(const Game& game, const Sample& sample) {
  for (const std::string& engine : engines()) {
    if (engine == "auto") continue;
    const bool must_decide = std::ranges::count(sample.complete_engines, engine) > 0;
    if (const std::string fault = verdict_fault(game, engine, sample.winner, must_decide); !fault.empty()) {
      return fmt::format("{}: {}", engine, fault);
    }
  }
  for (const Conversion& conversion : sample.conversions) {
    if (const std::string fault = conversion_fault(game, conversion, sample.winner); !fault.empty()) {
      return fmt::format("{}: {}", conversion.format, fault);
    }
  }
  return play_fault(game, sample.winner, Random(static_cast<unsigned>(sample.text.size())));
}

std::string fault_in(const Sample& sample) {
  try {
    return fault_in(parse(sample.text), sample);
  } catch (const InputError& error) {
    return error.what();
  }
}

/// Lowers and drops the generator's draws for as long as the game gets shorter and still fails.
template <class Fails>
Sample shrink(unsigned seed, Fails fails) {
  Random original(seed);
  Sample best = random_sample(seed, original);
  std::vector<unsigned> draws = original.draws();
  const auto improves = [&](std::vector<unsigned> changed) {
    Random random(std::move(changed));
    Sample sample = random_sample(seed, random);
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

TEST_CASE("all engines, conversions and strategies agree with naive solvers", "[random]") {
  const solvers::SmtSession shared_for_speed;
  for (auto [seed, end] = tested_seeds(); seed < end; ++seed) {
    Random random(seed);
    CAPTURE(seed);
    if (const std::string fault = fault_in(random_sample(seed, random)); !fault.empty()) {
      const Sample small = shrink(seed, [](const Sample& sample) { return !fault_in(sample).empty(); });
      FAIL(fault << "\nShrunk, player " << small.winner << " wins:\n" << small.text << fault_in(small));
    }
    SUCCEED();
  }
}

TEST_CASE("random games that one thread has read are solved by several others at once", "[threads]") {
  // Two each of .rpg, models, words, circuits, PGSolver and graphs in .hv.
  constexpr std::array<unsigned, 12> offsets = {0, 100, 50, 150, 1, 2, 7, 8, 17, 18, 22, 23};
  constexpr std::size_t thread_count = 3;
  std::vector<std::pair<Sample, Game>> games;
  for (const unsigned offset : offsets) {
    const unsigned seed = (tested_seeds().first / 100 * 100) + offset;
    Random random(seed);
    const Sample sample = random_sample(seed, random);
    // The thread that has read a game is gone before any other uses it.
    games.emplace_back(sample, std::async(std::launch::async, [&] { return parse(sample.text); }).get());
  }
  // Two threads take the games in step, and so share each; the third takes them backwards.
  const auto faults_of_thread = [&](std::size_t thread) {
    const solvers::SmtSession shared_for_speed;
    std::string faults;
    for (std::size_t step = 0; step < games.size(); ++step) {
      const auto& [sample, game] = games[thread == 0 ? games.size() - 1 - step : step];
      if (const std::string fault = fault_in(game, sample); !fault.empty()) {
        faults += fmt::format("{}\n{}\n", fault, sample.text);
      }
    }
    return faults;
  };
  std::array<std::future<std::string>, thread_count> threads;
  for (std::size_t thread = 0; thread < thread_count; ++thread) {
    threads.at(thread) = std::async(std::launch::async, faults_of_thread, thread);
  }
  for (std::future<std::string>& thread : threads) {
    const std::string faults = thread.get();
    CAPTURE(faults);
    CHECK(faults.empty());
  }
}

TEST_CASE("the tester notices a conversion that is refused, accepted or left unknown against its word") {
  const Game game = parse(undecided_game);
  CHECK_THAT(conversion_fault(game, {"aag", Conversion::Outcome::decided, "bdd"}, 1), contains("refused: "));
  CHECK(conversion_fault(game, {"blocks", Conversion::Outcome::refused}, 1) == "not refused");
  const Game infinite = load(project_file("encodings/water-tank.hv"));
  CHECK_THAT(conversion_fault(infinite, {"hv", Conversion::Outcome::decided, "bdd"}, 0),
             contains("unknown: "));
}

TEST_CASE("the tester finds a planted fault, and shrinks it") {
  constexpr unsigned circuit_seed = 9;
  const auto fails = [](Sample sample) {
    sample.winner = 1 - sample.winner;
    return fault_in(sample).ends_with("the winner is wrong");
  };
  Random random(circuit_seed);
  const Sample original = random_sample(circuit_seed, random);
  REQUIRE(fails(original));
  const Sample small = shrink(circuit_seed, fails);
  CHECK(fails(small));
  CHECK(2 * small.text.size() < original.text.size());
}

}  // namespace haven::test
