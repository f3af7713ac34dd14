#include <fmt/core.h>

#include <filesystem>

#include "haven/match.hpp"
#include "solvers/smt.hpp"
#include "support/files.hpp"
#include "support/issy_games.hpp"
#include "support/seeds.hpp"

namespace haven::test {
namespace {

std::string value_in(const std::string& position, const std::string& name) {
  const std::size_t start = (", " + position).find(", " + name + " = ") + name.size() + 3;
  return position.substr(start, position.find(',', start) - start);
}

long number_in(const std::string& position, const std::string& name) {
  const std::string value = value_in(position, name);
  return value == "true" || value == "false" ? static_cast<long>(value == "true") : std::stol(value);
}

/// Each round has to be legal by the file, with the values that the match shows, and to keep the winner.
void require_winning_play(const Game& game, const SolvedIssy& expected, Random& random) {
  Match match(game);
  std::string position = match.position();
  std::size_t place = expected.initial.at({number_in(position, "b"), number_in(position, "x")});
  for (int step = 0; step < 8 && match.ending().empty(); ++step) {
    CAPTURE(position);
    REQUIRE(expected.positions[place].is_won == (expected.winner == 0));
    const bool ends_round = match.turn() == 0;
    const std::vector<std::string> moves = match.moves();
    match.play(match.turn() == expected.winner || moves.empty() ? match.pick()
                                                                : moves[random.below(moves.size())]);
    const std::string before = std::exchange(position, match.position());
    if (value_in(position, "loc") == "won") break;
    if (!ends_round) continue;
    const IssyRound round = {number_in(before, "i"), number_in(before, "d"),   number_in(before, "b"),
                             number_in(before, "x"), number_in(position, "b"), number_in(position, "x")};
    const auto& successors = expected.positions[place].successors;
    const auto next = successors.find({round, value_in(position, "loc")});
    INFO("then " << position);
    REQUIRE(next != successors.end());
    place = next->second;
  }
}

std::optional<int> winner_of_issy(const std::string& text) { return solve_with(parse(text)).winner; }

std::string repeated(std::size_t count, std::string_view pattern) {
  std::string text;
  for (std::size_t index = 0; index < count; ++index)
    text += fmt::format(fmt::runtime(pattern), index, index + 1);
  return text;
}

std::string looping_with(const std::string& relation) {
  return "game Safety from a { loc a 1 from a to a with " + relation + " }\n";
}

}  // namespace

TEST_CASE("random specifications in Issy's formats agree with a naive solver") {
  const solvers::SmtSession shared_for_speed;
  constexpr unsigned stride = 13;  // Each takes much longer than most random games.
  for (auto [seed, end] = tested_seeds(); seed < end; seed += stride) {
    Random random(seed);
    const SolvedIssy expected = random_issy(random);
    for (const std::string& text : {expected.issy, expected.llissy}) {
      CAPTURE(seed, text);
      std::optional<Game> game;
      const std::string error = error_of([&] { game = parse(text); });
      if (!game) {
        REQUIRE_THAT(error, contains("the play might be blocked"));
        REQUIRE(expected.might_block);
        continue;
      }
      REQUIRE(expected.winner.has_value());
      REQUIRE(solve_with(*game).winner == expected.winner);
      if (text == expected.issy) require_winning_play(*game, expected, random);
    }
  }
}

TEST_CASE("operators in Issy's format bind as its manual says") {
  const auto [written, meant, other] = GENERATE(table<std::string, std::string, std::string>({
      {"G a && b", "(G a) && b", "G (a && b)"},
      {"a || b && c", "a || (b && c)", "(a || b) && c"},
      {"a -> b U c", "(a -> b) U c", "a -> (b U c)"},
      {"a -> b <-> c", "a -> (b <-> c)", "(a -> b) <-> c"},
      {"a W b U c", "(a W b) U c", "a W (b U c)"},
      {"a U b U c", "a U (b U c)", "(a U b) U c"},
      {"a R b U c", "a R (b U c)", "(a R b) U c"},
      {"a R b R c", "(a R b) R c", "a R (b R c)"},
      {"[! n = 1 && a]", "![n = 1] && a", "!([n = 1] && a)"},
      {"[-n mod 3 = 2]", "[n mod 3 = 1]", "[n mod 3 = 2]"},
      {"[n - 1 - 1 = 2 * 3 / 2]", "[n = 5]", "[n = 3]"},
      {"[abs n - 1 = 0]", "[n = 1] || [n=-1]", "[n = 1]"},
      {"[n / 2 < 0.75]", "[n <= 1]", "[n <= 0]"},
  }));
  // All variables are player 1's, so player 0 wins just if the formula is valid.
  const auto winner_if_same = [left = written](const std::string& right) {
    return winner_of_issy(
        fmt::format("input bool a input bool b input bool c input int n formula {{ assert ({}) <-> ({}) }}",
                    left, right));
  };
  CAPTURE(written);
  CHECK(winner_if_same(meant) == 0);
  CHECK(winner_if_same(other) == 1);
}

TEST_CASE("the rules of Issy's format that random specifications do not meet") {
  CHECK(winner_of_issy("input /* first */ bool // second\n i formula { assert i }") == 1);
  CHECK(winner_of_issy("def N = [1] formula { assert [N = 2] } def N = [2]") == 0);
  CHECK(winner_of_issy("state int x formula { assert [x' = 1/2] }") == 1);
  CHECK(winner_of_issy("state real x formula { assert [x' = 1/2] }") == 0);
  CHECK(winner_of_issy("input real r state int x formula { assume [r = 0.5] assert [x' = r] }") == 1);
  CHECK(winner_of_issy("input int n state real x formula { assert G [2 * x' = n] }") == 0);
  CHECK(winner_of_issy("state int x formula { assert G [x > 0] }") == 1);
  CHECK(winner_of_issy("input int n formula { assert G [n mod 2 = 0] } state int x " +
                       looping_with("[2 * x' = n]")) == 0);
  CHECK(winner_of_issy("input bool i formula { assume G i } formula { assert G i }") == 1);
  CHECK(winner_of_issy(
            "(() () ((((a 1 true) (b 0 true)) ((a a true) (a b true) (a a false)) (a Safety))))") == 1);

  const Game reaching = parse(
      "input bool i formula { assert X G i } game Reachability from a { loc a 1 from a to a with true }");
  CHECK(solve_with(reaching).winner == 1);
  REQUIRE(reaching.warnings().size() == 1);
  CHECK_THAT(reaching.warnings()[0], contains("the other blocks still bind"));
  const Game empty = parse("state int x game Safety from a { loc a 0 with [x < x] }");
  REQUIRE(empty.warnings().size() == 1);
  CHECK_THAT(empty.warnings()[0], contains("there is no initial vertex"));
}

TEST_CASE("a match on an .issy file shows the outputs that nothing reads") {
  const Game game = parse("input bool request state bool grant formula { assert G (grant' <-> !request) }");
  Match match(game);
  for (const bool request : {false, true, false}) {
    match.play(fmt::format("inputs_at_running(request = {})", request));
    match.play(match.pick());
    CHECK_THAT(match.position(), contains(fmt::format("grant = {}", !request)));
  }
}

TEST_CASE("errors in Issy's formats say where and what") {
  const std::string head = "input bool i state int x\n";
  const auto [text, message] = GENERATE_COPY(table<std::string, std::string>({
      {head, "there is no game and no formula"},
      {head + "state real x", "game:2:12: 'x' is already declared"},
      {head + "def x = true", "game:2:5: 'x' is already declared as a variable"},
      {head + "/* formula {}", "game:2:1: this comment is never closed"},
      {head + "formula { assert i", "expected 'assume', 'assert' or '}', but the input ends"},
      {head + "formula { assert GF i }", "write 'G F' and 'F G' with a space"},
      {head + "formula { assert i' }", "game:2:18: 'i' is an input, and so has no next value"},
      {head + "formula { assert x > 0 }", "game:2:18: expected a condition, but this is a number"},
      {head + "formula { assert [x != 0] }", "Issy writes [x = y] and ![x = y]"},
      {head + "formula { assert [x * x = 4] }", "game:2:21: '*' has a product of two variables"},
      {head + "formula { assert [x + 1 - i = 4] }", "game:2:25: '-' takes numbers"},
      {head + "formula { assert [x / 0 = 4] }", "game:2:21: '/' needs a constant other than 0"},
      {head + "def a = b def b = !a", "is defined by itself"},
      {head + "def a = true formula { assert a' }", "game:2:32: a macro has no next value"},
      {head + looping_with("F i"), "game:2:47: a temporal operator can stand only in a 'formula' block"},
      {head + looping_with("keep(i)"), "game:2:52: 'i' is an input"},
      {head + looping_with("i && [x < 7]"), "game:2:26: the play might be blocked at 'a', where x = "},
      {head + looping_with("i from a to a with !i"),
       "game:2:54: there is already a transition from 'a' to 'a'"},
      {head + "input real r " + looping_with("[x' = r]"), "game:2:39: haven cannot work out which inputs"},
      {head + "game Safety from a { loc b }", "game:2:18: 'a' is not a location of this game"},
      {head + "game Safety from a { loc a loc a }", "game:2:32: the location 'a' is already declared"},
      {head + "game Safety from a { loc a 1 with i }",
       "game:2:26: the domain of a location cannot depend on inputs"},
      {head + "game Buchi from a { loc a }", "game:2:6: 'Buchi' is not an objective"},
      {"(((state Nat x)) () ())", "game:1:10: expected 'Int', 'Real' or 'Bool'"},
      {"(((state Int 5)) () ())", "game:1:14: '5' cannot be the name of a variable"},
      {"(((state Bool b)) ((() ((G b)))) ())", "a condition is written (ap TERM)"},
      {"(((state Bool b)) ((() ((U (ap b))))) ())", "game:1:26: 'U' cannot take 1 operand"},
      {"(() ((() ())) ()) ()", "game:1:19: expected the end of the file"},
  }));
  CHECK_THAT(parse_error(text), contains(message));
}

TEST_CASE("huge files in Issy's formats are read or refused in good time") {
  const auto outcome_of = [](const std::string& text) {
    return error_of([&] { parse(text, {}, {.seconds = 60}); });
  };
  const std::string head = "state bool b state int x\n";
  CHECK_THAT(outcome_of(head + looping_with(std::string(50'000, '('))),
             contains("nested deeper than the limit"));
  CHECK_THAT(outcome_of(head + "formula { assert " + repeated(50'000, "X ")),
             contains("nested deeper than the limit"));
  CHECK_THAT(outcome_of(head + "formula { assert " + repeated(50'000, "[x = {}] R ")),
             contains("nested deeper than the limit"));
  CHECK_THAT(outcome_of("(() ((() (" + repeated(50'000, "(X ")), contains("nested deeper than the limit"));
  CHECK_THAT(outcome_of(head + repeated(50'000, "def m{} = m{}\n")),
             contains("nested deeper than the limit"));
  CHECK_THAT(outcome_of("def m0 = [3]\n" + repeated(60, "def m{1} = [m{0} / (1 / m{0})]\n")),
             contains("longer than the limit"));
  CHECK_THAT(outcome_of(repeated(100'001, "state bool v{}\n")), contains("more variables than the limit"));
  CHECK_THAT(outcome_of(repeated(1001, "game Safety from a {{ loc a }}\n")),
             contains("more games than the limit"));
  CHECK_THAT(outcome_of("game ParityMaxOdd from l0 {" + repeated(1001, "loc l{0} {0}\n") + "}"),
             contains("more priorities than the limit"));
  CHECK_THAT(outcome_of(repeated(3000, "state bool v{}\n") + "game Safety from l0 { loc l3000 " +
                        repeated(3000, "loc l{0} 1 from l{0} to l{1} with true\n") + "}"),
             contains("the moves times the variables are more than the limit"));

  CHECK(outcome_of(head + "def m0 = b'\n" + repeated(200, "def m{1} = m{0} && b || !m{0} && [x = {0}]\n") +
                   looping_with("m200 || [x' = 0]")) == "no error");
  CHECK(outcome_of(repeated(20'000, "state int v{}\n") +
                   looping_with("[v0' = " + repeated(20'000, "v{} + ") + "1]")) == "no error");
  CHECK(outcome_of("game Buechi from l0 { loc l10000 from l10000 to l0 with true " +
                   repeated(10'000, "loc l{0} 1 from l{0} to l{1} with true\n") + "}") == "no error");
}

TEST_CASE("the corpus's files in Issy's format are read") {
  const auto folder = shared_file("corpus/synthesis");
  if (!folder) return;
  const solvers::SmtSession shared_for_speed;
  int count = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(*folder)) {
    if (entry.path().extension() != ".issy") continue;
    CHECK(error_of([&] { load(entry.path().string()); }) == "no error");
    ++count;
  }
  CHECK(count >= 71);
}

}  // namespace haven::test
