#include "words/engines/lookahead.hpp"

#include <array>

#include "automata/minimise.hpp"
#include "automata/search.hpp"
#include "base/numbering.hpp"

namespace haven::words {
namespace {

using automata::epsilon;
using automata::TransducerArc;

class Lookahead {
 public:
  struct Outlook {
    bool is_in_set = false;
    bool player0_must_leave = false;
    bool player1_can_leave = false;
  };

  Lookahead(const Game& game, const Dfa& set, Budget& budget)
      : game_(game), set_(set), budget_(budget), pairs_by_letter_(set.letters()) {
    std::vector<Pair> initial = {{0, 0}};
    add_node({0, 0, 0}, initial);
  }

  [[nodiscard]] std::size_t size() const { return nodes_.size(); }

  /// What holds of all the words that lead to `node`.
  [[nodiscard]] Outlook outlook_at(State node) const {
    const auto key = nodes_[node];
    if (!set_.accepting(key[0])) return {};
    bool can_stay = false;
    bool can_leave = false;
    for (const State number : key.subspan(head_size)) {
      const auto [move_state, set_state] = pairs_[number];
      if (game_.moves.accepting(move_state)) (set_.accepting(set_state) ? can_stay : can_leave) = true;
    }
    return {true, game_.player0.accepting(key[1]) && !can_stay, game_.player1.accepting(key[2]) && can_leave};
  }

  /// Calls `visit(letter, successor)` for each letter that continues a prefix of the set.
  template <class Visit>
  void expand(State node, Visit visit) {
    const auto key = nodes_[node];
    const Head head = {key[0], key[1], key[2]};
    budget_.poll(set_.letters());
    for (const State number : key.subspan(head_size)) {
      const auto [move_state, set_state] = pairs_[number];
      for (const TransducerArc& arc : game_.moves.arcs(move_state)) {
        if (arc.read == epsilon || set_.next(head[0], arc.read) == sink) continue;
        pairs_by_letter_[arc.read].push_back(follow(arc, set_state));
      }
    }
    for (Letter letter = 0; letter < set_.letters(); ++letter) {
      const Head next = {set_.next(head[0], letter), game_.player0.next(head[1], letter),
                         game_.player1.next(head[2], letter)};
      if (next[0] != sink) visit(letter, add_node(next, pairs_by_letter_[letter]));
    }
  }

 private:
  /// A state of the transducer, and the state of the set on what it has written.
  using Pair = PairNumbering::Pair;
  /// The states of the set, of player 0's words and of player 1's.
  static constexpr std::size_t head_size = 3;
  using Head = std::array<State, head_size>;

  [[nodiscard]] Pair follow(const TransducerArc& arc, State set_state) const {
    return {arc.target, arc.write == epsilon ? set_state : set_.next(set_state, arc.write)};
  }

  /// The node for `head` and the ε-closure of the `pending` pairs, which it empties. A pair in which the set
  /// has reached its sink is kept only while the word can still become player 1's.
  Numbered add_node(const Head& head, std::vector<Pair>& pending) {
    const bool leaving_matters = head[2] != sink;
    if (head[1] == sink && !leaving_matters) pending.clear();
    key_.assign(head.begin(), head.end());
    ++closures_;
    while (!pending.empty()) {
      budget_.poll();
      const auto [move_state, set_state] = pending.back();
      pending.pop_back();
      if (set_state == sink && !leaving_matters) continue;
      const auto [number, is_new] = pairs_.insert(move_state, set_state);
      if (is_new) last_closure_.push_back(0);
      if (std::exchange(last_closure_[number], closures_) == closures_) continue;
      if (game_.moves.is_significant(move_state)) key_.push_back(number);
      for (const TransducerArc& arc : game_.moves.silent_arcs(move_state)) {
        pending.push_back(follow(arc, set_state));
      }
    }
    std::sort(key_.begin() + head_size, key_.end());
    return nodes_.insert(key_);
  }

  const Game& game_;
  const Dfa& set_;
  Budget& budget_;
  PairNumbering pairs_;
  /// A head, then the numbers of the pairs.
  SequenceNumbering<State> nodes_;
  std::vector<std::vector<Pair>> pairs_by_letter_;
  std::vector<State> key_;
  /// For each pair, the number of the last closure that met it. That saves clearing a set of visited pairs.
  std::vector<std::size_t> last_closure_;
  std::size_t closures_ = 0;
};

}  // namespace

Dfa shrink(const Game& game, const Dfa& set, Budget& budget) {
  Lookahead lookahead(game, set, budget);
  Dfa kept(set.letters());
  for (State node = 0; node < lookahead.size(); ++node) {
    const auto outlook = lookahead.outlook_at(node);
    kept.set_accepting(node, outlook.is_in_set && !outlook.player0_must_leave && !outlook.player1_can_leave);
    lookahead.expand(node, [&](Letter letter, Numbered successor) {
      if (successor.is_new) kept.add_state();
      kept.set_next(node, letter, successor.number);
    });
  }
  return minimise(kept, budget);
}

std::optional<Violation> find_violation(const Game& game, const Dfa& set, Budget& budget) {
  Lookahead lookahead(game, set, budget);
  automata::SearchTree tree;
  std::optional<Violation> universal;
  for (State node = 0; node < lookahead.size(); ++node) {
    const auto outlook = lookahead.outlook_at(node);
    if (outlook.player0_must_leave) return Violation{tree.word_to(node), true};
    if (outlook.player1_can_leave && !universal) universal = Violation{tree.word_to(node), false};
    lookahead.expand(node, [&](Letter letter, Numbered successor) {
      if (successor.is_new) tree.add(node, letter);
    });
  }
  return universal;
}

}  // namespace haven::words
