#include "words/strategy/c_header.hpp"

#include <fmt/core.h>

#include "automata/sets.hpp"
#include "base/c_text.hpp"

namespace haven::words {
namespace {

constexpr std::string_view about =
    R"( * A word is an array of the constants @_LETTER_..., and a move is the next word. It is exact for words of any
 * length. The functions allocate memory in proportion to that, and answer no if they get none.
)";

constexpr std::string_view functions = R"(
/* A table has a row for each state: whether it accepts, and the next state for each letter, or -1. */
static inline bool $_accepts_(const int32_t *table, const int *word, int length) {
  int32_t state = 0;
  for (int at = 0; at < length && state >= 0; ++at) {
    if (word[at] < 0 || word[at] >= @_LETTER_COUNT) return false;
    state = table[state * (@_LETTER_COUNT + 1) + 1 + word[at]];
  }
  return length >= 0 && state >= 0 && table[state * (@_LETTER_COUNT + 1)];
}

/* Searches the transducer, breadth first, for a move from `word`: to `wanted`, or if `found` is given, into the
 * winning set. A node is a position in the word, a state of the transducer, and how far the output has come.
 * Returns the length of the next word, or -1. */
static inline int $_search_(const int *word, int length, const int *wanted, int size, int *found) {
  const size_t outputs = found ? (size_t)@_SET_STATES_ : (size_t)size + 1;
  const size_t nodes = ((size_t)length + 1) * @_MOVE_STATES_ * outputs;
  size_t *queue = (size_t *)calloc(nodes, 3 * sizeof(size_t));
  if (!queue) return -1;
  size_t *parents = queue + nodes, *letters = parents + nodes, end = 1; /* Both hold values plus 1; 0 is none. */
  int result = -1;
  parents[0] = 1;
  for (size_t head = 0; head < end && result < 0; ++head) {
    const size_t node = queue[head], output = node % outputs;
    const size_t state = node / outputs % @_MOVE_STATES_, at = node / outputs / @_MOVE_STATES_;
    const int32_t *row = $_winning_ + (found ? output : 0) * (@_LETTER_COUNT + 1);
    if (at == (size_t)length && $_final_[state] && (found ? row[0] : output == (size_t)size)) {
      result = 0;
      for (size_t back = node; back != 0; back = parents[back] - 1) result += letters[back] > 0;
      int place = result;
      for (size_t back = node; found && result <= size && back != 0; back = parents[back] - 1) {
        if (letters[back] > 0) found[--place] = (int)letters[back] - 1;
      }
    }
    for (int32_t arc = $_first_arcs_[state]; arc < $_first_arcs_[state + 1]; arc += 3) {
      const int32_t in = $_arcs_[arc], out = $_arcs_[arc + 1];
      if (in >= 0 && (at == (size_t)length || word[at] != in)) continue;
      if (out >= 0 && (found ? row[1 + out] < 0 : output == (size_t)size || wanted[output] != out)) continue;
      const size_t written = out < 0 ? output : found ? (size_t)row[1 + out] : output + 1;
      const size_t next = ((at + (in >= 0)) * @_MOVE_STATES_ + (size_t)$_arcs_[arc + 2]) * outputs + written;
      if (parents[next] > 0) continue;
      parents[next] = node + 1;
      letters[next] = (size_t)(out + 1);
      queue[end++] = next;
    }
  }
  free(queue);
  return result;
}

/* Returns the length of her move, and writes it to `next` if that is at most `capacity`. Returns -1 if this is
 * not her word, or the strategy does not know it. */
static inline int $_pick(const int *word, int length, int *next, int capacity) {
  return next && $_accepts_($_player0_, word, length) ? $_search_(word, length, 0, capacity, next) : -1;
}

/* Whether she can make this move, and is known to stay safe for ever after it. */
static inline bool $_is_safe(const int *word, int length, const int *next, int next_length) {
  return $_accepts_($_player0_, word, length) && $_accepts_($_winning_, next, next_length) &&
         $_search_(word, length, next, next_length, 0) >= 0;
}

/* Returns `next_length` if the move in `next` is safe, and else does what $_pick does. */
static inline int $_correct(const int *word, int length, int *next, int next_length, int capacity) {
  return $_is_safe(word, length, next, next_length) ? next_length : $_pick(word, length, next, capacity);
}
)";

/// -1 for `sink` and `epsilon`.
std::int64_t or_none(std::uint32_t value) { return value == automata::sink ? -1 : std::int64_t{value}; }

}  // namespace

std::vector<std::int64_t> c_rows(const Dfa& dfa) {
  std::vector<std::int64_t> table;
  for (automata::State state = 0; state < dfa.size(); ++state) {
    table.push_back(dfa.accepting(state) ? 1 : 0);
    for (automata::Letter letter = 0; letter < dfa.letters(); ++letter) {
      table.push_back(or_none(dfa.next(state, letter)));
    }
  }
  return table;
}

std::string to_c(const Game& game, const Certificate& certificate, std::string_view prefix) {
  const automata::Dfa& set = std::get<WinningSet>(certificate).words;
  std::vector<std::int64_t> is_final;
  std::vector<std::int64_t> first_arcs = {0};
  std::vector<std::int64_t> arcs;
  for (automata::State state = 0; state < game.moves.size(); ++state) {
    is_final.push_back(game.moves.accepting(state) ? 1 : 0);
    for (const auto& arc : game.moves.arcs(state)) {
      arcs.insert(arcs.end(), {or_none(arc.read), or_none(arc.write), arc.target});
    }
    first_arcs.push_back(static_cast<std::int64_t>(arcs.size()));
  }
  Budget budget;
  return c_header(about,
                  "#include <stdlib.h>\n\n" + c_names("letter", game.alphabet.all()) +
                      fmt::format("enum {{ @_SET_STATES_ = {}, @_MOVE_STATES_ = {} }};\n", set.size(),
                                  game.moves.size()) +
                      c_table("winning", c_rows(set)) +
                      c_table("player0", c_rows(intersect(game.player0, set, budget))) +
                      c_table("final", is_final) + c_table("first_arcs", first_arcs) + c_table("arcs", arcs) +
                      std::string(functions),
                  prefix);
}

}  // namespace haven::words
