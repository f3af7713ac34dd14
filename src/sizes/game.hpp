// A model whose arrays all have the size N, for every N at once: a game on words with a letter for each cell.
// This is regular model checking (Bouajjani, Jonsson, Nilsson and Touili, CAV 2000) with two players.
#pragma once

#include "model/game.hpp"
#include "sizes/size_set.hpp"
#include "words/game.hpp"

namespace haven::sizes {

using graph::Player;

struct Move {
  std::string name;
  Player player = 0;
  std::vector<Field> arguments;
  /// Over the state, the arguments, and the variables that it may change.
  TrackAutomaton effect;
  /// That the other variables stay as they are.
  TrackAutomaton frame;
  /// The states at which its guard can hold, though a result would leave its range.
  TrackAutomaton overflows;
};

struct Game {
  /// The name of N.
  std::string parameter;
  /// From 1 on, those that the assumptions allow and that leave no variable's range empty.
  SizeSet sizes;
  /// Who wants to reach the targets. He is player 1 of `words`.
  Player attacker = 1;
  Alphabet alphabet;
  /// No move changes the length of a word, and a word that is no state is unsafe.
  words::Game words;
  /// The words that are states.
  Dfa states;
  std::vector<Move> moves;
};

/// A model with a parameter that sizes its arrays.
struct Family {
  std::string parameter;
  /// Its value, unless it is free.
  std::optional<std::size_t> size;
  /// Throws InputError if the model does not fit.
  std::function<std::shared_ptr<const Game>(Budget&)> translate;
  std::function<model::Game(std::size_t, Budget&)> expand;
};

/// Between the states of the expanded model of one size and their words.
class Codec {
 public:
  /// Keeps a reference to `game`.
  Codec(const Game& game, const model::Game& expanded, std::size_t size);

  [[nodiscard]] Word encode(const model::Values& state) const;
  [[nodiscard]] model::Values decode(const Word& word) const;

 private:
  const Alphabet& alphabet_;
  std::size_t size_;
  std::size_t variables_;
  /// For each field, the model's variable, or one for each cell.
  std::vector<std::vector<std::size_t>> indices_;
};

}  // namespace haven::sizes
