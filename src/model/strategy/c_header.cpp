#include "model/strategy/c_header.hpp"

#include <fmt/core.h>

#include "base/c_text.hpp"
#include "base/text.hpp"
#include "model/ground_moves.hpp"
#include "model/strategy/controller.hpp"
#include "model/strategy/margin.hpp"
#include "terms/c_terms.hpp"
#include "terms/numbers.hpp"

namespace haven::model {
namespace {

constexpr std::string_view about =
    R"( * A state is an array with the indices @_VAR_.... Truth values, and the cases of an enumeration, count from 0. A
 * real number is given as a whole multiple of 1 / @_SCALE. A move has a kind, @_MOVE_..., and its arguments in the
 * order of their declaration.
 *
 * It is exact while no entry of the state or the move is larger than @_LIMIT in size, which here is
 * {}. Beyond that, the functions answer false.
)";

constexpr std::string_view about_margin = R"( *
 * It is proved for a margin of {}: each real variable may be read, and each real argument applied, with an
 * error of up to that, rounding included.
)";

constexpr std::string_view about_memory = R"( *
 * The last {} of the state {} the memory of the play: see $_reset and $_remember.
)";

constexpr std::string_view search_functions = R"(
/* A move's row has its two conditions, and its first level. A level is the choice of one argument: its row has two
 * conditions, the argument's position, input and bounds, two limits on the search, and whether it is a free real.
 * The first condition is that she still wins, and the second that she makes progress. */
enum { @_LEVEL_ROW_ = 9 };

static inline bool $_fits_(const int64_t *values, int count) {
  for (int index = 0; index < count; ++index) {
    if (values[index] < -@_LIMIT || values[index] > @_LIMIT) return false;
  }
  return true;
}

/* Loads the state, and brings the strategy's memory up to it. */
static inline bool $_enter_($_work_ *work, const int64_t *state) {
  if (!$_fits_(state, @_VAR_COUNT)) return false;
  for (int index = 0; index < @_VAR_COUNT; ++index) $_set_(work, index, state[index], 0);
  for (int round = 0; round < @_ROUNDS_; ++round) {
    int64_t memory[@_MEMORY_ + 1] = {0};
    $_forget_(work);
    if ($_value_(work, $_updates_[0]) == $_value_(work, @_VAR_COUNT - @_MEMORY_)) break;
    for (int index = 0; index < @_MEMORY_; ++index) memory[index] = $_value_(work, $_updates_[index]);
    if (!$_fits_(memory, @_MEMORY_)) return false;
    for (int index = 0; index < @_MEMORY_; ++index) $_set_(work, @_VAR_COUNT - @_MEMORY_ + index, memory[index], 0);
  }
  return true;
}

/* How far it is from `start` to the next value at which the level's condition is `wanted`. */
static inline int64_t $_distance_($_work_ *work, const int64_t *level, int aim, bool wanted, int64_t start,
                                  int direction, int64_t first, int64_t last) {
  last = $_least_(last, (direction > 0 ? level[5] - start : start - level[4]) + !wanted);
  if (first > last) return @_NEVER_;
  $_set_(work, level[3], start, direction);
  return $_seek_(work, level[aim], wanted, first, last, level[6]);
}

/* The middle of the nearest stretch of values that pass, if that has two ends. */
static inline int64_t $_centre_($_work_ *work, const int64_t *level, int aim, int64_t start) {
  const int64_t up = $_distance_(work, level, aim, true, start, 1, 0, @_NEVER_);
  const int64_t down = $_distance_(work, level, aim, true, start, -1, 1, up);
  if (up == @_NEVER_ && down == @_NEVER_) return start;
  start += down == @_NEVER_ ? up : -down;
  const int64_t above = $_distance_(work, level, aim, false, start, 1, 1, @_NEVER_);
  const int64_t below = $_distance_(work, level, aim, false, start, -1, 1, @_NEVER_);
  return above == @_NEVER_ || below == @_NEVER_ ? start : start + (above - below) / 2;
}

/* Chooses the arguments from this level on, each as near to the wish as can be. */
static inline bool $_choose_($_work_ *work, const int64_t *level, const int64_t *end, int aim, const $_move *wish,
                             $_move *move) {
  const bool is_last = level + @_LEVEL_ROW_ == end;
  int64_t start = wish ? wish->arguments[level[2]] : level[8] || level[4] == -@_LIMIT ? 0 : level[4];
  if (level[4] > level[5]) return false;
  start = start < level[4] ? level[4] : $_least_(start, level[5]);
  if (!wish && level[8]) start = $_centre_(work, level, aim, start);
  int64_t up = $_distance_(work, level, aim, true, start, 1, 0, @_NEVER_), down = -1;
  for (int64_t tries = level[7]; tries > 0; --tries) {
    if (down < 0 && up > 0) down = $_distance_(work, level, aim, true, start, -1, 1, is_last ? up : @_NEVER_);
    const bool goes_up = up == 0 || up <= down;
    if (goes_up && up == @_NEVER_) break;
    move->arguments[level[2]] = goes_up ? start + up : start - down;
    $_set_(work, level[3], move->arguments[level[2]], 0);
    if (is_last || $_choose_(work, level + @_LEVEL_ROW_, end, aim, wish, move)) return true;
    if (goes_up) up = $_distance_(work, level, aim, true, start, 1, up + 1, @_NEVER_);
    else down = $_distance_(work, level, aim, true, start, -1, down + 1, @_NEVER_);
  }
  return false;
}

