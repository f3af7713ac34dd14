// The games of the published paper's second and third experiment, held against its description of them.
#include <fmt/core.h>

#include <array>

#include "api/loaded_game.hpp"
#include "automata/search.hpp"
#include "automata/transducer.hpp"
#include "haven/match.hpp"
#include "haven/reproduce.hpp"
#include "reproduce/views.hpp"
#include "support/files.hpp"
#include "support/test.hpp"

namespace haven::test {
namespace {

constexpr std::array<std::string_view, 9> obstacles = {".###.###.", "......#..", "..##..#.#",
                                                       "..#......", ".......##", "##.##....",
                                                       "#..#...#.", "...#.#.#.", ".#.#....."};

struct Cell {
  int x = 0;
  int y = 0;

  [[nodiscard]] bool is_free() const {
    return x >= 0 && x < 9 && y >= 0 && y < 9 &&
           obstacles.at(static_cast<std::size_t>(y))[static_cast<std::size_t>(x)] == '.';
  }
  Cell operator+(Cell other) const { return {x + other.x, y + other.y}; }
  auto operator<=>(const Cell&) const = default;
};

struct Direction {
  std::string_view target_letter;
  std::string_view robot_letter;
  Cell step;
};

constexpr std::array<Direction, 4> directions = {
    {{"N", "n", {0, -1}}, {"E", "e", {1, 0}}, {"S", "s", {0, 1}}, {"W", "w", {-1, 0}}}};

}  // namespace

// A walk over the pairs of a cell and a state of the safe set's automaton covers histories of every length.
TEST_CASE("a history of motion planning is safe as the grid says") {
  const Game loaded = load(project_file("encodings/motion-planning.hv"));
  const auto& game = std::get<words::Game>(api::GameAccess::unwrap(loaded));
  const auto after = [&](automata::State state, std::string_view letter) {
    return game.safe.next(state, game.alphabet.find(letter).value());
  };
  std::set<std::pair<Cell, automata::State>> seen;
  std::set<Cell> cells;
  for (std::vector<std::pair<Cell, automata::State>> pending = {{{0, 0}, 0}}; !pending.empty();) {
    const auto [cell, state] = pending.back();
    pending.pop_back();
    if (!seen.emplace(cell, state).second) continue;
    cells.insert(cell);
    for (const Direction& flight : directions) {
      const Cell target = cell + flight.step;
      REQUIRE(game.safe.accepting(after(state, flight.target_letter)));
      for (const Direction& pursuit : directions) {
        const automata::State next = after(after(state, flight.target_letter), pursuit.robot_letter);
        const bool has_caught_up = cell + pursuit.step == target;
        REQUIRE(game.safe.accepting(next) == (has_caught_up || !target.is_free()));
        if (has_caught_up && target.is_free()) pending.emplace_back(target, next);
      }
    }
  }
  CHECK(cells.size() == 55);
}

TEST_CASE("motion planning with coordinates has the steps that the grid allows") {
  const Game game = load(project_file("encodings/motion-planning-cells.hv"));
  Options options;
  options.engine = "explicit";
  Match match(game, options);
  std::set<Cell> seen = {{0, 0}};
  const std::function<void(Cell)> visit = [&](Cell cell) {
    for (const Direction& direction : directions) {
      const Cell target = cell + direction.step;
      const std::string arguments = fmt::format("(dx = {}, dy = {})", direction.step.x, direction.step.y);
      const bool is_legal = error_of([&] { match.play("flee" + arguments); }) == "no error";
      REQUIRE(is_legal == target.is_free());
      if (!is_legal) continue;
      REQUIRE(match.play(match.pick()) == "follow" + arguments);
      if (seen.insert(target).second) visit(target);
      REQUIRE((match.undo() && match.undo()));
    }
  };
  visit({0, 0});
  CHECK(seen.size() == 55);
}

TEST_CASE("the scalability game has the published moves, and needs many rounds of a fixpoint") {
  for (const std::size_t cells : {4U, 9U, 20U}) {
    const Game loaded = load(project_file("encodings/scalability.hv"), {{"M", std::to_string(cells)}});
    const auto& game = std::get<words::Game>(api::GameAccess::unwrap(loaded));
    const auto word = [&](std::string_view turn, std::size_t cell) {
      automata::Word letters(1 + cell, game.alphabet.find("l").value());
      letters[0] = game.alphabet.find(turn).value();
      return letters;
    };
    Budget budget;
    const auto successors = [&](const automata::Word& from) {
      return first_words(image(game.moves, from, budget), 10, budget).words;
    };
    for (std::size_t cell = 0; cell < cells; ++cell) {
      CAPTURE(cells, cell);
      std::vector<automata::Word> leftwards = {word("e", cell)};
      if (cell > 0 && cell < cells / 2) leftwards.insert(leftwards.begin(), word("e", cell - 1));
      std::vector<automata::Word> rightwards = {word("s", cell)};
      if (cell + 1 < cells) rightwards.push_back(word("s", cell + 1));
      CHECK(successors(word("s", cell)) == leftwards);
      CHECK(successors(word("e", cell)) == rightwards);
      CHECK(game.safe.accepts(word("s", cell)) == (cell + 1 < cells));
      CHECK(game.safe.accepts(word("e", cell)) == (cell + 1 < cells));
    }
    const Result result = solve_with(loaded, "automata");
    CHECK(result.winner == 0);
    CHECK(std::cmp_greater_equal(result.stats.at("iterations"), cells / 2));
  }
}

TEST_CASE("the explicit check shows a disagreement") {
  using experiments::Run;
  const auto won_by = [](std::string_view engine, int winner) {
    Run run = {"100", engine, Run::Source::haven, 1};
    run.winner = winner;
    return run;
  };
  const auto agreement = [&](const experiments::Runs& others) {
    return explicit_check_table({won_by("explicit", 0)}, others).rows.at(0).at(3);
  };
  CHECK(agreement({won_by("learn-sat", 0), won_by("auto", 0)}) == "yes");
  CHECK(agreement({won_by("learn-sat", 0), won_by("auto", 1)}) == "NO");
  CHECK(agreement({won_by("learn-sat", 1)}) == "NO");
  CHECK(agreement({}) == "-");
}

TEST_CASE("reproduce can be cancelled") {
  std::atomic<bool> cancel = false;
  int runs = 0;
  ReproduceOptions options;
  options.limits.cancel = &cancel;
  options.progress = [&](const std::string&) { cancel = ++runs == 2; };
  CHECK_THROWS_AS(reproduce(options), LimitReached);
  CHECK(runs == 2);
}

}  // namespace haven::test
