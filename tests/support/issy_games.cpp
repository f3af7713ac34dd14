// Each block is an automaton with priorities, and player 0 needs the highest recurring one of each to be odd.
// McNaughton's algorithm solves their product.
#include "support/issy_games.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <utility>

namespace haven::test {
namespace {
namespace issy {

enum Slot : std::uint8_t { i, d, b, x, next_b, next_x };
/// The first game confines `d` and `x` to 0, 1 and 2.
constexpr long numbers = 3;

struct Expression {
  std::string high;
  std::string low;
  std::function<long(const IssyRound&)> value;
  /// How tightly its outermost operator binds.
  int level = 9;
};

/// With no more parentheses than the table of precedence asks for.
template <class Operation>
Expression binary(const Expression& left, const char* high, const char* low, const Expression& right,
                  int level, Operation operation) {
  const bool groups_right = std::string_view(high).ends_with("->");
  const auto text = [&](const Expression& operand, bool may_be_level) {
    return operand.level > level || (operand.level == level && may_be_level) ? operand.high
                                                                             : "(" + operand.high + ")";
  };
  return {fmt::format("{} {} {}", text(left, !groups_right), high, text(right, groups_right)),
          fmt::format("({} {} {})", low, left.low, right.low),
          [first = left.value, second = right.value, operation](const IssyRound& round) -> long {
            return operation(first(round), second(round));
          },
          level};
}

Expression name(Slot slot) {
  const std::string letter(1, std::string_view("idbxbx")[slot]);
  return {letter + (slot >= next_b ? "'" : ""), letter + (slot >= next_b ? "~" : ""),
          [slot](const IssyRound& round) { return round.at(slot); }};
}

Expression number(long value) {
  return {std::to_string(value), std::to_string(value), [value](const IssyRound&) { return value; }};
}

Expression bracketed(const Expression& term) { return {"[" + term.high + "]", term.low, term.value}; }

Expression same(const Expression& left, const Expression& right) {
  return bracketed(binary(left, "=", "=", right, 0, std::equal_to()));
}

Expression no_more(const Expression& left, const Expression& right) {
  return bracketed(binary(left, "<=", "<=", right, 0, std::less_equal()));
}

Expression both(const Expression& left, const Expression& right) {
  return binary(left, "&&", "and", right, 4, std::logical_and());
}

Expression either(const Expression& left, const Expression& right) {
  return binary(left, "||", "or", right, 3, std::logical_or());
}

/// A formula over two conditions, and its automaton.
struct Shape {
  const char* high;
  const char* low;
  /// By state: the priority; then the next state if neither condition holds, the first, the second, or both.
  std::vector<std::string_view> states;
};

const std::vector<Shape>& shapes() {
  static const std::vector<Shape> all = {
      {"assert G {0}", "() ((G {0}))", {"1 1010", "0 1111"}},
      {"assert F {0}", "() ((F {0}))", {"0 0101", "1 1111"}},
      {"assert G F {0}", "() ((G (F {0})))", {"0 0101", "1 0101"}},
      {"assert F G {0}", "() ((F (G {0})))", {"2 0101", "1 0101"}},
      {"assert {0} U {1}", "() ((U {0} {1}))", {"0 1022", "0 1111", "1 2222"}},
      {"assert {0} W {1}", "() ((W {0} {1}))", {"1 1022", "0 1111", "1 2222"}},
      {"assert {0} R {1}", "() ((R {0} {1}))", {"1 1102", "0 1111", "1 2222"}},
      {"assert G ({0} -> X {1})", "() ((G (or (not {0}) (X {1}))))", {"1 0101", "1 2201", "0 2222"}},
      {"assert G ({0} -> F {1})", "() ((G (or (not {0}) (F {1}))))", {"1 0100", "0 1100"}},
      {"assert G {0} && F {1}", "() ((G {0}) (F {1}))", {"0 1012", "0 1111", "1 1212"}},
      {"assume {0} assert G {1}", "({0}) ((G {1}))", {"1 1213", "1 1111", "0 2222", "1 2233"}},
      {"assume G {0} assert G {1}", "((G {0})) ((G {1}))", {"1 1210", "1 1111", "0 1212"}},
      {"assume G F {0} assert G F {1}", "((G (F {0}))) ((G (F {1})))", {"1 0122", "2 0122", "3 0122"}}};
  return all;
}

struct FormulaBlock {
  const Shape* shape;
  Expression first;
  Expression second;
};

struct GameBlock {
  std::string_view objective;
  std::vector<unsigned> ranks = {};
  std::vector<Expression> domains = {};
  std::map<std::pair<unsigned, unsigned>, Expression> transitions = {};
};

struct Blocks {
  std::vector<GameBlock> games;
  std::vector<FormulaBlock> formulas;
  std::string macros;
};

class Generator {
 public:
  explicit Generator(Random& random) : random_(random) {}

