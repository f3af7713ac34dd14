#include "translate/model_to_words.hpp"

#include "automata/minimise.hpp"
#include "automata/search.hpp"
#include "automata/sets.hpp"
#include "automata/transducer.hpp"
#include "base/log.hpp"
#include "model/ground_moves.hpp"
#include "translate/presburger.hpp"

namespace haven::translate {
namespace {

using automata::Dfa;
using automata::epsilon;
using automata::Letter;
using automata::sink;
using automata::State;
using terms::Term;
using terms::Terms;

/// How far one side of a relation has come. A word may end at its start, and after a column that is not zero.
enum class Tail : std::uint8_t { may_end, must_go_on, has_ended };

/// The ways for one side to take a column: as a letter, or, if it is zero, as padding after its end.
std::vector<std::pair<Letter, Tail>> ways_to_take(Letter column, Tail tail) {
  std::vector<std::pair<Letter, Tail>> ways;
  if (tail != Tail::has_ended) ways.emplace_back(column, column == 0 ? Tail::must_go_on : Tail::may_end);
  if (column == 0 && tail != Tail::must_go_on) ways.emplace_back(epsilon, Tail::has_ended);
  return ways;
}

class WordsBuilder {
 public:
  WordsBuilder(const model::Game& game, const Digits& digits, Budget& budget)
      : game_(game),
        digits_(digits),
        budget_(budget),
        alphabet_(digits.alphabet(game)),
        both_(digits.tracks()) {
    for (std::size_t track = 0; track < digits.tracks().size(); ++track) {
      after_.push_back(both_.emplace_back(terms::variable(first_free(), terms::Sort::integer)));
    }
  }

  words::Game build() && {
    const model::Player defender = graph::opponent(attacker(game_));
    words::Game result = {alphabet_,
                          set_of(game_.initial),
                          set_of(game_.domain & !game_.targets),
                          set_of(game_.domain & owned_by(game_, defender)),
                          set_of(game_.domain & !owned_by(game_, defender)),
                          {}};
    const auto steps = ground_moves(game_, model::few_choices, budget_);
    for (std::size_t mode = 0; mode < digits_.modes(); ++mode) add_moves_from(mode, steps);
    if (defender == 1) add_start(result);
    result.moves = automata::reduce({alphabet_.size(), std::move(accepting_), std::move(arcs_)}, budget_);
    return result;
  }

  /// Each state of an automaton on digits gets a twin for "the last column was zero", which does not accept.
  Dfa set_of(const Term& states) {
    Dfa result(alphabet_.size());
    for (std::size_t mode = 0; mode < digits_.modes(); ++mode) {
      const Term here = terms::Substitution(game_.state, digits_.state_in(mode, digits_.tracks()))(states);
      const Dfa numbers = automaton_of(here, digits_.tracks(), {}, first_free(), budget_);
      const auto first = static_cast<State>(result.size());
      result.set_next(0, letter_of(mode), first);
      for (State twin = 0; twin < 2 * numbers.size(); ++twin) {
        result.set_accepting(result.add_state(), twin % 2 == 0 && numbers.accepting(twin / 2));
        for (Letter column = 0; column < digits_.columns(); ++column) {
          const State target = numbers.next(twin / 2, column);
          if (target != sink) {
            result.set_next(first + twin, column, first + (2 * target) + (column == 0 ? 1 : 0));
          }
        }
      }
    }
    return minimise(result, budget_);
  }

 private:
  [[nodiscard]] std::uint32_t first_free() const {
    return static_cast<std::uint32_t>(game_.variables.size() + after_.size());
  }
  [[nodiscard]] Letter letter_of(std::size_t mode) const {
    return static_cast<Letter>(digits_.columns() + mode);
  }

