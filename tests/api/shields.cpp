// Exported C shields of random games, held against brute force. A C program prints what the header's two
// functions answer at every position of player 0, and the test judges that.
#include <fmt/format.h>

#include <set>
#include <sstream>

#include "haven/export.hpp"
#include "support/circuit_games.hpp"
#include "support/files.hpp"
#include "support/graph_games.hpp"
#include "support/hostile_names.hpp"
#include "support/model_games.hpp"
#include "support/seeds.hpp"
#include "support/word_games.hpp"

namespace haven::test {
namespace {

using Code = NaiveArena::Code;

struct ShieldedGame {
  std::string text;
  std::string engine;
  NaiveArena arena;
  /// The body of a C function that answers for the position `at` and the move `ask`: 0 if the shield forbids
  /// the move, 1 if it allows it, and 2 more if it is the one picked. `$` stands for the header's prefix.
  /// Names are looked up in the header's tables, with `find(TABLE, name[INDEX])`.
  std::string answer;
  std::vector<std::string> names;
  /// The shield must allow every winning move.
  bool is_permissive = false;
  /// It is exact only at positions that plays can reach.
  bool needs_reachable = false;
};

bool is_won_at_start(const NaiveArena& arena) {
  return std::ranges::all_of(arena.initial,
                             [&](const Code& code) { return arena.positions.at(code).is_won; });
}

std::vector<std::string> new_names(const Renaming& renaming, std::vector<std::string> names) {
  for (std::string& name : names) name = renaming.of(name);
  return names;
}

// A position and a move are both {vertex}.
ShieldedGame shielded_graph(Random& random) {
  const NaiveGraph graph = random_graph(random, 2 + random.below(6));
  constexpr std::array<std::size_t, 5> endless_objectives = {0, 2, 3, 5, 6};  // Safety, (co-)Büchi, parity.
  const SolvedGame game = random_solved_games(random, graph).at(endless_objectives.at(random.below(5)));
  const std::vector<std::string> names = numbered_names("v", graph.size());
  const Renaming renaming(random, names, NameSyntax::in_quotes);
  NaiveArena arena = {{}, {{0}}};
  for (unsigned vertex = 0; vertex < graph.size(); ++vertex) {
    NaiveArena::Position& position = arena.positions[{vertex}];
    position.is_won = has(game.region, vertex);
    for (unsigned target = 0; target < graph.size(); ++target) {
      const bool is_edge = std::ranges::count(graph.successors[vertex], target) > 0;
      if (graph.owners[vertex] == 0)
        position.requests[{target}] = is_edge ? std::optional(Code{target}) : std::nullopt;
      if (graph.owners[vertex] == 1 && is_edge) position.replies.push_back({target});
    }
  }
  return {renaming.apply(game.text), "explicit", arena, R"(
    const int from = find($_vertex_names, name[at[0]]), to = find($_vertex_names, name[ask[0]]);
    return $_is_safe(from, to) + 2 * ($_pick(from) == to);)", new_names(renaming, names), true};
}

// A position and a move are both {length, letters...}.
ShieldedGame shielded_words(Random& random) {
  const bool finite_safe_set = random.percent(50);
  const NaiveWordGame game = random_word_game(random, finite_safe_set);
  const auto code_of = [](const std::string& word) {
    Code code = {std::ssize(word)};
    for (const char letter : word) code.push_back(letter - 'a');
    return code;
  };
  const std::vector<std::string> words = words_up_to(NaiveWordGame::max_length);
  const std::set<std::string> winning = naive_winning_words(game);
  NaiveArena arena;
  arena.positions[code_of(std::string(NaiveWordGame::max_length + 1, 'a'))] = {};  // All longer words.
  for (const std::string& word : words) {
    if (accepts(game.initial, word)) arena.initial.push_back(code_of(word));
    NaiveArena::Position& position = arena.positions[code_of(word)];
    position.is_won = winning.contains(word);
    const std::set<std::string> successors = outputs(game.moves, word, NaiveWordGame::max_length);
    if (accepts(game.player1, word))
      std::ranges::transform(successors, std::back_inserter(position.replies), code_of);
    if (!accepts(game.player0, word)) continue;
    for (const std::string& next : words) {
      position.requests[code_of(next)] =
          successors.contains(next) ? std::optional(code_of(next)) : std::nullopt;
    }
  }
  const Renaming renaming(random, {"a", "b"}, NameSyntax::block_word);
  return {renaming.apply(to_blocks(game)),
          finite_safe_set ? "automata" : "explicit",
          arena,
          R"(
    int word[8], next[8], picked[8];
    for (int i = 0; i < at[0]; ++i) word[i] = find($_letter_names, name[at[1 + i]]);
    for (int i = 0; i < ask[0]; ++i) next[i] = find($_letter_names, name[ask[1 + i]]);
    const int is_picked = $_pick(word, at[0], picked, 8) == ask[0] && !memcmp(picked, next, ask[0] * sizeof *next);
    return $_is_safe(word, at[0], next, ask[0]) + 2 * is_picked;)",
          new_names(renaming, {"a", "b"}),
          finite_safe_set};
}

// Player 1 moves at {latches}, and player 0 at {latches, his inputs}, where her move is {controls}. All are
// bit masks, with inputs and controls numbered together.
ShieldedGame shielded_circuit(Random& random) {
  SmallCircuit circuit = random_circuit(random);
  circuit.names = random_circuit_names(random, circuit);
  const std::size_t inputs = circuit.is_controllable.size();
  const std::vector<bool> is_won = circuit.winning_states();
  const Code error = {-1};
  NaiveArena arena = {{{error, {}}}, {}};
  for (unsigned state = 0; state < is_won.size(); ++state) {
    if (circuit.is_initial(state)) arena.initial.push_back({state});
    arena.positions[{state}].is_won = is_won[state];
    for (unsigned both = 0; both < 1U << inputs; ++both) {
      const Code halfway = {state, both & ~circuit.controls()};
      if ((both & circuit.controls()) == 0) arena.positions[{state}].replies.push_back(halfway);
      const int next = circuit.step(state, both);
      arena.positions[halfway].requests[{both & circuit.controls()}] = Code{next};
      if (next >= 0 && is_won[static_cast<unsigned>(next)]) arena.positions[halfway].is_won = true;
    }
  }
  std::vector<std::string> names = circuit.names;
  for (std::size_t input = 0; input < inputs; ++input) {
    if (circuit.is_controllable[input]) names[input].insert(0, "controllable_");
  }
  const std::string sizes = fmt::format("const int all_inputs = {}, all_latches = {}, hers = {};", inputs,
                                        circuit.latches.size(), circuit.controls());
  return {circuit.text(),
          std::array{"bdd", "sat", "explicit"}.at(random.below(3)),
          arena,
          sizes + R"(
    bool latches[8] = {0}, inputs[8] = {0}, controls[8] = {0}, picked[8] = {0};
    for (int i = 0; i < all_latches; ++i) latches[find($_latch_names, name[all_inputs + i])] = at[0] >> i & 1;
    for (int i = 0; i < all_inputs; ++i) {
      if (hers >> i & 1) controls[find($_control_names, name[i])] = ask[0] >> i & 1;
      else inputs[find($_input_names, name[i])] = at[1] >> i & 1;
    }
    $_pick(latches, inputs, picked);
    return $_is_safe(latches, inputs, controls) + 2 * !memcmp(picked, controls, sizeof picked);)",
          names,
          false,
          true};
}

