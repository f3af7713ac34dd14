#include "sizes/game.hpp"

namespace haven::sizes {

Codec::Codec(const Game& game, const model::Game& expanded, std::size_t size)
    : alphabet_(game.alphabet), size_(size), variables_(expanded.state.size()) {
  Names names;
  for (const model::Term& variable : expanded.state) names.insert(expanded.variables[variable->index].name);
  for (const Field& field : alphabet_.fields()) {
    std::vector<std::size_t>& indices = indices_.emplace_back();
    for (std::size_t cell = 0; cell < (field.kind == Field::Kind::array ? size : 1); ++cell) {
      const auto index = names.find(field.cell_name(std::to_string(cell)));
      if (!index) throw GaveUp("the model and its words have different variables, which is a fault in haven");
      indices.push_back(*index);
    }
  }
}

Word Codec::encode(const model::Values& state) const {
  Word word(size_ + 1, alphabet_.heads());
  word[0] = 0;
  for (std::size_t index = 0; index < indices_.size(); ++index) {
    const Field& field = alphabet_.fields()[index];
    for (std::size_t cell = 0; cell < indices_[index].size(); ++cell) {
      const std::int64_t value = state[indices_[index][cell]].get_num().get_si() - field.low;
      const bool is_mark = field.kind == Field::Kind::index;
      const std::size_t place =
          is_mark ? static_cast<std::size_t>(value + 1) : cell + (field.kind == Field::Kind::array ? 1 : 0);
      word[place] += alphabet_.stride(index, place == 0) * static_cast<Letter>(is_mark ? 1 : value);
    }
  }
  return word;
}

model::Values Codec::decode(const Word& word) const {
  model::Values state(variables_);
  for (std::size_t index = 0; index < indices_.size(); ++index) {
    const Field& field = alphabet_.fields()[index];
    for (std::size_t place = 0; place < word.size(); ++place) {
      if (!field.is_in(place == 0)) continue;
      const std::uint32_t digit = alphabet_.digit(word[place], index);
      if (field.kind != Field::Kind::index) {
        state[indices_[index][place == 0 ? 0 : place - 1]] = field.low + digit;
      } else if (digit == 1) {
        state[indices_[index][0]] = field.low + static_cast<std::int64_t>(place) - 1;
      }
    }
  }
  return state;
}

}  // namespace haven::sizes
