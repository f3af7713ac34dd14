// Arguments usually stay variables of a move's program. But an argument that indexes an array makes the
// program go through the whole array, where a constant would pick one entry. So if fixing the arguments
// shrinks the program a lot, each choice becomes a move of its own.
#include "model/batch_programs.hpp"

#include <algorithm>

#include "base/required.hpp"
#include "model/codec.hpp"

namespace haven::model {
namespace {

/// A move of its own costs about as much as so many instructions, whatever it does.
constexpr std::size_t ground_move_overhead = 12;
/// Grounding takes time, so it has to save this factor.
constexpr std::size_t grounding_gain = 2;

enum class Arguments : std::uint8_t { packed, impossible, too_wide };

/// Gives the move's arguments fields in the word after the key.
Arguments pack_arguments(const Game& game, const Move& move, std::size_t width, terms::RowLayout& layout) {
  constexpr std::uint32_t word_bits = 32;
  if (is_false(move.guard)) return Arguments::impossible;
  terms::Bounds bounds(move.guard);
  if (!std::ranges::all_of(move.arguments,
                           [&](const Term& argument) { return bounds.of(argument).count().has_value(); })) {
    bounds = argument_bounds(game, move);
  }
  std::uint32_t used = 0;
  for (const Term& argument : move.arguments) {
    if (bounds.of(argument).count() == 0) return Arguments::impossible;
    auto field = bit_field_for(bounds.of(argument));
    if (!field || used + field->bits > word_bits) return Arguments::too_wide;
    field->word = static_cast<std::uint32_t>(width);
    field->shift = field->bits == 0 ? 0 : used;
    used += field->bits;
    layout[argument->index] = field;
  }
  return Arguments::packed;
}

Terms arguments_in(const Game& game, const Term& term) {
  Terms variables = variables_in(term);
  std::erase_if(variables, [&](const Term& variable) { return variable->index < game.state.size(); });
  return variables;
}

/// Whether each argument is plainly added to some variable's new value, in which no other argument has a
/// part.
bool shows_its_arguments(const Game& game, const Move& move) {
  Terms hidden = move.arguments;
  for (const Term& value : move.next) {
    if (hidden.empty()) break;
    if (value->op != terms::Op::sum && value->op != terms::Op::variable) continue;
    const Terms read = arguments_in(game, value);
    if (read.size() == 1 && (value == read[0] || std::ranges::count(value->operands, read[0]) == 1))
      std::erase(hidden, read[0]);
  }
  return hidden.empty();
}

class MoveCompiler {
 public:
  MoveCompiler(const Game& game, terms::RowLayout layout, std::size_t width, Budget& budget)
      : game_(game), layout_(std::move(layout)), width_(width), budget_(budget) {}

  /// False if the move cannot be compiled.
  bool add(const Move& move) {
    const Arguments arguments = pack_arguments(game_, move, width_, layout_);
    if (arguments != Arguments::packed) return arguments == Arguments::impossible;
    Terms on_state = {owned_by(game_, move.player)};
    Terms on_arguments;
    for (const Term& condition : conjuncts(move.guard)) {
      (move.arguments.empty() || arguments_in(game_, condition).empty() ? on_state : on_arguments)
          .push_back(condition);
    }
    if (move.arguments.empty()) return keep(all_of(on_state), compile(Term(), move.next));
    Terms on_rows = on_arguments;
    auto choices = Choices::make(move.arguments, on_rows, layout_, width_, budget_);
    auto compiled = compile(all_of(on_rows), move.next);
    if (!choices || !compiled) return false;
    if (const auto listed = choices->listed(); !listed.empty()) {
      terms::Substitution sample = fixing(move, listed[listed.size() / 2]);
      const auto ground = compile(sample(all_of(on_rows)), apply(sample, move.next));
      if (ground && grounding_gain * (ground_move_overhead + cost(*ground)) < cost(*compiled)) {
        return add_ground(move, listed, all_of(on_state), all_of(on_arguments));
      }
    }
    compiled->choices = std::move(choices);
    return keep(all_of(on_state), std::move(compiled));
  }

