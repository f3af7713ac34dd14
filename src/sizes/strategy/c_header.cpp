// Each of her moves becomes one automaton, which reads a state together with the move's arguments, and
// accepts if the move is legal and leads into the winning set. The shield runs it. The controller searches it
// for arguments.
#include "sizes/strategy/c_header.hpp"

#include <fmt/core.h>

#include "automata/minimise.hpp"
#include "automata/sets.hpp"
#include "automata/subsets.hpp"
#include "automata/transducer.hpp"
#include "base/c_text.hpp"
#include "sizes/strategy/strategy.hpp"
#include "words/strategy/c_header.hpp"

namespace haven::sizes {
namespace {

constexpr std::string_view about =
    R"( * It serves every size n for which $_wins(n) holds, in time proportional to n.
 * A state is an array of pointers, indexed by the constants @_VAR_...: to the value of a variable, or to the n cells
 * of an array. A truth value is 0 or 1, and a case of an enumeration is its position, from 0.
 * A move has a kind, one of the constants @_MOVE_..., and pointers of the same kind, indexed by @_ARGUMENT_...
 * They point to your memory, and only those of that move are used. $_pick needs them all.
)";

constexpr std::string_view functions = R"(
typedef struct {
  int kind;
  int32_t *arguments[@_ARGUMENT_COUNT + 1];
} $_move;

/* A field's row has its kind (0: scalar, 1: array, 2: index), its lowest value, its number of digits, and the weight of
 * a digit in the letter for the scalars, and in a letter for a cell. A move's row has its first and last argument,
 * how many letters those have for the scalars and in all, the number of its states, and where its table starts. */
enum { @_FIELD_ROW_ = 5, @_MOVE_ROW_ = 6 };

/* The letter at a place, where 0 is for the scalars and i + 1 for the cell i; or -1 if a value is out of range. */
static inline int32_t $_letter_(const int32_t *fields, int count, const int32_t *const *values, int32_t heads, int n, int place) {
  int32_t letter = place == 0 ? 0 : heads;
  for (int index = 0; index < count; ++index) {
    const int32_t *row = fields + index * @_FIELD_ROW_, weight = row[place == 0 ? 3 : 4];
    if (!values[index]) return -1;
    if (weight == 0) continue;
    const int64_t digit = (int64_t)values[index][row[0] == 1 ? place - 1 : 0] - row[1];
    if (row[0] == 2 ? digit < -1 || digit >= n : digit < 0 || digit >= row[2]) return -1;
    letter += weight * (int32_t)(row[0] == 2 ? digit == place - 1 : digit);
  }
  return letter;
}

/* A table has a row for each state: whether it accepts, and the next state for each letter, or -1. */
static inline const int32_t *$_row_(const int32_t *move, int32_t state) {
  return $_tables_ + move[5] + (size_t)state * (size_t)(@_LETTERS_ * move[3] + 1);
}

static inline bool $_wins(int n) {
  return n >= 0 && $_sizes_[n < @_SIZES_ ? n : @_SIZES_ - @_PERIOD_ + (n - @_SIZES_) % @_PERIOD_];
}

/* Whether she can make this move, and is known to stay safe for ever after it. */
static inline bool $_is_safe(int n, const int32_t *const state[], const $_move *move) {
  if (!$_wins(n) || move->kind < 0 || move->kind >= @_MOVE_COUNT) return false;
  const int32_t *row = $_moves_ + move->kind * @_MOVE_ROW_;
  int32_t at = 0;
  for (int place = 0; place <= n && at >= 0; ++place) {
    const int32_t letter = $_letter_($_variables_, @_VAR_COUNT, state, @_HEADS_, n, place);
    const int32_t choice = $_letter_($_arguments_ + row[0] * @_FIELD_ROW_, row[1] - row[0],
                                     (const int32_t *const *)move->arguments + row[0], row[2], n, place);
    at = letter < 0 || choice < 0 ? -1 : $_row_(row, at)[1 + letter * row[3] + choice];
  }
  return at >= 0 && $_row_(row, at)[0];
}

/* Fills in the arguments of one move. `alive` says for each place from which states the automaton can still accept. */
static inline bool $_complete_(int n, const int32_t *const state[], $_move *move, unsigned char *alive) {
  const int32_t *row = $_moves_ + move->kind * @_MOVE_ROW_;
  const size_t states = (size_t)row[4];
  for (int32_t at = 0; at < row[4]; ++at) alive[((size_t)n + 1) * states + (size_t)at] = $_row_(row, at)[0] != 0;
  for (int place = n; place >= 0; --place) {
    const int32_t letter = $_letter_($_variables_, @_VAR_COUNT, state, @_HEADS_, n, place);
    if (letter < 0) return false;
    for (int32_t at = 0; at < row[4]; ++at) {
      const int32_t *next = $_row_(row, at) + 1 + letter * row[3];
      bool can = false;
      for (int32_t choice = 0; choice < row[3] && !can; ++choice)
        can = next[choice] >= 0 && alive[((size_t)place + 1) * states + (size_t)next[choice]];
      alive[(size_t)place * states + (size_t)at] = can;
    }
  }
  if (!alive[0]) return false;
  for (int32_t place = 0, at = 0; place <= n; ++place) {
    const int32_t *next = $_row_(row, at) + 1 + $_letter_($_variables_, @_VAR_COUNT, state, @_HEADS_, n, place) * row[3];
    int32_t choice = 0;
    while (next[choice] < 0 || !alive[((size_t)place + 1) * states + (size_t)next[choice]]) ++choice;
    at = next[choice];
    for (int32_t index = row[0]; index < row[1]; ++index) {
      const int32_t *field = $_arguments_ + index * @_FIELD_ROW_, weight = field[place == 0 ? 3 : 4];
      if (!move->arguments[index]) return false;
      if (weight == 0) continue;
      const int32_t digit = (choice - (place == 0 ? 0 : row[2])) / weight % field[2];
      if (field[0] != 2) move->arguments[index][field[0] == 1 ? place - 1 : 0] = field[1] + digit;
      if (field[0] == 2 && digit == 1) move->arguments[index][0] = field[1] + place - 1;
    }
  }
  return true;
}

/* Chooses a safe move. False if the strategy does not know this state, it is not her turn, or there is no memory. */
static inline bool $_pick(int n, const int32_t *const state[], $_move *move) {
  unsigned char *alive = $_wins(n) ? (unsigned char *)calloc((size_t)n + 2, @_MOST_STATES_) : 0;
  bool is_found = false;
  for (int index = 0; alive && !is_found && index < @_MOVE_COUNT; ++index) {
    move->kind = index;
    is_found = $_complete_(n, state, move, alive);
  }
  free(alive);
  return is_found;
}

/* Leaves a safe move as it is, and else does what $_pick does. */
static inline bool $_correct(int n, const int32_t *const state[], $_move *move) {
  return $_is_safe(n, state, move) || $_pick(n, state, move);
}
)";