/* Changes `move` only if it finds one of this kind. */
static inline bool $_find_($_work_ *work, int kind, int aim, const $_move *wish, $_move *move) {
  const int32_t *row = $_moves_ + 3 * kind;
  $_move found = {kind, {0}};
  if (row[2] == row[5]) $_forget_(work);
  if (row[2] == row[5] ? !$_value_(work, row[aim])
                       : !$_choose_(work, $_levels_ + row[2] * @_LEVEL_ROW_, $_levels_ + row[5] * @_LEVEL_ROW_, aim, wish, &found))
    return false;
  move->kind = kind;
  for (int index = 0; index < row[5] - row[2]; ++index) move->arguments[index] = found.arguments[index];
  return true;
}

/* Whether she can make this move, and is known to win after it. */
static inline bool $_is_safe(const int64_t *state, const $_move *move) {
  $_work_ work;
  if (move->kind < 0 || move->kind >= @_MOVE_COUNT || !$_enter_(&work, state)) return false;
  const int32_t *row = $_moves_ + 3 * move->kind;
  if (!$_fits_(move->arguments, row[5] - row[2])) return false;
  for (int32_t index = row[2]; index < row[5]; ++index) {
    const int64_t *level = $_levels_ + index * @_LEVEL_ROW_;
    $_set_(&work, level[3], move->arguments[level[2]], 0);
  }
  $_forget_(&work);
  return $_value_(&work, row[@_SAFE_]) != 0;
}

/* Finds a safe move that makes progress. False if it is not her turn, or the strategy does not know this state. */
static inline bool $_pick(const int64_t *state, $_move *move) {
  $_work_ work;
  if (!$_enter_(&work, state)) return false;
  for (int kind = 0; kind < @_MOVE_COUNT; ++kind) {
    if ($_find_(&work, kind, 1, 0, move)) return true;
  }
  return false;
}

/* Leaves a safe move as it is. Changes another to the nearest safe one of its kind, argument by argument, or else to
 * that of $_pick. False, and no change, if there is none. */
static inline bool $_correct(const int64_t *state, $_move *move) {
  $_work_ work;
  if (!$_enter_(&work, state)) return false;
  if (move->kind >= 0 && move->kind < @_MOVE_COUNT && $_find_(&work, move->kind, @_SAFE_, move, move)) return true;
  return $_pick(state, move);
}
)";

constexpr std::string_view memory_functions = R"(
/* Sets the memory for a new play. */
static inline void $_reset(int64_t *state) {{
{}  for (int index = @_VAR_COUNT - @_MEMORY_; index < @_VAR_COUNT; ++index) state[index] = 0;
}}

/* Advances the memory. Call this for each move of either player, once the move is chosen and before the other
 * entries change. False if the state is too large. */
static inline bool $_remember(int64_t *state) {{
  $_work_ work;
  if (!$_enter_(&work, state)) return false;
  $_forget_(&work);
{}  for (int index = @_VAR_COUNT - @_MEMORY_; index < @_VAR_COUNT; ++index) state[index] = $_value_(&work, index);
  return true;
}}
)";

std::string signature_of(const Game& game, const Move& move) {
  std::vector<std::string> names;
  names.reserve(move.arguments.size());
  for (const Term& argument : move.arguments) names.push_back(game.variables[argument->index].name);
  return names.empty() ? move.name : fmt::format("{}({})", move.name, join(names));
}

/// Well beyond the numbers that the game names.
mpz_class wanted_limit(const Game& game, const mpz_class& scale) {
  Number largest = 1;
  for (const Term& term : all_terms(game))
    for_each_node(term, [&](const Term& node) { largest = std::max(largest, Number(abs(node->number))); });
  return terms::floor(1000 * largest * scale).get_num();
}