  Blocks generate(unsigned games) && {
    has_numbers_ = games > 0;
    while (blocks_.games.size() < games) add_game();
    for (unsigned count = games == 0 ? 1 + random_.below(2) : random_.below(5) / 2; count > 0; --count)
      blocks_.formulas.push_back({&shapes()[random_.below(shapes().size())], condition(1), condition(1)});
    return std::move(blocks_);
  }

 private:
  Expression term(int depth) {
    if (depth == 0)
      return random_.percent(30) ? number(random_.below(numbers)) : name(random_.percent(60) ? x : d);
    Expression left = term(depth - 1);
    switch (random_.below(6)) {
      case 0: return binary(left, "+", "+", term(depth - 1), 1, std::plus());
      case 1: return binary(left, "-", "-", term(depth - 1), 1, std::minus());
      case 2:
        return binary(left, "mod", "mod", number(3), 2,
                      [](long value, long by) { return ((value % by) + by) % by; });
      case 3:
        return {"abs (" + left.high + ")", "(abs " + left.low + ")",
                [value = left.value](const IssyRound& round) { return std::abs(value(round)); }};
      default: return left;
    }
  }

  Expression atom() {
    constexpr std::array truths = {i, b, next_b};
    const unsigned kind = random_.below(has_numbers_ ? 11 : 4);
    if (kind < 3) return name(truths.at(kind));
    if (kind == 3) return same(name(next_b), name(random_.percent(50) ? i : b));
    if (kind == 4) return {"keep(b)", "(= b~ b)", same(name(next_b), name(b)).value};
    if (kind == 5) return {"havoc(b)", "(= x~ x)", same(name(next_x), name(x)).value};
    const Expression right = term(2);
    if (kind == 6) return same(binary(name(next_x), "*", "*", number(2), 2, std::multiplies()), right);
    if (kind <= 8) return same(name(next_x), right);
    return no_more(kind == 9 ? name(next_x) : term(0), right);
  }

  Expression condition(int depth) {
    if (depth == 0) return atom();
    Expression left = condition(depth - 1);
    switch (random_.below(9)) {
      case 0:
      case 1: return both(left, condition(depth - 1));
      case 2:
      case 3: return either(left, condition(depth - 1));
      case 4: return binary(left, "->", "=>", condition(depth - 1), 2, std::less_equal());
      case 5: return binary(left, "<->", "=", condition(depth - 1), 1, std::equal_to());
      case 6:
        return {left.level > 4 ? "!" + left.high : "!(" + left.high + ")", "(not " + left.low + ")",
                [value = left.value](const IssyRound& round) { return 1 - value(round); }};
      case 7: {
        const std::string macro = fmt::format("m{}", blocks_.macros.size());
        blocks_.macros += fmt::format("def {} = {}\n", macro, left.high);
        return {macro, left.low, left.value};
      }
      default: return left;
    }
  }

  static Expression between(Slot slot, long low, long high) {
    return both(no_more(number(low), name(slot)), no_more(name(slot), number(high)));
  }

