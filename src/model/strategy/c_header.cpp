#include "model/strategy/c_header.hpp"

#include <fmt/core.h>

#include "base/c_text.hpp"
#include "base/text.hpp"
#include "model/codec.hpp"
#include "model/ground_moves.hpp"
#include "model/strategy/lifting.hpp"
#include "terms/c_terms.hpp"
#include "terms/numbers.hpp"

namespace haven::model {
namespace {

constexpr std::size_t max_choices = std::size_t{1} << 24U;
constexpr std::size_t max_listed_states = 2000;

constexpr std::string_view about =
    R"( * A state is an array with the indices @_VAR_.... Truth values, and the cases of an enumeration, count from 0. A
 * real number is given as a whole multiple of 1 / @_SCALE. A move has a kind, @_MOVE_..., and its arguments in the
 * order of their declaration.
 *
 * It is exact while no entry of the state or the move is larger than @_LIMIT in size, which here is
 * {}. Beyond that, both functions answer false.
)";

constexpr std::string_view functions = R"(
/* Whether she can make this move, and is known to stay safe for ever after it. */
static inline bool $_is_safe(const int64_t *state, const $_move *move) {{
  if (!$_fits_(state, @_VAR_COUNT)) return false;
  switch (move->kind) {{
{}    default: return false;
  }}
}}

/* Finds such a move. False if it is not her turn, or the strategy does not know this state. */
static inline bool $_pick(const int64_t *state, $_move *move) {{
  (void)state, (void)move;
{}  return false;
}}
)";

constexpr std::string_view fits_function = R"(static inline bool $_fits_(const int64_t *values, int count) {
  for (int index = 0; index < count; ++index) {
    if (values[index] < -@_LIMIT || values[index] > @_LIMIT) return false;
  }
  return true;
}
)";

constexpr std::string_view remember_function = R"(
/* The state keeps track of the game's formula in its last {}, starting from 0. Call this for each move of either
 * player, once the move is chosen and before the other entries change. False if the state is too large. */
static inline bool $_remember(int64_t *state) {{
  if (!$_fits_(state, @_VAR_COUNT)) return false;
{}  return true;
}}
)";

terms::CTerms code_on_state(const Game& game, const Number& scale) {
  terms::CTerms code;
  for (const Term& variable : game.state) {
    code.define(variable, fmt::format("state[{}]", variable->index),
                variable->sort == Sort::real ? scale : 1);
  }
  return code;
}

/// Lowers `limit` to what the function can take.
std::string monitor_function(const Game& game, const Number& scale, Number& limit) {
  if (game.registers.empty() || game.moves.empty()) return "";
  terms::CTerms code = code_on_state(game, scale);
  std::string values;
  std::string stores;
  for (const Term& variable : game.registers) {
    values += fmt::format("  const int64_t next{} = {};\n", variable->index,
                          code.name(game.moves[0].next[variable->index]));
    stores += fmt::format("  state[{0}] = next{0};\n", variable->index);
  }
  limit = std::min(limit, code.limit());
  return fmt::format(remember_function, count_of(game.registers.size(), "entry", "entries"),
                     code.statements() + values + stores);
}

std::string signature_of(const Game& game, const Move& move) {
  std::vector<std::string> names;
  names.reserve(move.arguments.size());
  for (const Term& argument : move.arguments) names.push_back(game.variables[argument->index].name);
  return names.empty() ? move.name : fmt::format("{}({})", move.name, join(names));
}

std::string search_for(const Game& game, const Move& move, std::size_t kind) {
  terms::Bounds bounds = argument_bounds(game, move);
  std::string text = fmt::format("  move->kind = {};\n  ", kind);
  for (std::size_t index = 0; const Term& argument : move.arguments) {
    const terms::Interval& range = bounds.of(argument);
    text += fmt::format(
        "for (move->arguments[{0}] = INT64_C({1}); move->arguments[{0}] <= INT64_C({2}); "
        "++move->arguments[{0}])\n    ",
        index, range.low.value_or(1).get_str(), range.high.value_or(0).get_str());
    ++index;
  }
  return text + "if ($_is_safe(state, move)) return true;\n";
}

}  // namespace

