// States of a model as words. The first letter is the mode: the values of the truth variables, the
// enumerations and the small ranges, and the signs of the other integers. Columns of those integers' binary
// digits follow, the lowest first, up to the last that is not all zeros. The digits of a negative x are those
// of -1 - x.
//
// Stored certificates rely on this, and on the names of the letters.
#pragma once

#include "model/game.hpp"
#include "terms/rewrite.hpp"
#include "words/game.hpp"

namespace haven::translate {

/// Why this model cannot be a game on words, if that is plain to see.
std::optional<std::string> obstacle_to_words(const model::Game& game);

class Digits {
 public:
  /// Throws GaveUp if there would be too many letters.
  Digits(const model::Game& game, Budget& budget);

  /// Letters below this are columns. The modes follow, and then, for reachability, one for before the start.
  [[nodiscard]] std::size_t columns() const { return std::size_t{1} << tracks_.size(); }
  [[nodiscard]] std::size_t modes() const { return modes_; }
  [[nodiscard]] Names alphabet(const model::Game& game) const;
  /// For a person, what each letter stands for.
  [[nodiscard]] std::vector<std::string> meanings(const model::Game& game) const;

  /// The state variables that are written as digits.
  [[nodiscard]] const terms::Terms& tracks() const { return tracks_; }
  /// Each state variable in this mode, where `numbers` are the natural numbers on the tracks.
  [[nodiscard]] terms::Terms state_in(std::size_t mode, const terms::Terms& numbers) const;

  /// Nothing for a state that no play reaches, and that has no word.
  [[nodiscard]] std::optional<words::Word> encode(const terms::Values& state) const;
  [[nodiscard]] terms::Values decode(const words::Word& word) const;

 private:
  /// A variable's part in the mode.
  struct Field {
    terms::Term variable;
    bool is_track = false;
    /// For a track, 2 if it has a sign.
    std::size_t count = 1;
    terms::Number low = 0;
  };

  std::vector<Field> fields_;
  terms::Terms tracks_;
  std::size_t modes_ = 1;
};

}  // namespace haven::translate