  void add_game() {
    constexpr std::array objectives = {"Safety", "Reachability", "Buechi", "CoBuechi", "ParityMaxOdd"};
    const bool is_first = blocks_.games.empty();
    GameBlock game = {objectives.at(random_.below(objectives.size()))};
    const unsigned size = 1 + random_.below(is_first ? 3 : 2);
    for (unsigned location = 0; location < size; ++location) {
      game.ranks.push_back(random_.below(4));
      const long low = random_.percent(20) ? 1 : 0;
      const Expression range = between(x, low, random_.percent(20) ? 1 : 2);
      game.domains.push_back(random_.percent(10) ? both(range, name(b)) : range);
      for (unsigned target = 0; target < size; ++target) {
        if (target != (location + 1) % size && random_.percent(30)) continue;
        const Expression relation = condition(2);
        game.transitions.emplace(std::pair(location, target),
                                 is_first ? both(relation, between(d, 0, 2)) : relation);
      }
    }
    blocks_.games.push_back(std::move(game));
  }

  Random& random_;
  Blocks blocks_;
  bool has_numbers_ = false;
};

void write(const Blocks& blocks, SolvedIssy& result) {
  std::string& high = result.issy = "input bool i\ninput int d\nstate bool b\n";
  std::string& low = result.llissy = "(((input Bool i) (input Int d) (state Bool b) (state Int x))\n(";
  for (const auto& [shape, first, second] : blocks.formulas) {
    high += "formula { " +
            fmt::format(fmt::runtime(shape->high), "(" + first.high + ")", "(" + second.high + ")") + " }\n";
    low += "(" + fmt::format(fmt::runtime(shape->low), "(ap " + first.low + ")", "(ap " + second.low + ")") +
           ")\n";
  }
  low += ")\n(";
  for (const GameBlock& game : blocks.games) {
    high += fmt::format("game {} from l0 {{\n", game.objective);
    low += "((";
    for (std::size_t location = 0; location < game.ranks.size(); ++location) {
      high +=
          fmt::format("  loc l{} {} with {}\n", location, game.ranks[location], game.domains[location].high);
      low += fmt::format("(l{} {} {})\n", location, game.ranks[location], game.domains[location].low);
    }
    low += ") (";
    for (const auto& [ends, relation] : game.transitions) {
      high += fmt::format("  from l{} to l{} with {}\n", ends.first, ends.second, relation.high);
      low += fmt::format("(l{} l{} {})\n", ends.first, ends.second, relation.low);
    }
    high += "}\n";
    low += fmt::format(") (l0 {}))\n", game.objective);
  }
  high += blocks.macros + "state int x\n";
  low += "))\n";
}

class Enumerator {
 public:
  explicit Enumerator(const Blocks& blocks) : blocks_(blocks), range_(blocks.games.empty() ? 1 : numbers) {
    for (const GameBlock& game : blocks.games) {
      std::vector<Locations> longer;
      for (const Locations& locations : all_locations_) {
        for (unsigned location = 0; location < game.ranks.size(); ++location)
          longer.emplace_back(locations).push_back(location);
      }
      all_locations_ = longer;
    }
  }

  [[nodiscard]] bool might_block() const {
    for (const Locations& locations : all_locations_) {
      for (long values = 0; values < 2 * range_; ++values) {
        if (is_in_domain(locations, values % 2, values / 2) &&
            rounds_from(locations, values % 2, values / 2).empty())
          return true;
      }
    }
    return false;
  }

  void solve(SolvedIssy& result) && {
    for (long values = 0; values < 2 * range_; ++values) {
      const State start = {values % 2, values / 2, all_locations_[0], Locations(blocks_.games.size()),
                           Locations(blocks_.formulas.size())};
      if (is_in_domain(start.locations, start.b, start.x))
        result.initial[{start.b, start.x}] = vertex_of(start);
    }
    for (std::size_t vertex = 0; vertex < vertices_.size(); ++vertex) {
      result.positions.emplace_back();
      if (vertices_[vertex].state && !expand(vertex, result.positions.back())) return;
    }
    const Set won = won_by_player0(Set(vertices_.size(), true));
    for (std::size_t vertex = 0; vertex < won.size(); ++vertex) result.positions[vertex].is_won = won[vertex];
    result.winner =
        std::ranges::all_of(result.initial, [&](const auto& start) { return won[start.second]; }) ? 0 : 1;
  }