std::string declarations(const Controller& controller) {
  const Game& game = *controller.game;
  std::vector<std::string> variables = names_of(game);
  variables.resize(game.state.size());
  for (std::size_t index = 0; index < controller.memory.size(); ++index)
    variables.push_back(fmt::format("memory{}", index));
  std::vector<std::string> kinds;
  std::vector<std::string> signatures;
  std::size_t most_arguments = 1;
  for (const Controller::Option& option : controller.options) {
    kinds.push_back(option.move->name);
    signatures.push_back(signature_of(game, *option.move));
    most_arguments = std::max(most_arguments, option.levels.size());
  }
  return c_names("var", variables) + c_names("move", kinds, signatures) +
         fmt::format("typedef struct {{\n  int kind;\n  int64_t arguments[{}];\n}} $_move;\n\n",
                     most_arguments);
}

std::string search_tables(const Controller& controller, const mpz_class& scale, const Number& limit) {
  constexpr std::size_t level_row = 9;
  std::vector<std::int64_t> moves;
  std::vector<std::string> levels;
  const auto add_move = [&](const Controller::Conditions& conditions) {
    moves.insert(moves.end(), {conditions.safe, conditions.progress,
                               static_cast<std::int64_t>(levels.size() / level_row)});
  };
  for (const Controller::Option& option : controller.options) {
    add_move(option.conditions);
    for (const Controller::Level& level : option.levels) {
      const Number factor = level.sort == Sort::real ? scale : 1;
      const auto end = [&](const std::optional<Number>& bound, int sign) {
        const Number size = bound ? terms::floor(sign * *bound * factor) : limit;
        return Number(sign * std::clamp(size, Number(-limit - 1), limit)).get_str();
      };
      levels.insert(levels.end(),
                    {std::to_string(level.conditions.safe), std::to_string(level.conditions.progress),
                     std::to_string(level.position), std::to_string(level.input), end(level.range.low, -1),
                     end(level.range.high, 1), std::to_string(level.patience()),
                     std::to_string(level.tries()), level.is_free_real() ? "1" : "0"});
    }
  }
  // Spare rows end the last move, and keep a compiler from warning of reads that never happen.
  add_move({});
  add_move({});
  levels.insert(levels.end(), level_row, "0");
  return c_table("moves", moves) + c_array("int64_t", "levels", levels) +
         c_table("updates", {controller.update.begin(), controller.update.end()});
}

std::string memory_code(const Controller& controller, const mpz_class& scale) {
  if (!controller.has_memory()) return "";
  std::string resets;
  std::string stores;
  for (const auto& [variable, initial, next] : controller.registers) {
    resets += fmt::format("  state[{}] = {};\n", variable->index,
                          terms::floor(initial * (variable->sort == Sort::real ? scale : 1)).get_str());
    stores += fmt::format("  state[{}] = $_value_(&work, {});\n", variable->index, next);
  }
  return fmt::format(memory_functions, resets, stores);
}

}  // namespace

mpz_class default_scale(const Game& game, const std::optional<Number>& margin) {
  constexpr int most_from_constants = 1'000'000'000;
  if (!has_reals(game)) return 1;
  mpz_class power = 1000;
  while (margin && power < Margin::least_scale(*margin)) power *= 10;
  const mpz_class scale = lcm(power, tuning_for(game).scale.get_num());
  return terms::to_int64(mpz_class(wanted_limit(game, scale) / 64))
             ? scale
             : std::max(power, std::min(scale, mpz_class(most_from_constants)));
}

std::string to_c(const Game& game, const Policy& policy, const CSettings& settings, Budget& budget) {
  const mpz_class& scale = settings.scale;
  const Controller controller(game, policy, scale, budget);
  std::vector<Controller::Index> results = controller.update;
  for (const Controller::Register& entry : controller.registers) results.push_back(entry.next);
  const terms::CProgram code = to_c(controller.program, results, wanted_limit(game, scale));
  if (code.limit < scale)
    throw InputError("the scale, or what this strategy divides or remembers, is too large for 64 bits");
  std::string comment = fmt::format(about, code.limit.get_str());
  if (settings.margin) comment += fmt::format(about_margin, terms::to_text(*settings.margin));
  if (const std::size_t count = controller.memory.size() + controller.registers.size(); count > 0)
    comment += fmt::format(about_memory, count_of(count, "entry", "entries"), count == 1 ? "is" : "are");
  return c_header(
      comment,
      fmt::format("#define @_LIMIT INT64_C({})\n#define @_SCALE INT64_C({})\n\n", code.limit.get_str(),
                  scale.get_str()) +
          declarations(controller) + code.text +
          fmt::format("\nenum {{ @_MEMORY_ = {}, @_ROUNDS_ = {}, @_SAFE_ = {} }};\n",
                      controller.memory.size(), controller.rounds, settings.demands_progress ? 1 : 0) +
          search_tables(controller, scale, code.limit) + std::string(search_functions) +
          memory_code(controller, scale),
      settings.prefix);
}

}  // namespace haven::model
