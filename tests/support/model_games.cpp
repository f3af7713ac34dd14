#include "support/model_games.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <set>
#include <utility>

namespace haven::test {
namespace {

/// x, y, flag, turn, and the move's argument.
using Point = std::array<long, 5>;
using State = std::array<long, 4>;

struct Formula {
  std::string text;
  std::function<long(const Point&)> value;
};

long modulo(long dividend, long divisor) {
  return ((dividend % divisor) + std::abs(divisor)) % std::abs(divisor);
}
long between(Random& random, long low, long high) {
  return low + random.below(static_cast<std::size_t>(high - low + 1));
}

Formula condition(Random& random, int depth, bool has_argument);

Formula number(Random& random, int depth, bool has_argument) {
  const long constant = between(random, -3, 3);
  if (depth == 0) {
    const unsigned pick = random.below(has_argument ? 4 : 3);
    if (pick == 0) return {fmt::format("({})", constant), [=](const Point&) { return constant; }};
    const std::size_t slot = pick == 3 ? 4 : pick - 1;
    return {std::string(1, "xy  k"[slot]), [=](const Point& p) { return p.at(slot); }};
  }
  const Formula a = number(random, depth - 1, has_argument);
  const Formula b = number(random, 0, has_argument);
  const Formula test = condition(random, 0, has_argument);
  const long divisor = constant == 0 ? 4 : constant;
  const std::vector<Formula> choices = {
      {"({0} + {1})", [=](const Point& p) { return a.value(p) + b.value(p); }},
      {"({0} - {1})", [=](const Point& p) { return a.value(p) - b.value(p); }},
      {"({2} * {0} + {1})", [=](const Point& p) { return (divisor * a.value(p)) + b.value(p); }},
      {"({0} / {2})", [=](const Point& p) { return (a.value(p) - modulo(a.value(p), divisor)) / divisor; }},
      {"({0} % {2})", [=](const Point& p) { return modulo(a.value(p), divisor); }},
      {"abs({0})", [=](const Point& p) { return std::abs(a.value(p)); }},
      {"min({0}, {1})", [=](const Point& p) { return std::min(a.value(p), b.value(p)); }},
      {"(if {3} then {0} else {1})",
       [=](const Point& p) { return test.value(p) != 0 ? a.value(p) : b.value(p); }}};
  const Formula& chosen = choices[random.below(choices.size())];
  return {fmt::format(fmt::runtime(chosen.text), a.text, b.text, divisor, test.text), chosen.value};
}

Formula condition(Random& random, int depth, bool has_argument) {
  const Formula a = number(random, depth, has_argument);
  const Formula b = number(random, 0, has_argument);
  const std::vector<Formula> choices = {
      {"{0} <= {1}", [=](const Point& p) { return a.value(p) <= b.value(p); }},
      {"{0} > {1}", [=](const Point& p) { return a.value(p) > b.value(p); }},
      {"{0} != {1}", [=](const Point& p) { return a.value(p) != b.value(p); }},
      {"(flag or {0} == {1})", [=](const Point& p) { return p[2] != 0 || a.value(p) == b.value(p); }},
      {"(flag -> {0} < {1})", [=](const Point& p) { return p[2] == 0 || a.value(p) < b.value(p); }}};
  const Formula& chosen = choices[random.below(choices.size())];
  return {fmt::format(fmt::runtime(chosen.text), a.text, b.text), chosen.value};
}

struct RandomMove {
  long player;
  /// The argument is within 1 of y, which no range can say, and so stays a quantifier.
  bool is_open;
  Formula guard;
  Formula x;
  Formula y;
  Formula flag;
};

/// Nothing if the guard or a range forbids the move.
std::optional<State> after_move(const RandomMove& move, const State& state, long argument, bool alternates) {
  Point p = {state[0], state[1], state[2], state[3], argument};
  if (std::abs(argument - (move.is_open ? state[1] : 0)) > 1 || move.guard.value(p) == 0) return std::nullopt;
  p[0] = move.x.value(p);
  p[1] = move.y.value(p);
  p[2] = move.flag.value(p);
  if (std::abs(p[0]) > 3 || p[1] < 0 || p[1] > 2) return std::nullopt;
  return State{p[0], p[1], p[2], alternates ? 1 - move.player : 0};
}

/// These arguments cover all legal ones, and some more.
constexpr std::array<long, 6> tried_arguments = {-2, -1, 0, 1, 2, 3};

std::vector<State> successors(const std::vector<RandomMove>& moves, const State& state, long owner,
                              bool alternates) {
  std::vector<State> found;
  for (const RandomMove& move : moves) {
    if (move.player != owner) continue;
    for (const long argument : tried_arguments) {
      if (const auto next = after_move(move, state, argument, alternates)) found.push_back(*next);
    }
  }
  return found;
}

NaiveArena arena_of(const SolvedModel& model, const std::vector<RandomMove>& moves, const Formula& his_turn) {
  const auto code_of = [](const State& state) { return NaiveArena::Code(state.begin(), state.end()); };
  NaiveArena arena;
  for (const auto& [state, winner] : model.winners) {
    NaiveArena::Position& position = arena.positions[code_of(state)];
    position.is_won = winner == 0;
    if ((model.alternates ? state[3] : his_turn.value({state[0], state[1], state[2], 0, 0})) == 1) {
      std::ranges::transform(successors(moves, state, 1, model.alternates),
                             std::back_inserter(position.replies), code_of);
      continue;
    }
    for (long number = 0; const RandomMove& move : moves) {
      if (move.player != 0) continue;
      for (const long argument : tried_arguments) {
        const auto next = after_move(move, state, argument, model.alternates);
        position.requests[{number, argument}] = next ? std::optional(code_of(*next)) : std::nullopt;
      }
      ++number;
    }
  }
  return arena;
}

}  // namespace

SolvedModel random_model(Random& random) {
  SolvedModel model;
  model.alternates = random.percent(70);
  const int attacker = random.percent(65) ? 1 : 0;
  const Formula his_turn = condition(random, 0, false);
  const Formula target = condition(random, 1, false);
  const long target_x = between(random, -3, 3);
  const long start = between(random, -3, 3);
  model.text = fmt::format(
      "var x: -3..3\nvar y: 0..2\nvar flag: bool\ninit x == {} and y <= 1 and not flag\n{} ({} and x >= "
      "{})\n",
      start, attacker == 1 ? "safe not" : "reach", target.text, target_x);
  if (!model.alternates) model.text += "turn player1 when " + his_turn.text + "\n";
  std::vector<RandomMove> moves;
  for (long count = between(random, 3, 5); count > 0; --count) {
    const Formula always = {"true", [](const Point&) { return 1; }};
    moves.push_back({count % 2, random.percent(30), random.percent(60) ? always : condition(random, 1, true),
                     number(random, static_cast<int>(between(random, 1, 2)), true), number(random, 1, true),
                     condition(random, 0, true)});
    const RandomMove& move = moves.back();
    if (move.is_open) model.has_open_argument.at(static_cast<std::size_t>(move.player)) = true;
    model.text += fmt::format("player{} go(k: {} {} {{ x = {}; y = {}; flag = {} }}\n", move.player,
                              move.is_open ? "int) when -1 <= k - y <= 1 and" : "-1..1) when",
                              move.guard.text, move.x.text, move.y.text, move.flag.text);
  }
  for (long code = 0; code < (model.alternates ? 84 : 42); ++code) {
    model.winners[{(code % 7) - 3, code / 7 % 3, code / 21 % 2, code / 42}] = 1 - attacker;
  }
  for (bool has_grown = true; std::exchange(has_grown, false);) {
    for (auto& [state, winner] : model.winners) {
      const Point p = {state[0], state[1], state[2], state[3], 0};
      const long owner = model.alternates ? state[3] : his_turn.value(p);
      const auto next = successors(moves, state, owner, model.alternates);
      const auto is_his = [&](const State& other) { return model.winners.at(other) == attacker; };
      const bool is_forced =
          owner == attacker ? std::ranges::any_of(next, is_his) : std::ranges::all_of(next, is_his);
      if (winner == attacker || (!is_forced && (target.value(p) == 0 || state[0] < target_x))) continue;
      winner = attacker;
      has_grown = true;
    }
  }
  model.winner = std::max(model.winners.at({start, 0, 0, 0}), model.winners.at({start, 1, 0, 0}));
  model.is_safety = attacker == 1;
  model.arena = arena_of(model, moves, his_turn);
  model.arena.initial = {{start, 0, 0, 0}, {start, 1, 0, 0}};
  return model;
}

namespace {

/// Locations 0 and 1 branch on a test, 2 is a sink, and in 3 the play is decided.
class RandomRpg {
 public:
  explicit RandomRpg(Random& random) : random_(random), is_safety_(random.percent(60)) {
    text_ = fmt::format(
        "type {0}\ninput d Int\noutput x Int\nloc l0 {1}\nloc l1 {1}\nloc l2 {1}\nloc l3 {2}\n"
        "init l0\ntrans l2 l2\ntrans l3 l3\n",
        is_safety_ ? "Safety" : "Reach", is_safety_ ? 1 : 0, is_safety_ ? 0 : 1);
    for (std::size_t index = 0; index < 2; ++index) {
      Location& location = locations_.at(index);
      location.test = test();
      text_ += fmt::format("trans l{} if {} then", index, location.test.text);
      location.then = leaf();
      text_ += "else";
      location.otherwise = leaf();
    }
  }

