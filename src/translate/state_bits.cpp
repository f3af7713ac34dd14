#include "translate/state_bits.hpp"

#include <fmt/core.h>

#include "base/text.hpp"

namespace haven::translate {

Field field_for(const terms::Interval& range, std::size_t first) {
  return {range.low.value_or(0), range.high.value_or(0), first, width_for(range.count().value_or(0))};
}

Word word_in(const Field& field) {
  Word word = {{}, field.low};
  for (std::size_t bit = 0; bit < field.width; ++bit) word.bits.push_back(circuit::leaf(field.first + bit));
  return word;
}

terms::Values StateBits::decode(const circuit::Bits& values) const {
  terms::Values state;
  for (const Field& field : fields) {
    mpz_class offset = 0;
    for (std::size_t bit = field.width; bit-- > 0;) {
      offset = (2 * offset) + (values[field.first + bit] ? 1 : 0);
    }
    state.emplace_back(field.low + offset);
  }
  return state;
}

circuit::Bits StateBits::encode(const terms::Values& state) const {
  circuit::Bits values(latches, true);
  for (std::size_t index = 0; index < fields.size(); ++index) {
    const Field& field = fields[index];
    const Number offset = state[index] - field.low;
    for (std::size_t bit = 0; bit < field.width; ++bit) {
      values[field.first + bit] = mpz_tstbit(offset.get_num_mpz_t(), bit) != 0;
    }
  }
  return values;
}

std::optional<std::string> obstacle_to_bits(const model::Game& game) {
  const auto find_infinite = [&](const terms::Terms& variables,
                                 terms::Bounds bounds) -> std::optional<std::string> {
    for (const Term& variable : variables) {
      if (variable->sort != terms::Sort::real && bounds.of(variable).count()) continue;
      return fmt::format("a circuit needs a finite range for {}, declared as LOW..HIGH",
                         quote(game.variables[variable->index].name));
    }
    return std::nullopt;
  };
  if (auto obstacle = find_infinite(game.state, terms::Bounds(game.domain))) return obstacle;
  for (const model::Move& move : game.moves) {
    if (is_false(move.guard) || move.arguments.empty()) continue;
    if (auto obstacle = find_infinite(move.arguments, argument_bounds(game, move))) return obstacle;
  }
  return std::nullopt;
}

}  // namespace haven::translate
