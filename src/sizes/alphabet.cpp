#include "sizes/alphabet.hpp"

#include <fmt/core.h>

#include <array>

#include "automata/minimise.hpp"
#include "base/text.hpp"

namespace haven::sizes {
namespace {

/// Spells out the steps of a track automaton, as letters of up to three alphabets.
class Speller {
 public:
  using Letters = std::array<Letter, 3>;

  /// The tracks of the alphabet with this number are the fields' plus `shift`.
  void add(std::size_t number, const Alphabet& alphabet, Track shift) {
    first_cell_.at(number) = alphabet.heads();
    for (const bool head : {false, true}) {
      for (std::size_t index = 0; index < alphabet.fields().size(); ++index) {
        const Field& field = alphabet.fields()[index];
        if (field.is_in(head)) {
          places_.at(head ? 1 : 0)
              .push_back({{field.track + shift, field.digits}, number, alphabet.stride(index, head)});
        }
      }
      std::ranges::sort(places_.at(head ? 1 : 0), {}, [](const Place& place) { return place.reading.track; });
    }
  }

  /// State 0 reads the head, and the automaton's state q is q + 1 after that.
  void spell(const TrackAutomaton& automaton, Budget& budget,
             const std::function<void(State, const Letters&, State)>& visit) const {
    std::vector<bool> is_reached(automaton.size() + 1, false);
    for (std::vector<State> pending = {0}; !pending.empty();) {
      const State state = pending.back();
      pending.pop_back();
      const std::vector<Place>& places = places_.at(state == 0 ? 1 : 0);
      std::vector<TrackAutomaton::Reading> tracks(places.size());
      std::ranges::transform(places, tracks.begin(), &Place::reading);
      automaton.for_each_step(state == 0 ? 0 : state - 1, tracks,
                              [&](TrackAutomaton::Values digits, State target) {
                                budget.poll(16);
                                Letters letters = state == 0 ? Letters{} : first_cell_;
                                for (std::size_t index = 0; index < places.size(); ++index)
                                  letters.at(places[index].alphabet) += digits[index] * places[index].stride;
                                visit(state, letters, target + 1);
                                if (!is_reached[target + 1]) pending.push_back(target + 1);
                                is_reached[target + 1] = true;
                              });
    }
  }

 private:
  struct Place {
    TrackAutomaton::Reading reading;
    std::size_t alphabet;
    Letter stride;
  };
  /// In cells, and in the head.
  std::array<std::vector<Place>, 2> places_;
  Letters first_cell_ = {};
};

}  // namespace

std::string Field::cell_name(std::string_view index) const {
  return kind == Kind::array ? fmt::format("{}[{}]{}", name, index, suffix) : name;
}

Alphabet::Alphabet(std::vector<Field> fields) : fields_(std::move(fields)) {
  for (const Field& field : fields_) {
    head_strides_.push_back(field.is_in(true) ? std::exchange(heads_, heads_ * field.digits) : 0);
    cell_strides_.push_back(field.is_in(false) ? std::exchange(cells_, cells_ * field.digits) : 0);
  }
}

std::uint32_t Alphabet::digit(Letter letter, std::size_t field) const {
  const bool head = letter < heads_;
  const Letter step = stride(field, head);
  return step == 0 ? 0 : (head ? letter : letter - heads_) / step % fields_[field].digits;
}

std::string Alphabet::name(Letter letter) const {
  std::vector<std::string> parts;
  for (std::size_t index = 0; index < fields_.size(); ++index) {
    const Field& field = fields_[index];
    if (!field.is_in(letter < heads_)) continue;
    const std::uint32_t value = digit(letter, index);
    if (field.kind == Field::Kind::index) {
      if (value == 1) parts.push_back(field.name);
    } else {
      parts.push_back(
          fmt::format("{}{}={}", field.name, field.suffix,
                      field.cases.empty() ? std::to_string(field.low + value) : field.cases[value]));
    }
  }
  if (letter < heads_) return "(" + join(parts, ",") + ")";
  return parts.empty() ? "." : join(parts, ",");
}

Dfa words_of(const TrackAutomaton& set, const Alphabet& alphabet, Budget& budget) {
  Speller speller;
  speller.add(0, alphabet, 0);
  Dfa dfa(alphabet.size(), set.size() + 1);
  for (State state = 0; state < set.size(); ++state) dfa.set_accepting(state + 1, set.accepting(state));
  speller.spell(set, budget, [&](State state, const Speller::Letters& letters, State target) {
    dfa.set_next(state, letters[0], target);
  });
  return minimise(dfa, budget);
}

automata::Transducer transducer_of(const TrackAutomaton& moves, const Alphabet& alphabet,
                                   const Alphabet* arguments, Budget& budget) {
  Speller speller;
  speller.add(0, alphabet, 0);
  speller.add(1, alphabet, 1);
  if (arguments != nullptr) speller.add(2, *arguments, 0);
  const Letter factor = arguments != nullptr ? arguments->size() : 1;
  std::vector<bool> accepting = {false};
  for (State state = 0; state < moves.size(); ++state) accepting.push_back(moves.accepting(state));
  std::vector<automata::TransducerArc> arcs;
  speller.spell(moves, budget, [&](State state, const Speller::Letters& letters, State target) {
    arcs.push_back({state, (letters[0] * factor) + letters[2], letters[1], target});
  });
  return {std::size_t{alphabet.size()} * factor, std::move(accepting), std::move(arcs)};
}

}  // namespace haven::sizes
