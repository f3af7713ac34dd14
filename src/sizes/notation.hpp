// Words and letters in the model's terms.
#pragma once

#include "model/game.hpp"
#include "sizes/alphabet.hpp"
#include "words/ranking.hpp"

namespace haven::sizes {

/// Sets of letters as conditions on the model's variables.
class LetterConditions {
 public:
  /// Keeps a reference to `alphabet`. A cell is called `a[index]`.
  LetterConditions(const Alphabet& alphabet, std::string_view index);

  /// The letters are all heads or all cells. With `is_operand`, the text can stand beside an `and`.
  [[nodiscard]] std::string text(const std::vector<Letter>& letters, bool is_operand = false) const;

 private:
  [[nodiscard]] model::Term condition(const std::vector<Letter>& letters, std::size_t field) const;
  [[nodiscard]] model::Term has_digit_among(std::size_t field, bool head,
                                            const std::vector<bool>& digits) const;

  const Alphabet& alphabet_;
  /// Has a variable for each field, so that terms can be printed.
  model::Game names_;
};

/// A state as the model would have it, such as `turn = player0, hunger = [0, 2]`.
std::string state_text(const Alphabet& alphabet, const Word& word);

/// Such as "the number of cells where burning[i]".
std::string describe(const Alphabet& alphabet, const words::Ranking& ranking);

}  // namespace haven::sizes
