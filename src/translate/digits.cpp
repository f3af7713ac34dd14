#include "translate/digits.hpp"

#include <fmt/core.h>

#include "base/text.hpp"
#include "model/notation.hpp"
#include "solvers/smt.hpp"

namespace haven::translate {
namespace {

using terms::constant;
using terms::Number;
using terms::Term;
using terms::Terms;

constexpr std::size_t max_modes = 256;
constexpr std::size_t max_state_tracks = 6;
constexpr std::size_t max_small_range = 16;

bool is_track(const model::Game& game, const Term& variable, terms::Bounds& bounds) {
  const auto count = bounds.of(variable).count();
  return game.variables[variable->index].cases.empty() && (!count || *count > max_small_range);
}

/// The most of `candidates` that are not negative at the start, and that no move makes negative while none
/// is.
Terms never_negative(const model::Game& game, Terms candidates, Budget& budget) {
  solvers::Smt smt(game.variables.size(), budget);
  smt.add(game.domain);
  const auto is_negative = [](const Term& number) { return below(number, constant(0)); };
  std::erase_if(candidates, [&](const Term& variable) {
    return smt.find(game.initial & is_negative(variable)).has_value();
  });
  for (std::size_t before = 0; std::exchange(before, candidates.size()) != candidates.size();) {
    Terms negatives(candidates.size());
    std::ranges::transform(candidates, negatives.begin(), is_negative);
    std::erase_if(candidates, [&](const Term& variable) {
      return std::ranges::any_of(game.moves, [&](const model::Move& move) {
        return smt
            .find(terms::all_of({!any_of(negatives), move.guard, is_negative(move.next[variable->index])}))
            .has_value();
      });
    });
  }
  return candidates;
}

}  // namespace

std::optional<std::string> obstacle_to_words(const model::Game& game) {
  if (game.goal == model::Goal::parity) return "games on words have safety and reachability only";
  if (has_reals(game)) return "real numbers cannot be written as words";
  terms::Bounds bounds(game.domain);
  Number modes = 1;
  std::size_t tracks = 0;
  for (const Term& variable : game.state) {
    const bool has_digits = is_track(game, variable, bounds);
    tracks += has_digits ? 1 : 0;
    modes *= has_digits ? 1 : bounds.of(variable).count().value_or(1);
  }
  if (tracks > max_state_tracks) {
    return fmt::format("as words, a game may have {} large integers, and this one has {}", max_state_tracks,
                       tracks);
  }
  if (modes > max_modes) {
    return fmt::format(
        "as words, the bools, enums, short ranges and signs may have {} values together, and here they have "
        "more",
        max_modes);
  }
  return std::nullopt;
}

Digits::Digits(const model::Game& game, Budget& budget) {
  if (const auto obstacle = obstacle_to_words(game)) throw GaveUp(*obstacle);
  terms::Bounds bounds(game.domain);
  std::ranges::copy_if(game.state, std::back_inserter(tracks_),
                       [&](const Term& variable) { return is_track(game, variable, bounds); });
  const Terms naturals = never_negative(game, tracks_, budget);
  for (const Term& variable : game.state) {
    if (is_track(game, variable, bounds)) {
      fields_.push_back({variable, true, std::ranges::count(naturals, variable) > 0 ? 1U : 2U});
    } else {
      const terms::Interval& range = bounds.of(variable);
      fields_.push_back(
          {variable, false, range.count().value_or(1).get_num().get_ui(), range.low.value_or(0)});
    }
    modes_ *= fields_.back().count;
  }
  if (modes_ > max_modes) {
    throw GaveUp(fmt::format("as words, the small variables and the signs have at most {} values together",
                             max_modes));
  }
}

Names Digits::alphabet(const model::Game& game) const {
  Names letters;
  for (std::size_t column = 0; column < columns(); ++column) {
    std::string digits = "d";
    for (std::size_t track = 0; track < tracks_.size(); ++track) {
      digits += ((column >> track) & 1U) != 0 ? '1' : '0';
    }
    letters.insert(digits);
  }
  for (std::size_t mode = 0; mode < modes_; ++mode) letters.insert(fmt::format("m{}", mode));
  if (game.goal == model::Goal::reachability) letters.insert("start");
  return letters;
}

std::vector<std::string> Digits::meanings(const model::Game& game) const {
  std::vector<std::string> texts = alphabet(game).all();
  for (std::size_t column = 0; column < columns(); ++column) texts[column].erase(0, 1);
  for (auto letter = static_cast<words::Letter>(columns()); letter < columns() + modes_; ++letter) {
    const terms::Values state = decode({letter});
    std::vector<std::string> parts;
    for (const Field& field : fields_) {
      if (!field.is_track) parts.push_back(values_text(game, {field.variable}, state));
      if (field.is_track && field.count == 2) {
        parts.push_back(game.variables[field.variable->index].name +
                        (state[field.variable->index] < 0 ? " < 0" : " >= 0"));
      }
    }
    texts[letter] = join(parts);
  }
  return texts;
}

Terms Digits::state_in(std::size_t mode, const Terms& numbers) const {
  Terms state;
  auto number = numbers.begin();
  for (const Field& field : fields_) {
    const std::size_t part = mode % field.count;
    mode /= field.count;
    if (field.is_track) {
      state.push_back(part == 0 ? *number : constant(-1) - *number);
      ++number;
    } else {
      state.push_back(constant(field.variable->sort, field.low + part));
    }
  }
  return state;
}

std::optional<words::Word> Digits::encode(const terms::Values& state) const {
  words::Word word = {static_cast<words::Letter>(columns())};
  std::size_t weight = 1;
  words::Letter track_bit = 1;
  for (const Field& field : fields_) {
    const Number& value = state[field.variable->index];
    const Number part = field.is_track ? Number(value < 0 ? 1 : 0) : Number(value - field.low);
    if (part < 0 || part >= field.count) return std::nullopt;
    word[0] += static_cast<words::Letter>(weight * part.get_num().get_ui());
    weight *= field.count;
    if (!field.is_track) continue;
    std::size_t position = 1;
    for (mpz_class rest = value < 0 ? mpz_class(-1 - value.get_num()) : value.get_num(); rest > 0;
         rest >>= 1, ++position) {
      if (word.size() == position) word.push_back(0);
      if (rest % 2 != 0) word[position] |= track_bit;
    }
    track_bit *= 2;
  }
  return word;
}

terms::Values Digits::decode(const words::Word& word) const {
  Terms numbers;
  for (std::size_t track = 0; track < tracks_.size(); ++track) {
    Number number = 0;
    for (std::size_t position = word.size(); position-- > 1;) {
      number = (2 * number) + ((word[position] >> track) & 1U);
    }
    numbers.push_back(constant(number));
  }
  terms::Values state;
  for (const Term& value : state_in(word.at(0) - columns(), numbers)) {
    state.push_back(is_true(value) ? Number(1) : value->number);
  }
  return state;
}

}  // namespace haven::translate