void add_rows(const Alphabet& alphabet, std::vector<std::int64_t>& rows) {
  for (std::size_t index = 0; index < alphabet.fields().size(); ++index) {
    const Field& field = alphabet.fields()[index];
    rows.insert(rows.end(), {static_cast<std::int64_t>(field.kind), field.low, field.digits,
                             alphabet.stride(index, true), alphabet.stride(index, false)});
  }
}

/// Its letters are those of the state, times the number of those of the arguments, plus one of those.
Dfa safe_choices(const Game& game, const Move& move, const Alphabet& arguments, const Dfa& winning,
                 Budget& budget) {
  const Dfa& safe = game.words.safe;
  Dfa sources(std::size_t{game.alphabet.size()} * arguments.size(), safe.size());
  for (State state = 0; state < safe.size(); ++state) {
    sources.set_accepting(state, safe.accepting(state));
    for (Letter letter = 0; letter < sources.letters(); ++letter)
      sources.set_next(state, letter, safe.next(state, letter / arguments.size()));
  }
  return intersect(
      sources,
      preimage(transducer_of(move.effect.intersect(move.frame, budget), game.alphabet, &arguments, budget),
               winning, budget),
      budget);
}

}  // namespace

std::string to_c(const Game& game, const Certificate& certificate, std::string_view prefix, Budget& budget) {
  constexpr std::size_t max_entries = 20'000'000;
  const Dfa winning = won_words(game, certificate, 0, budget);
  std::vector<std::string> variables;
  for (const Field& field : game.alphabet.fields()) variables.push_back(field.name + field.suffix);
  std::vector<std::int64_t> variable_rows;
  add_rows(game.alphabet, variable_rows);
  std::vector<std::string> moves;
  std::vector<std::string> arguments;
  std::vector<std::int64_t> argument_rows;
  std::vector<std::int64_t> move_rows;
  std::vector<std::int64_t> tables;
  std::size_t most_states = 1;
  for (const Move& move : game.moves) {
    if (move.player != 0) continue;
    const Alphabet choices(move.arguments);
    const Dfa dfa = safe_choices(game, move, choices, winning, budget);
    if (tables.size() + (dfa.size() * dfa.letters()) > max_entries)
      throw InputError("this strategy's tables are too large to export");
    for (const std::size_t entry :
         {arguments.size(), arguments.size() + move.arguments.size(), std::size_t{choices.heads()},
          std::size_t{choices.size()}, dfa.size(), tables.size()})
      move_rows.push_back(static_cast<std::int64_t>(entry));
    moves.push_back(move.name);
    for (const Field& field : move.arguments)
      arguments.push_back(move.name + "_" + field.name + field.suffix);
    add_rows(choices, argument_rows);
    std::ranges::copy(words::c_rows(dfa), std::back_inserter(tables));
    most_states = std::max(most_states, dfa.size());
  }
  const SizeSet won = sizes_won(game, certificate, budget)[0];
  const std::vector<std::int64_t> sizes(won.members().begin(), won.members().end());
  return c_header(
      about,
      "#include <stdlib.h>\n\n" + c_names("var", variables) + c_names("move", moves) +
          c_names("argument", arguments) +
          fmt::format("enum {{ @_HEADS_ = {}, @_LETTERS_ = {}, @_MOST_STATES_ = {}, @_SIZES_ = {}, @_PERIOD_ "
                      "= {} }};\n",
                      game.alphabet.heads(), game.alphabet.size(), most_states, sizes.size(), won.period()) +
          c_table("sizes", sizes) + c_table("variables", variable_rows) +
          c_table("arguments", argument_rows) + c_table("moves", move_rows) + c_table("tables", tables) +
          std::string(functions),
      prefix);
}

}  // namespace haven::sizes
