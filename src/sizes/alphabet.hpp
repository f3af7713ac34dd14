// A state as a word. Its first letter, the head, has the scalars. Then comes a letter for each index from 0
// to N - 1, with that cell of each array, and a mark for each index variable that points there.
#pragma once

#include <string>

#include "automata/nfa.hpp"
#include "automata/track_automaton.hpp"

namespace haven::sizes {

using automata::Dfa;
using automata::Letter;
using automata::State;
using automata::Track;
using automata::TrackAutomaton;
using automata::Word;

/// A variable or an argument; of an array with further, constant sizes, one slice.
struct Field {
  enum class Kind : std::uint8_t { scalar, array, index };

  Kind kind = Kind::scalar;
  /// An array's cell is called `name[i]suffix`.
  std::string name;
  std::string suffix = {};
  /// For a variable, the next track has its value after a move.
  Track track = 0;
  /// What the digit 0 stands for; of an index, a mark on the cell 0.
  std::int64_t low = 0;
  std::uint32_t digits = 2;
  bool is_truth = false;
  /// Of an enumeration.
  std::vector<std::string> cases = {};
  /// An index with N + 1 values has its lowest where it marks the head.
  bool may_mark_head = false;

  [[nodiscard]] bool is_in(bool head) const {
    return head ? kind == Kind::scalar || may_mark_head : kind != Kind::scalar;
  }
  [[nodiscard]] std::string cell_name(std::string_view index) const;
};

/// The letters for some fields. Those for the head come first.
class Alphabet {
 public:
  /// The fields' tracks ascend.
  explicit Alphabet(std::vector<Field> fields = {});

  [[nodiscard]] const std::vector<Field>& fields() const { return fields_; }
  [[nodiscard]] Letter heads() const { return heads_; }
  [[nodiscard]] Letter size() const { return heads_ + cells_; }

  /// By how much the letter grows with the field's digit; 0 if the field is not in such letters.
  [[nodiscard]] Letter stride(std::size_t field, bool head) const {
    return (head ? head_strides_ : cell_strides_)[field];
  }
  [[nodiscard]] std::uint32_t digit(Letter letter, std::size_t field) const;
  /// As in `(turn=player0)` and `hunger=2,who`. Certificates depend on it.
  [[nodiscard]] std::string name(Letter letter) const;

 private:
  std::vector<Field> fields_;
  std::vector<Letter> head_strides_;
  std::vector<Letter> cell_strides_;
  Letter heads_ = 1;
  Letter cells_ = 1;
};

/// The words of `set`, which reads only the alphabet's tracks.
Dfa words_of(const TrackAutomaton& set, const Alphabet& alphabet, Budget& budget);

/// `moves` reads the alphabet's tracks, and for the state after the move the next ones. If it also reads
/// those of `arguments`, what the transducer reads is `letter * arguments.size()` plus their letter.
automata::Transducer transducer_of(const TrackAutomaton& moves, const Alphabet& alphabet,
                                   const Alphabet* arguments, Budget& budget);

}  // namespace haven::sizes