 private:
  using Locations = std::vector<unsigned>;
  using Set = std::vector<bool>;

  struct State {
    long b;
    long x;
    Locations locations;
    /// By game: 1 once it has been at an unsafe location, or at a target.
    Locations is_decided;
    Locations automata;
    auto operator<=>(const State&) const = default;
  };
  /// Player 1's if it has a state. Else he has picked the inputs.
  struct Vertex {
    std::optional<State> state;
    std::vector<unsigned> priorities;
    std::vector<std::size_t> successors = {};
  };

  [[nodiscard]] bool is_in_domain(const Locations& locations, long flag, long count) const {
    for (std::size_t game = 0; game < locations.size(); ++game) {
      if (blocks_.games[game].domains[locations[game]].value({0, 0, flag, count}) == 0) return false;
    }
    return true;
  }

  [[nodiscard]] std::vector<std::pair<IssyRound, Locations>> rounds_from(const Locations& from, long flag,
                                                                         long count) const {
    std::vector<std::pair<IssyRound, Locations>> rounds;
    for (long code = 0; code < 4 * range_ * range_; ++code) {
      const IssyRound round = {code % 2, code / 4 % range_, flag, count, code / 2 % 2, code / 4 / range_};
      for (const Locations& to : all_locations_) {
        bool is_legal = true;
        for (std::size_t game = 0; game < to.size() && is_legal; ++game) {
          const auto& transitions = blocks_.games[game].transitions;
          const auto found = transitions.find({from[game], to[game]});
          is_legal = found != transitions.end() && found->second.value(round) != 0;
        }
        if (is_legal && is_in_domain(to, round[next_b], round[next_x])) rounds.emplace_back(round, to);
      }
    }
    return rounds;
  }

  std::size_t vertex_of(State state) {
    std::vector<unsigned> priorities;
    for (std::size_t game = 0; game < blocks_.games.size(); ++game) {
      const std::string_view objective = blocks_.games[game].objective;
      const unsigned rank = blocks_.games[game].ranks[state.locations[game]];
      unsigned& is_decided = state.is_decided[game];
      if (objective == (rank == 0 ? "Safety" : "Reachability")) is_decided = 1;
      const std::map<std::string_view, unsigned> by_objective = {{"Safety", 1 - is_decided},
                                                                 {"Reachability", is_decided},
                                                                 {"Buechi", rank > 0 ? 1 : 0},
                                                                 {"CoBuechi", rank > 0 ? 1 : 2},
                                                                 {"ParityMaxOdd", rank}};
      priorities.push_back(by_objective.at(objective));
    }
    for (std::size_t formula = 0; formula < state.automata.size(); ++formula)
      priorities.push_back(entry(formula, state.automata[formula], 0));
    const auto [known, is_new] = numbers_.try_emplace(state, vertices_.size());
    if (is_new) vertices_.push_back({state, priorities});
    return known->second;
  }

  [[nodiscard]] unsigned entry(std::size_t formula, unsigned state, long column) const {
    return static_cast<unsigned>(
        blocks_.formulas[formula].shape->states[state][static_cast<std::size_t>(column)] - '0');
  }

