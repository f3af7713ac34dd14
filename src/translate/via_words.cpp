#include "translate/via_words.hpp"

#include <fmt/core.h>

#include <map>

#include "automata/search.hpp"

#include "automata/transducer.hpp"
#include "base/text.hpp"
#include "graph/engines/bounds.hpp"
#include "model/codec.hpp"
#include "model/notation.hpp"
#include "model/state_space.hpp"
#include "model/strategy/explain.hpp"
#include "terms/evaluate.hpp"
#include "words/proof/checker.hpp"
#include "words/strategy/explain.hpp"
#include "words/strategy/strategy.hpp"

namespace haven::translate {
namespace {

bool is_state(const ViaWords& answer, const words::Word& word) {
  return word.at(0) < answer.digits.columns() + answer.digits.modes();
}

std::optional<words::Word> claimed_word_in(const words::Certificate& certificate, const automata::Dfa& wanted,
                                           Budget& budget) {
  if (const auto* set = std::get_if<words::WinningSet>(&certificate))
    return shortest_in_both(set->words, wanted, budget);
  const auto& refutation = std::get<words::Refutation>(certificate);
  for (const automata::Dfa& layer : refutation.layers) {
    if (auto word = shortest_in_both(layer, wanted, budget)) return word;
  }
  const auto lost = std::ranges::find_if(refutation.lost_words,
                                         [&](const words::Word& word) { return wanted.accepts(word); });
  return lost == refutation.lost_words.end() ? std::nullopt : std::optional(*lost);
}

std::string describe_region(const model::Game& game, const ViaWords& answer, const automata::Dfa& set,
                            Budget& budget) {
  constexpr std::size_t examples = 8;
  constexpr std::size_t candidates = 2000;
  // The mode with the fewest members shows best what they have in common.
  std::map<words::Letter, std::vector<words::Word>> by_mode;
  for (words::Word& word : first_words(set, candidates, budget).words) {
    if (is_state(answer, word)) by_mode[word[0]].push_back(std::move(word));
  }
  std::vector<words::Word> listed;
  for (const auto& [mode, members] : by_mode) {
    if (listed.size() < examples ? members.size() > listed.size()
                                 : members.size() >= examples && members.size() < listed.size()) {
      listed = members;
    }
  }
  std::string text =
      fmt::format("{} for ever in a set that an automaton with {} reads off the binary digits.{}\n",
                  answer.winner == 0 ? "She can stay safe" : "He can avoid the targets",
                  count_of(set.size(), "state"), listed.empty() ? "" : " Among its members:");
  for (std::size_t index = 0; index < listed.size(); index += 1 + (listed.size() / examples)) {
    text += fmt::format("  {}\n", state_text(game, answer.digits.decode(listed[index])));
  }
  return text;
}

}  // namespace

std::optional<std::string> find_flaw(const model::Game& /*game*/, const ViaWords& answer, Budget& budget) {
  const auto flaw = find_flaw(answer.game, answer.certificate, budget);
  return flaw ? std::optional("on the game's words, " + *flaw) : std::nullopt;
}

std::string explain(const model::Game& game, const ViaWords& answer, Budget& budget) {
  if (const auto* set = std::get_if<words::WinningSet>(&answer.certificate)) {
    return describe_region(game, answer, set->words, budget);
  }
  std::vector<terms::Values> states;
  for (const words::Word& word :
       losing_play(answer.game, std::get<words::Refutation>(answer.certificate), budget)) {
    if (is_state(answer, word)) states.push_back(answer.digits.decode(word));
  }
  if (states.empty()) return "There is no initial state from which she could lose.\n";
  return describe_play(game, sample_play(game, answer.winner, states, budget));
}

Validation validate(const model::Game& game, const ViaWords& answer, std::size_t max_vertices,
                    Budget& budget) {
  const auto codec = make_codec(game);
  const auto* set = std::get_if<words::WinningSet>(&answer.certificate);
  const auto claim = [&](graph::Key key) {
    budget.poll(256);
    const auto word = answer.digits.encode(codec->decode(key));
    return set != nullptr && word && set->words.accepts(*word) ? std::optional(answer.winner) : std::nullopt;
  };
  return graph::validate(*make_space(game, budget), answer.winner, claim, max_vertices, budget);
}

model::Strategy strategy_of(const model::Game& game, const ViaWords& answer, Budget& budget) {
  const auto advance = [&answer, &budget](const words::Word& word) {
    const auto next = winning_successor(answer.game, answer.certificate, word, budget);
    return next ? *next : shortest_word(image(answer.game.moves, word, budget), budget).value_or(word);
  };
  const auto covers = [&answer](const terms::Values& state) {
    const auto word = answer.digits.encode(state);
    return word && words::covers(answer.certificate, *word);
  };
  const auto next_set = [advance, &game, &answer](const terms::Values& state) {
    const auto word =
        holds(owned_by(game, answer.winner), state) ? answer.digits.encode(state) : std::nullopt;
    return word ? only(game, answer.digits.decode(advance(*word))) : terms::Term();
  };
  const auto* refutation = std::get_if<words::Refutation>(&answer.certificate);
  const words::Word first = refutation != nullptr
                                ? refutation->start
                                : shortest_word(answer.game.initial, budget).value_or(words::Word());
  return {answer.winner, answer.digits.decode(is_state(answer, first) ? first : advance(first)), covers,
          next_set};
}

model::ProvedStates proved_states(const model::Game& game, const ViaWords& answer, Budget& budget) {
  const auto contains = [&answer](const terms::Values& state) {
    const auto word = answer.digits.encode(state);
    return word && words::covers(answer.certificate, *word);
  };
  const auto find_in = [&](const terms::Term& set) -> std::optional<terms::Values> {
    const automata::Dfa wanted = to_automaton(game, answer.digits, game.domain & set, budget);
    const auto word = claimed_word_in(answer.certificate, wanted, budget);
    return word ? std::optional(answer.digits.decode(*word)) : std::nullopt;
  };
  return {find_in, contains};
}

std::string write_certificate(const model::Game& /*game*/, const ViaWords& answer) {
  return certificate_opening(model::Game::kind, answer.winner) + ",\n \"via\": \"words\"" +
         certificate_members(answer.game, answer.certificate) + "}\n";
}

ViaWords read_via_words(const model::Game& game, const CertificateReader& reader, Budget& budget) {
  if (const auto obstacle = obstacle_to_words(game)) {
    throw ForeignCertificate("it is by way of words, but " + *obstacle);
  }
  ViaWords answer(game, budget);
  answer.winner = reader.winner();
  answer.certificate = read_members(answer.game, reader.root(), counterpart(game, answer.winner), budget);
  return answer;
}

}  // namespace haven::translate