constexpr std::string_view model_answer = R"(
    $_move move = {ask[0], {ask[1]}}, picked = {0, {0}};
    const int is_picked = $_pick(state, &picked) && picked.kind == ask[0] && picked.arguments[0] == ask[1];
    return $_is_safe(state, &move) + 2 * is_picked;)";

ShieldedGame shielded_model(Random& random) {
  SolvedModel model = random_model(random);
  while (!model.is_safety || model.has_open_argument[0]) model = random_model(random);
  const Renaming renaming(random, {"x", "y", "flag", "k", "go"}, NameSyntax::identifier);
  const std::string engine = std::array{"smt-fixpoint", "explicit", "bdd", "sat"}.at(
      random.below(model.has_open_argument[1] ? 2 : 4));
  return {renaming.apply(model.text),
          engine,
          model.arena,
          R"(
    int64_t state[4] = {0}; /* If there is a turn, it is 0. */
    for (int i = 0; i < 3; ++i) state[find($_var_names, name[i])] = at[i];)" +
              std::string(model_answer),
          new_names(renaming, {"x", "y", "flag"}),
          engine == "smt-fixpoint"};
}

ShieldedGame shielded_rpg(Random& random) {
  SolvedModel model = random_rpg(random);
  while (!model.is_safety) model = random_rpg(random);
  const Renaming renaming(random, {"x", "d", "l0", "l1", "l2", "l3"}, NameSyntax::in_bars);
  // The explicit engine proves only those games that the reader's reductions make finite.
  const bool is_explicit = random.percent(50) && solve_with(parse(model.text), "explicit").winner.has_value();
  return {renaming.apply(model.text), is_explicit ? "explicit" : "smt-fixpoint", model.arena,
          R"(
    int64_t state[4] = {0, 0, at[0], 0}; /* The location and the turn come last. */
    for (int i = 0; i < 2; ++i) state[find($_var_names, name[i])] = at[1 + i];)" +
              std::string(model_answer),
          new_names(renaming, {"x", "d"})};
}