  /// False if the play is blocked there. One that is already lost needs no way on.
  bool expand(std::size_t vertex, SolvedIssy::Position& position) {
    const State state = *vertices_[vertex].state;
    for (std::size_t game = 0; game < blocks_.games.size(); ++game) {
      if (blocks_.games[game].objective != "Safety" || state.is_decided[game] == 0) continue;
      vertices_[vertex].successors = {vertex};
      return true;
    }
    std::map<std::pair<long, long>, std::vector<std::size_t>> by_inputs;
    for (const auto& [round, to] : rounds_from(state.locations, state.b, state.x)) {
      State next = {round[next_b], round[next_x], to, state.is_decided, state.automata};
      for (std::size_t formula = 0; formula < next.automata.size(); ++formula) {
        const FormulaBlock& block = blocks_.formulas[formula];
        next.automata[formula] = entry(formula, state.automata[formula],
                                       2 + block.first.value(round) + (2 * block.second.value(round)));
      }
      std::string names;
      for (const unsigned location : to) names += fmt::format("{}l{}", names.empty() ? "" : "_", location);
      by_inputs[{round[i], round[d]}].push_back(position.successors[{round, to.empty() ? "running" : names}] =
                                                    vertex_of(next));
    }
    for (const auto& [inputs, successors] : by_inputs) {
      vertices_[vertex].successors.push_back(vertices_.size());
      vertices_.push_back({std::nullopt, vertices_[vertex].priorities, successors});
    }
    return !by_inputs.empty();
  }

  /// What is left of `within` without the vertices from which `player` can force a visit to `targets`.
  [[nodiscard]] Set avoiding(int player, const Set& targets, const Set& within) const {
    Set rest = within;
    for (bool shrinks = true; std::exchange(shrinks, false);) {
      for (std::size_t vertex = rest.size(); vertex-- > 0;) {
        if (!rest[vertex]) continue;
        bool can_enter = false;
        bool can_escape = false;
        for (const std::size_t next : vertices_[vertex].successors) {
          if (within[next]) (rest[next] ? can_escape : can_enter) = true;
        }
        if (!targets[vertex] &&
            (vertices_[vertex].state.has_value() == (player == 1) ? !can_enter : can_escape))
          continue;
        rest[vertex] = false;
        shrinks = true;
      }
    }
    return rest;
  }

  /// The player whom the highest priorities favour wins everywhere, unless the other wins somewhere while one
  /// of those is avoided.
  [[nodiscard]] Set won_by_player0(const Set& within) const {
    if (std::ranges::count(within, true) == 0) return within;
    std::vector<unsigned> highest(vertices_[0].priorities.size());
    for (std::size_t vertex = 0; vertex < within.size(); ++vertex) {
      for (std::size_t block = 0; within[vertex] && block < highest.size(); ++block)
        highest[block] = std::max(highest[block], vertices_[vertex].priorities[block]);
    }
    const int player =
        std::ranges::all_of(highest, [](unsigned priority) { return priority % 2 == 1; }) ? 0 : 1;
    for (std::size_t block = 0; block < highest.size(); ++block) {
      Set top;
      for (const Vertex& vertex : vertices_) top.push_back(vertex.priorities[block] == highest[block]);
      const Set below = avoiding(player, top, within);
      Set lost = won_by_player0(below);
      for (std::size_t vertex = 0; vertex < lost.size(); ++vertex)
        lost[vertex] = below[vertex] && lost[vertex] == (player == 1);
      if (std::ranges::count(lost, true) == 0) continue;
      const Set rest = avoiding(1 - player, lost, within);
      Set won = won_by_player0(rest);
      for (std::size_t vertex = 0; vertex < won.size(); ++vertex)
        won[vertex] = won[vertex] || (player == 1 && within[vertex] && !rest[vertex]);
      return won;
    }
    return player == 0 ? within : Set(within.size());
  }

  const Blocks& blocks_;
  long range_;
  std::vector<Locations> all_locations_ = {{}};
  std::vector<Vertex> vertices_;
  std::map<State, std::size_t> numbers_;
};

}  // namespace issy
}  // namespace

SolvedIssy random_issy(Random& random) {
  const bool may_block = random.percent(15);
  const unsigned games = (random.below(6) + 3) / 4;
  issy::Blocks blocks = issy::Generator(random).generate(games);
  while (!may_block && issy::Enumerator(blocks).might_block())
    blocks = issy::Generator(random).generate(games);
  SolvedIssy result;
  write(blocks, result);
  result.might_block = issy::Enumerator(blocks).might_block();
  issy::Enumerator(blocks).solve(result);
  return result;
}

}  // namespace haven::test