  void add_moves_from(std::size_t mode, const std::vector<model::GroundMove>& steps) {
    terms::Substitution here(game_.state, digits_.state_in(mode, digits_.tracks()));
    for (std::size_t next_mode = 0; next_mode < digits_.modes(); ++next_mode) {
      const Terms next = digits_.state_in(next_mode, after_);
      Dfa relation(std::size_t{1} << both_.size());
      for (const model::GroundMove& step : steps) {
        budget_.poll(64 * next.size());
        Terms conditions = {here(step.guard)};
        for (std::size_t index = 0; index < next.size() && !is_false(conditions.back()); ++index) {
          conditions.push_back(equal(next[index], here(step.next[index])));
        }
        if (is_false(conditions.back())) continue;
        relation =
            unite(relation, automaton_of(all_of(conditions), both_, step.arguments, first_free(), budget_),
                  budget_);
      }
      if (is_empty(relation)) continue;
      arcs_.push_back({0, letter_of(mode), letter_of(next_mode), static_cast<State>(accepting_.size())});
      add_relation(relation);
    }
  }

  /// From pairs of padded numbers to pairs of words.
  void add_relation(const Dfa& relation) {
    const auto first = static_cast<State>(accepting_.size());
    const auto columns = static_cast<Letter>(digits_.columns());
    PairNumbering states;
    states.insert(0, 0);
    for (State index = 0; index < states.size(); ++index) {
      const auto [state, tails] = states[index];
      const auto read_tail = static_cast<Tail>(tails / 3);
      const auto write_tail = static_cast<Tail>(tails % 3);
      accepting_.push_back(relation.accepting(state) && read_tail != Tail::must_go_on &&
                           write_tail != Tail::must_go_on);
      budget_.poll(relation.letters());
      for (Letter pair = 0; pair < relation.letters(); ++pair) {
        const State target = relation.next(state, pair);
        if (target == sink) continue;
        for (const auto& [read, after_read] : ways_to_take(pair % columns, read_tail)) {
          for (const auto& [write, after_write] : ways_to_take(pair / columns, write_tail)) {
            if (read == epsilon && write == epsilon) continue;
            const auto next_tails =
                (3 * static_cast<std::uint32_t>(after_read)) + static_cast<std::uint32_t>(after_write);
            arcs_.push_back({first + index, read, write, first + states.insert(target, next_tails).number});
          }
        }
      }
    }
  }

  /// Makes the word `start` the initial one, with a move to each that was.
  void add_start(words::Game& result) {
    const Letter start = letter_of(digits_.modes());
    const auto first = static_cast<State>(accepting_.size());
    arcs_.push_back({0, start, epsilon, first});
    for (State state = 0; state < result.initial.size(); ++state) {
      accepting_.push_back(result.initial.accepting(state));
      for (Letter letter = 0; letter < start; ++letter) {
        const State target = result.initial.next(state, letter);
        if (target != sink) arcs_.push_back({first + state, epsilon, letter, first + target});
      }
    }
    result.initial = Dfa(alphabet_.size());
    result.initial.set_accepting(result.initial.add_path(words::Word{start}));
    result.safe = unite(result.safe, result.initial, budget_);
    result.player0 = unite(result.player0, result.initial, budget_);
  }

  const model::Game& game_;
  const Digits& digits_;
  Budget& budget_;
  Names alphabet_;
  /// The tracks after a move, and those before and after.
  Terms after_;
  Terms both_;
  /// The transducer so far.
  std::vector<bool> accepting_ = {false};
  std::vector<automata::TransducerArc> arcs_;
};

}  // namespace

words::Game to_words(const model::Game& game, const Digits& digits, Budget& budget) {
  words::Game result = WordsBuilder(game, digits, budget).build();
  log_step(budget, "as a game on words: {} letters, and {} states in the transducer", result.alphabet.size(),
           result.moves.size());
  return result;
}

Dfa to_automaton(const model::Game& game, const Digits& digits, const Term& states, Budget& budget) {
  return WordsBuilder(game, digits, budget).set_of(states);
}

}  // namespace haven::translate