constexpr std::size_t code_size = 6;

/// Reads a game's number, a position and a move from each line, and prints a digit for each.
std::string c_program(const std::vector<ShieldedGame>& games) {
  std::string text = R"(#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static int find(const char *const *table, const char *name) {
  for (int i = 0; table[i]; ++i) if (strcmp(table[i], name) == 0) return i;
  fprintf(stderr, "the header lacks the name %s\n", name);
  exit(1);
}
)";
  std::string functions;
  for (std::size_t index = 0; index < games.size(); ++index) {
    const std::string prefix = fmt::format("game{}", index);
    std::string names;
    for (const std::string& name : games[index].names) {
      names += '"';
      for (const char c : name) names += fmt::format("\\{:03o}", static_cast<unsigned char>(c));
      names += "\", ";
    }
    text += fmt::format(
        "#include \"{0}.h\"\nstatic int {0}(const int *at, const int *ask) {{\nconst char *name[] = "
        "{{{1}0}};\n",
        prefix, names);
    for (const char c : games[index].answer) text += c == '$' ? prefix : std::string(1, c);
    text += "\n}\n";
    functions += prefix + ", ";
  }
  return text + fmt::format(R"(int main(void) {{
  int (*const games[])(const int *, const int *) = {{{0}}};
  for (int game, codes[2 * {1}]; scanf("%d", &game) == 1; putchar('0' + games[game](codes, codes + {1})))
    for (int i = 0; i < 2 * {1}; ++i) if (scanf("%d", &codes[i]) != 1) return 1;
  return 0;
}}
)",
                            functions, code_size);
}

std::string questions_about(const NaiveArena& arena, std::size_t game) {
  const auto padded = [](Code code) {
    code.resize(code_size);
    return fmt::format("{}", fmt::join(code, " "));
  };
  std::string text;
  for (const auto& [code, position] : arena.positions) {
    const std::string start = fmt::format("{} {} ", game, padded(code));
    for (const auto& request : position.requests) text += start + padded(request.first) + "\n";
  }
  return text;
}

/// What a header answers at one position.
struct ShieldAnswer {
  std::set<Code> allowed;
  std::optional<Code> picked;
};
using ShieldAnswers = std::map<Code, ShieldAnswer>;

ShieldAnswers read_answers(const NaiveArena& arena, std::istream& digits) {
  ShieldAnswers answers;
  for (const auto& [code, position] : arena.positions) {
    ShieldAnswer& answer = answers[code];
    for (const auto& request : position.requests) {
      const int digit = digits.get() - '0';
      if (digit % 2 == 1) answer.allowed.insert(request.first);
      if (digit >= 2) answer.picked = request.first;
    }
  }
  return answers;
}

std::string move_fault(const ShieldedGame& game, const Code& code, const ShieldAnswer& answer) {
  const NaiveArena::Position& position = game.arena.positions.at(code);
  for (const auto& [move, next] : position.requests) {
    const bool wins = next && game.arena.positions.at(*next).is_won;
    const bool is_allowed = answer.allowed.contains(move);
    if (is_allowed ? !wins : wins && position.is_won && game.is_permissive) {
      return fmt::format("at {} the shield {} the move {}", fmt::join(code, " "),
                         is_allowed ? "allows" : "forbids", fmt::join(move, " "));
    }
  }
  return "";
}