  SolvedModel solve() {
    for (std::size_t before = 1; std::exchange(before, attracted_.size()) != attracted_.size();) {
      for (long x = -reach; x <= reach; ++x) {
        for (const long location : {0, 1}) {
          if (she_copes(location, x) != is_safety_) attracted_.emplace(location, x);
        }
      }
    }
    SolvedModel model;
    model.text = text_;
    model.is_safety = is_safety_;
    model.arena = arena();
    for (long x = -reach; x <= reach; ++x) {
      if (is_attracted(0, x) == is_safety_) model.winner = 1;
    }
    return model;
  }

 private:
  /// Thresholds are within 3 and periods divide 12, so values within this cover all cases.
  static constexpr long reach = 16;
  /// Each choice's new x, and its target.
  using Leaf = std::vector<std::pair<Formula, long>>;
  struct Location {
    Formula test;
    Leaf then;
    Leaf otherwise;
  };

  Formula term() {
    const long of_x = between(random_, 0, 2);
    const long of_d = between(random_, 0, 1);
    const long modulus = between(random_, 2, 4);
    return {fmt::format("(mod (+ (* {} x) (* {} d) 1) {})", of_x, of_d, modulus),
            [=](const Point& p) { return modulo((of_x * p[0]) + (of_d * p[4]) + 1, modulus); }};
  }