  /// For each of `moves`, what it asks of the state alone.
  Terms state_guards;
  std::vector<BatchMove> moves;

 private:
  static std::size_t cost(const BatchMove& move) { return move.program.size() + move.changed.size(); }

  static Terms apply(terms::Substitution& substitution, Terms values) {
    for (Term& value : values) value = substitution(value);
    return values;
  }

  [[nodiscard]] terms::Substitution fixing(const Move& move, std::uint32_t choice) const {
    Terms values;
    for (const Term& argument : move.arguments) {
      const terms::BitField& field = required(layout_[argument->index]);
      const auto value = static_cast<long>(field.range.low + ((choice >> field.shift) & field.mask()));
      values.push_back(constant(argument->sort, value));
    }
    return {move.arguments, values};
  }

  bool add_ground(const Move& move, Choices::Words choices, const Term& on_state, const Term& on_arguments) {
    return std::ranges::all_of(choices, [&](std::uint32_t choice) {
      budget_.poll(work_per_instruction * game_.state.size());
      terms::Substitution fix = fixing(move, choice);
      const Term guard = on_state & fix(on_arguments);
      return is_false(guard) || keep(guard, compile(Term(), apply(fix, move.next)));
    });
  }

  std::optional<BatchMove> compile(const Term& guard, const Terms& next) {
    Terms outputs = {guard};
    std::vector<terms::BitField> changed;
    for (const Term& variable : game_.state) {
      if (next[variable->index] == variable) continue;
      outputs.push_back(next[variable->index]);
      changed.push_back(required(layout_[variable->index]));
    }
    auto program = terms::ColumnProgram::compile(outputs, layout_);
    if (!program) return std::nullopt;
    budget_.poll(game_.state.size() + (work_per_instruction * program->size()));
    return BatchMove{std::nullopt, std::move(*program), std::move(changed)};
  }

  bool keep(const Term& state_guard, std::optional<BatchMove> move) {
    if (!move) return false;
    state_guards.push_back(state_guard);
    moves.push_back(std::move(*move));
    return true;
  }

  /// What compiling counts for in the budget.
  static constexpr std::size_t work_per_instruction = 64;

  const Game& game_;
  terms::RowLayout layout_;
  std::size_t width_;
  Budget& budget_;
};

}  // namespace

std::optional<BatchPrograms> compile_for_batches(const Game& game, Budget& budget) {
  if (!is_finite(game) || has_reals(game)) return std::nullopt;
  const MachineCodec codec(game);
  terms::RowLayout layout = codec.layout();
  if (!std::ranges::all_of(layout, [](const auto& field) { return field.has_value(); })) return std::nullopt;
  layout.resize(game.variables.size());

  Terms outputs = {game.player1_moves, game.goal == Goal::parity ? game.priority : game.targets};
  auto traits = terms::ColumnProgram::compile(outputs, layout);
  if (!traits || traits->range(BatchPrograms::ending_output).low < 0) return std::nullopt;

  MoveCompiler compiler(game, layout, codec.shape().width, budget);
  std::array<bool, 2> may_repeat = {};
  for (const Move& move : game.moves) {
    if (!compiler.add(move)) return std::nullopt;
    if (!shows_its_arguments(game, move)) may_repeat.at(static_cast<std::size_t>(move.player)) = true;
  }
  outputs.insert(outputs.end(), compiler.state_guards.begin(), compiler.state_guards.end());
  auto traits_and_moves = terms::ColumnProgram::compile(outputs, layout);
  if (!traits_and_moves) return std::nullopt;
  return BatchPrograms{codec.shape(), std::move(*traits), std::move(*traits_and_moves),
                       std::move(compiler.moves), may_repeat};
}

}  // namespace haven::model