std::string to_c(const Game& game, const Term& winning_set, std::string_view prefix, Budget& budget) {
  require_exportable(game);
  if (game.reduction) {
    return to_c(game.reduction->original, lifted_invariant(*game.reduction, winning_set, budget), prefix,
                budget);
  }
  const Number scale =
      has_reals(game) ? lcm(mpz_class(1000), tuning_for(game).scale.get_num()) : mpz_class(1);
  Number limit = std::numeric_limits<std::int64_t>::max() - 1;
  std::vector<std::string> kinds;
  std::vector<std::string> signatures;
  std::size_t most_arguments = 1;
  std::string tests;
  std::string cases;
  std::string searches;
  for (const Move& move : game.moves) {
    if (move.player != 0) continue;
    terms::CTerms code = code_on_state(game, scale);
    for (std::size_t index = 0; const Term& argument : move.arguments) {
      code.define(argument, fmt::format("arguments[{}]", index++), 1);
    }
    const std::string result = code.name(terms::all_of(
        {game.domain, !game.targets, move.guard, terms::Substitution(game.state, move.next)(winning_set)}));
    tests += fmt::format(
        "\nstatic inline bool $_is_safe_{}_(const int64_t *state, const int64_t *arguments) {{\n  "
        "(void)state, (void)arguments;\n{}  return {} != 0;\n}}\n",
        kinds.size(), code.statements(), result);
    cases += fmt::format(
        "    case {0}: return $_fits_(move->arguments, {1}) && $_is_safe_{0}_(state, move->arguments);\n",
        kinds.size(), move.arguments.size());
    searches += search_for(game, move, kinds.size());
    kinds.push_back(move.name);
    signatures.push_back(signature_of(game, move));
    limit = std::min(limit, code.limit());
    most_arguments = std::max(most_arguments, move.arguments.size());
  }
  const std::string monitor = monitor_function(game, scale, limit);
  if (limit < scale) throw InputError("this strategy has constants that are too large for 64 bits");
  std::vector<std::string> variables = names_of(game);
  variables.resize(game.state.size());
  return c_header(fmt::format(about, limit.get_str()),
                  fmt::format("#define @_LIMIT INT64_C({})\n#define @_SCALE INT64_C({})\n\n", limit.get_str(),
                              scale.get_str()) +
                      c_names("var", variables) + c_names("move", kinds, signatures) +
                      fmt::format("typedef struct {{\n  int kind;\n  int64_t arguments[{}];\n}} $_move;\n\n",
                                  most_arguments) +
                      std::string(terms::CTerms::helpers()) + std::string(fits_function) + tests +
                      fmt::format(functions, cases, searches) + monitor,
                  prefix);
}

void require_exportable(const Game& game) {
  if (game.goal != Goal::safety) {
    throw InputError(
        "of games over variables, only those of safety can be exported; 'haven play' and the library take "
        "all");
  }
  for (const Move& move : game.moves) {
    if (move.player != 0 || is_false(move.guard)) continue;
    terms::Bounds bounds = argument_bounds(game, move);
    Number choices = 1;
    for (const Term& argument : move.arguments) {
      const terms::Interval& range = bounds.of(argument);
      const bool is_small = argument->sort != Sort::real && range.low && range.high &&
                            terms::to_int64(2 * *range.low) && terms::to_int64(2 * *range.high);
      choices *= is_small ? range.count().value_or(0) : max_choices + 1;
    }
    if (choices > max_choices) {
      throw InputError(
          fmt::format("the header tries her moves one by one, so the arguments of {} need ranges with at "
                      "most {} values together",
                      quote(move.name), max_choices));
    }
  }
}

std::string to_c(const Game& game, const Certificate& certificate, std::string_view prefix, Budget& budget) {
  require_exportable(game);
  const auto* list = std::get_if<StateList>(&certificate.proof);
  if (list == nullptr) return to_c(game, std::get<Invariant>(certificate.proof).set, prefix, budget);
  if (list->states.size() > max_listed_states) {
    throw InputError(
        fmt::format("this proof lists more than {} states; the engines smt-fixpoint and bdd give a formula",
                    max_listed_states));
  }
  const auto codec = make_codec(game);
  Terms states;
  for (std::size_t index = 0; index < list->states.size(); ++index) {
    states.push_back(only(game, codec->decode(list->states[index])));
  }
  return to_c(game, any_of(states), prefix, budget);
}

}  // namespace haven::model
