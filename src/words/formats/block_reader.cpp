#include "words/formats/block_reader.hpp"

#include <fmt/core.h>

#include <array>
#include <map>
#include <set>

#include "automata/minimise.hpp"
#include "automata/sets.hpp"
#include "automata/subsets.hpp"
#include "automata/transducer.hpp"
#include "base/text.hpp"
#include "words/ownership.hpp"

namespace haven::words {
namespace {

using automata::epsilon;
using automata::Transducer;
using automata::TransducerArc;

constexpr std::array<std::string_view, 6> block_names = {"Initial", "Transition", "Safe", "Bad", "P0", "P1"};

/// Search hints for other tools; none changes the game.
constexpr std::array<std::string_view, 11> ignored_options = {"closedUnderTransitions",
                                                              "transducerStateGuessing",
                                                              "automatonStateGuessing",
                                                              "initAutomatonStateGuessing",
                                                              "symmetries",
                                                              "explicitChecksUntilLength",
                                                              "logLevel",
                                                              "useRankingFunctions",
                                                              "monolithicWitness",
                                                              "noPrecomputedInvariant",
                                                              "parallel"};

bool is_among(std::string_view word, std::span<const std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

/// The first token at or after `at`: empty at the end, and "/*" for a comment that is never closed.
std::string_view token_from(std::string_view text, std::size_t at) {
  while (at < text.size()) {
    const std::string_view rest = text.substr(at);
    if (is_space(rest[0])) {
      ++at;
    } else if (rest.starts_with("//")) {
      at = text.find('\n', at);
    } else if (rest.starts_with("/*")) {
      const std::size_t close = rest.find("*/", 2);
      if (close == std::string_view::npos) return rest.substr(0, 2);
      at += close + 2;
    } else if (is_name_character(rest[0])) {
      return {rest.begin(), std::ranges::find_if_not(rest, is_name_character)};
    } else {
      return rest.substr(0, rest.starts_with("->") ? 2 : 1);
    }
  }
  return text.substr(text.size());
}

/// A set is read as the transducer that copies its words.
struct Block {
  Names states;
  std::vector<State> accepting;
  std::vector<TransducerArc> arcs;
  std::vector<State> looping;
};

class BlockReader {
 public:
  BlockReader(const Source& source, Budget& budget)
      : source_(source), budget_(budget), token_(token_from(source.text(), 0)) {}

  Game read() && {
    while (!token_.empty()) read_item();
    if (blocks_.empty()) source_.fail(source_.end(), "there is no game in this file");
    for (const std::string_view name : {"Initial", "Transition", "P0", "P1"}) {
      if (!blocks_.contains(name)) source_.fail(source_.end(), fmt::format("the {} block is missing", name));
    }
    const bool has_bad = blocks_.contains("Bad");
    if (!has_bad && !blocks_.contains("Safe")) {
      source_.fail(source_.end(), "a Safe or a Bad block is missing");
    }
    expand_loops(has_bad ? "Bad" : "Safe");
    game_.initial = set("Initial");
    game_.safe = has_bad ? complement(set("Bad"), budget_) : set("Safe");
    game_.player0 = set("P0");
    game_.player1 = set("P1");
    game_.moves = reduce(relation("Transition"), budget_);
    return std::move(game_);
  }

 private:
  void read_item() {
    if (is_among(token_, ignored_options)) {
      while (!token_.empty() && token_ != ";" && token_ != "{") take();
      expect(";");
      return;
    }
    if (!is_among(token_, block_names)) {
      unexpected("a block (Initial, Transition, Safe, Bad, P0, P1)",
                 did_you_mean(token_, {block_names.begin(), block_names.end()}));
    }
    if (blocks_.contains(token_)) fail(fmt::format("there is already a {} block", token_));
    if ((token_ == "Safe" && blocks_.contains("Bad")) || (token_ == "Bad" && blocks_.contains("Safe"))) {
      fail("a game has a Safe block or a Bad block, not both");
    }
    const std::string_view name = take();
    read_block(blocks_[name], name == "Transition");
  }

  void read_block(Block& block, bool has_pairs) {
    for (const std::string_view word : {"{", "init", ":"}) expect(word);
    read_state(block);
    expect(";");
    while (!skip("accepting")) {
      if (has_pairs && skip("loop")) {
        read_states(block, block.looping);
      } else {
        if (!at_name()) unexpected("an edge or 'accepting'");
        read_arc(block, has_pairs);
      }
      if (token_ != "accepting") expect(";");
    }
    read_states(block, block.accepting);
    expect(";");
    expect("}");
  }

  void read_arc(Block& block, bool has_pairs) {
    TransducerArc arc = {read_state(block), epsilon, epsilon, 0};
    expect("->");
    arc.target = read_state(block);
    if (at_name()) {
      arc.read = arc.write = read_letter();
      if (has_pairs) {
        expect("/");
        arc.write = read_letter();
      }
    }
    block.arcs.push_back(arc);
  }

  void read_states(Block& block, std::vector<State>& states) {
    expect(":");
    while (at_name()) {
      states.push_back(read_state(block));
      if (!skip(",")) break;
    }
  }

  State read_state(Block& block) {
    if (!at_name()) unexpected("the name of a state");
    return block.states.insert(take()).number;
  }

  Letter read_letter() {
    if (!at_name()) unexpected("a letter");
    if (skip("_")) return epsilon;
    const Letter letter = game_.alphabet.insert(token_).number;
    if (letter >= max_letters) {
      fail(fmt::format("the alphabet has more letters than the limit of {}", max_letters));
    }
    take();
    return letter;
  }

  /// `loop: p` copies, at p, each letter that occurs outside the P0 and P1 blocks.
  void expand_loops(std::string_view objective) {
    Block& moves = blocks_["Transition"];
    if (moves.looping.empty()) return;
    std::set<Letter> letters;
    for (const Block* block : {&blocks_["Initial"], &blocks_[objective], &moves}) {
      for (const TransducerArc& arc : block->arcs) letters.insert({arc.read, arc.write});
    }
    letters.erase(epsilon);
    for (const State state : moves.looping) {
      budget_.poll(letters.size());
      for (const Letter letter : letters) moves.arcs.push_back({state, letter, letter, state});
    }
  }

  Transducer relation(std::string_view name) {
    Block& block = blocks_[name];
    std::vector<bool> accepting(block.states.size(), false);
    for (const State state : block.accepting) accepting[state] = true;
    return {game_.alphabet.size(), std::move(accepting), std::move(block.arcs)};
  }

  Dfa set(std::string_view name) { return minimise(determinise(domain(relation(name)), budget_), budget_); }

  [[nodiscard]] bool at_name() const {
    return !token_.empty() && is_name_character(token_[0]) && token_ != "accepting";
  }

  [[nodiscard]] std::size_t offset() const {
    return static_cast<std::size_t>(token_.data() - source_.text().data());
  }

  std::string_view take() {
    budget_.poll();
    return std::exchange(token_, token_from(source_.text(), offset() + token_.size()));
  }

  bool skip(std::string_view word) { return token_ == word && !take().empty(); }

  void expect(std::string_view word) {
    if (!skip(word)) unexpected(quote(word));
  }

  [[noreturn]] void unexpected(std::string_view wanted, std::string_view hint = {}) const {
    if (token_ == "/*") fail("this comment is never closed");
    if (token_.empty()) source_.fail(source_.end(), fmt::format("expected {}, but the file ends", wanted));
    source_.fail(offset(), fmt::format("expected {}, found {}", wanted, quote(token_)), hint);
  }

  [[noreturn]] void fail(std::string_view message) const { source_.fail(offset(), message); }

  const Source& source_;
  Budget& budget_;
  std::string_view token_;
  std::map<std::string_view, Block> blocks_;
  Game game_;
};

}  // namespace

bool looks_like_blocks(std::string_view start) {
  const std::string_view first = token_from(start, 0);
  const auto offset = static_cast<std::size_t>(first.data() - start.data());
  const bool after_comment = start.substr(0, offset).find('/') != std::string_view::npos;
  const std::string_view second = token_from(start, offset + first.size());
  return after_comment || first == "/*" || (first != "#" && second == "{") ||
         (is_among(first, ignored_options) && (second == ":" || second == ";"));
}

Game read_blocks(const Source& source, std::vector<std::string>& warnings, Budget& budget) {
  Game game = BlockReader(source, budget).read();
  bool has_unowned = false;
  for (const OwnershipFault& fault : ownership_faults(game, budget)) {
    if (fault.role == OwnershipFault::Role::shared) {
      warnings.push_back(fault.message + "; there player 1 may move, or make player 0 move");
    } else if (!std::exchange(has_unowned, true)) {
      warnings.push_back(fault.message +
                         "; a play that reaches such a word safely ends in favour of player 0");
    }
  }
  return game;
}

}  // namespace haven::words