  Formula test() {
    const long bound = between(random_, -3, 3);
    const std::size_t slot = random_.percent(50) ? 0 : 4;
    const Formula rest = term();
    if (random_.percent(40)) {
      return {"(= " + rest.text + " 0)", [=](const Point& p) { return rest.value(p) == 0; }};
    }
    return {fmt::format("(< {} (- {} 3))", slot == 0 ? 'x' : 'd', bound + 3),
            [=](const Point& p) { return p.at(slot) < bound; }};
  }

  Leaf leaf() {
    const Formula keep = {"x", [](const Point& p) { return p[0]; }};
    Leaf choices;
    text_ += " sys (";
    for (long count = between(random_, 1, 2); count > 0; --count) {
      const Formula update = random_.percent(30) ? keep : term();
      choices.emplace_back(update, between(random_, 0, 3));
      text_ += fmt::format("((x {})) l{} ", update.text, choices.back().second);
    }
    text_ += ")\n";
    return choices;
  }

  [[nodiscard]] bool is_attracted(long location, long x) const {
    return location == 3 || attracted_.contains({location, x});
  }

  /// Whether player 0 has, for every input, a choice into the attractor if she wants that, or else out of it.
  [[nodiscard]] bool she_copes(long index, long x) const {
    const Location& location = locations_.at(static_cast<std::size_t>(index));
    for (Point p = {x, 0, 0, 0, -reach}; p[4] <= reach; ++p[4]) {
      const auto suits = [&](const auto& choice) {
        return is_attracted(choice.second, choice.first.value(p)) != is_safety_;
      };
      if (std::ranges::none_of(location.test.value(p) != 0 ? location.then : location.otherwise, suits)) {
        return false;
      }
    }
    return true;
  }

  /// Her moves in the order of the locations and of their choices, with the position after each legal one.
  [[nodiscard]] std::map<NaiveArena::Code, std::optional<NaiveArena::Code>> requests(long index,
                                                                                     const Point& p) const {
    std::map<NaiveArena::Code, std::optional<NaiveArena::Code>> all;
    const auto add = [&](bool is_legal, long target, long x) {
      all.emplace(NaiveArena::Code{std::ssize(all), 0},
                  is_legal ? std::optional(NaiveArena::Code{target, x}) : std::nullopt);
    };
    for (long source = 0; const Location& location : locations_) {
      const bool is_here = source++ == index;
      const bool holds = location.test.value(p) != 0;
      for (const auto& [update, target] : location.then) add(is_here && holds, target, update.value(p));
      for (const auto& [update, target] : location.otherwise) add(is_here && !holds, target, update.value(p));
    }
    for (const long loop : {2, 3}) add(index == loop, loop, p[0]);
    return all;
  }

  /// Only values of x and d near 0, as a shield is asked about each pair.
  [[nodiscard]] NaiveArena arena() const {
    constexpr long near = 5;
    NaiveArena result;
    for (long x = -near; x <= near; ++x) {
      result.initial.push_back({0, x});
      for (const long location : {0, 1, 2, 3})
        result.positions[{location, x}].is_won = is_attracted(location, x) != is_safety_;
      for (const long location : {0, 1, 2}) {
        for (long d = -near; d <= near; ++d) {
          result.positions[{location, x}].replies.push_back({location, x, d});
          result.positions[{location, x, d}].requests = requests(location, {x, 0, 0, 0, d});
        }
      }
    }
    return result;
  }

  Random& random_;
  bool is_safety_;
  std::string text_;
  std::array<Location, 2> locations_;
  std::set<std::pair<long, long>> attracted_;
};

}  // namespace

SolvedModel random_rpg(Random& random) { return RandomRpg(random).solve(); }

Result by_polyhedra(const std::string& text, const Parameters& parameters) {
  const Game game = parse(text, parameters);
  Result result = solve_with(game, "polyhedra", 120);
  CAPTURE(text, result.reason);
  REQUIRE((result.winner || (result.conditions && result.conditions->undecided_when == "false")));
  REQUIRE(check(game, result.certificate).valid);
  return result;
}

}  // namespace haven::test
