#include "sizes/proof/certificate.hpp"

#include <fmt/core.h>

#include "automata/sets.hpp"
#include "base/text.hpp"
#include "words/proof/checker.hpp"

namespace haven::sizes {

Dfa claimed_words(const Game& game, const words::Certificate& one, Budget& budget) {
  if (const auto* set = std::get_if<words::WinningSet>(&one))
    return intersect(set->words, game.states, budget);
  Dfa lost(game.alphabet.size());
  for (const Dfa& layer : std::get<words::Refutation>(one).layers) lost = unite(lost, layer, budget);
  return intersect(lost, game.states, budget);
}

SizeSet sizes_won(const Game& game, Player player, const Dfa& set, Budget& budget) {
  if (player == 1) return game.sizes & SizeSet::of(intersect(game.words.initial, set, budget), budget);
  return game.sizes - SizeSet::of(subtract(game.words.initial, set, budget), budget);
}

std::array<SizeSet, 2> sizes_won(const Game& game, const Certificate& certificate, Budget& budget) {
  std::array<SizeSet, 2> won;
  for (const words::Certificate& one : certificate) {
    const Player player = winner_in(game, one);
    SizeSet& sizes = won.at(static_cast<std::size_t>(player));
    sizes = sizes | sizes_won(game, player, claimed_words(game, one, budget), budget);
  }
  return won;
}

std::optional<std::string> find_flaw(const Game& game, const Certificate& certificate, Budget& budget) {
  for (std::size_t index = 0; index < certificate.size(); ++index) {
    if (const auto flaw = find_flaw_in_sets(game.words, certificate[index], budget)) {
      return fmt::format("in case {}{}, {}", index, game.attacker == 0 ? ", with the players swapped" : "",
                         *flaw);
    }
  }
  return std::nullopt;
}

std::string write_certificate(const Game& game, const Certificate& certificate, std::optional<int> winner) {
  std::vector<std::string> cases;
  cases.reserve(certificate.size());
  for (const words::Certificate& one : certificate) {
    cases.push_back(
        fmt::format(R"({{"winner": {}{}}})", winner_in(game, one), certificate_members(game.words, one)));
  }
  return fmt::format(
      "{},\n \"via\": \"sizes\",{}\n \"cases\": [\n {}]}}\n", certificate_opening(model::Game::kind, winner),
      winner ? "" : fmt::format(" \"free\": [{}],", json_string(game.parameter)), join(cases, ",\n "));
}

Certificate read_certificate(const Game& game, const CertificateReader& reader, Budget& budget) {
  Certificate certificate;
  for (const JsonValue& one : reader.root().at("cases").items()) {
    certificate.push_back(
        read_members(game.words, one, one.at("winner").player() == game.attacker ? 1 : 0, budget));
  }
  return certificate;
}

}  // namespace haven::sizes