/// The shield allows no losing move, and in every play that obeys it, the header picks a move that it allows.
std::string shield_fault(const ShieldedGame& game, const ShieldAnswers& answers) {
  std::set<Code> reached;
  for (std::vector<Code> pending = game.arena.initial; !pending.empty();) {
    const Code code = pending.back();
    pending.pop_back();
    if (!reached.insert(code).second) continue;
    const NaiveArena::Position& position = game.arena.positions.at(code);
    const ShieldAnswer& answer = answers.at(code);
    if (std::string fault = move_fault(game, code, answer); !fault.empty()) return fault;
    if (!position.requests.empty() && !(answer.picked && answer.allowed.contains(*answer.picked))) {
      return fmt::format("at {} the header picks no move that it allows", fmt::join(code, " "));
    }
    pending.insert(pending.end(), position.replies.begin(), position.replies.end());
    for (const Code& move : answer.allowed) pending.push_back(position.requests.at(move).value());
  }
  if (game.needs_reachable) return "";
  for (const auto& [code, answer] : answers) {
    if (std::string fault = move_fault(game, code, answer); !fault.empty()) return fault;
  }
  return "";
}

/// Exports `count` games that player 0 wins, and the lost ones on the way must get no header.
void check_shields(ShieldedGame (*generate)(Random&), std::size_t count) {
  const Sandbox sandbox;
  std::vector<ShieldedGame> games;
  std::string questions;
  for (unsigned seed = tested_seeds().first; games.size() < count; ++seed) {
    Random random(seed);
    ShieldedGame game = generate(random);
    CAPTURE(seed, game.text, game.engine);
    Options options;
    options.engine = game.engine;
    options.limits.seconds = 60;
    const std::string prefix = fmt::format("game{}", games.size());
    const std::optional<std::string> header = export_c(parse(game.text), options, prefix);
    REQUIRE(header.has_value() == is_won_at_start(game.arena));
    if (!header) continue;
    sandbox.write(prefix + ".h", header.value_or(""));
    questions += questions_about(game.arena, games.size());
    games.push_back(std::move(game));
  }
  sandbox.write("main.c", c_program(games));
  sandbox.write("questions", questions);
  const Outcome outcome = sandbox.run(
      "cc -std=c99 -Wall -Werror -fsanitize=undefined -fno-sanitize-recover=all main.c && ./a.out "
      "<questions");
  CAPTURE(outcome.err);
  REQUIRE(outcome.status == 0);
  REQUIRE(std::ssize(outcome.out) == std::ranges::count(questions, '\n'));
  std::istringstream digits(outcome.out);
  for (const ShieldedGame& game : games) {
    const std::string fault = shield_fault(game, read_answers(game.arena, digits));
    CAPTURE(game.text, game.engine, fault);
    CHECK(fault.empty());
  }
}

}  // namespace

TEST_CASE("exported shields of graphs agree with brute force") { check_shields(shielded_graph, 40); }
TEST_CASE("exported shields of games on words agree with brute force") { check_shields(shielded_words, 20); }
TEST_CASE("exported shields of circuits agree with brute force") { check_shields(shielded_circuit, 30); }
TEST_CASE("exported shields of models agree with brute force") { check_shields(shielded_model, 12); }
TEST_CASE("exported shields of .rpg games agree with brute force") { check_shields(shielded_rpg, 12); }

TEST_CASE("brute force finds a shield that allows too much or too little") {
  ShieldedGame game;
  game.arena.initial = {{0}};
  game.arena.positions = {{{0}, {true, {{{0}, Code{0}}, {{1}, Code{1}}, {{2}, std::nullopt}}}}, {{1}, {}}};
  const auto fault_with = [&](const ShieldAnswer& answer) {
    return shield_fault(game, {{{0}, answer}, {{1}, {}}});
  };
  CHECK(fault_with({{{0}}, Code{0}}).empty());
  CHECK_THAT(fault_with({{{0}, {1}}, Code{0}}), contains("allows the move 1"));
  CHECK_THAT(fault_with({{{0}, {2}}, Code{0}}), contains("allows the move 2"));
  CHECK_THAT(fault_with({{{0}}, Code{1}}), contains("picks no move"));
  game.is_permissive = true;
  CHECK_THAT(fault_with({}), contains("forbids the move 0"));
}

}  // namespace haven::test
