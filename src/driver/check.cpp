#include <fmt/core.h>

#include "base/text.hpp"
#include "circuit/checker.hpp"
#include "driver/loaded_game.hpp"
#include "graph/checker.hpp"
#include "graph/pgsolver.hpp"
#include "model/checker.hpp"
#include "model/family.hpp"
#include "translate/via_circuit.hpp"
#include "translate/via_words.hpp"
#include "words/checker.hpp"

namespace haven {
namespace {

template <class KindOfGame, class Certificate>
CheckResult judge(const KindOfGame& game, const Certificate& certificate, Budget& budget) {
  const auto flaw = find_flaw(game, certificate, budget);
  return {!flaw, winner_of(certificate), flaw.value_or("")};
}

CheckResult judge(const model::Game& game, const model::Cases& cases, Budget& budget) {
  for (std::size_t index = 0; index < cases.size(); ++index) {
    if (const auto flaw = find_flaw(game, cases[index], budget)) {
      return {false, 0, fmt::format("in case {}, {}", index, *flaw)};
    }
  }
  return {true, 0, "", explain(game, conditions_of(game, cases, budget))};
}

template <class KindOfGame>
CheckResult check_text(const KindOfGame& game, TextStream& stream, Budget& budget) {
  const auto wrong_kind = [](std::string_view kind) {
    return CheckResult{false, 0,
                       fmt::format("it is for a game of the kind {}, and this one is of the kind '{}'",
                                   quote(kind), KindOfGame::kind)};
  };
  if (graph::looks_like_pgsolver_solution(stream.peek())) {
    if constexpr (std::is_same_v<KindOfGame, graph::Game>) {
      return judge(game, read_pgsolver_solution(game, stream, budget), budget);
    }
    return wrong_kind(graph::Game::kind);
  }
  const Source source(stream, CertificateReader::max_megabytes, budget);
  const CertificateReader reader(source, budget);
  if (reader.kind() != KindOfGame::kind) return wrong_kind(reader.kind());
  if constexpr (std::is_same_v<KindOfGame, model::Game>) {
    if (!game.parameters.empty()) return judge(game, read_cases(game, reader, budget), budget);
    const std::string via = reader.root().has("via") ? reader.root().at("via").text() : "";
    if (via == "words") return judge(game, translate::read_via_words(game, reader, budget), budget);
    if (via == "circuit") {
      return judge(game, translate::read_via_circuit(game, reader, budget), budget);
    }
  }
  return judge(game, read_certificate(game, reader, budget), budget);
}

}  // namespace

CheckResult check(const Game& game, std::string_view certificate, const Limits& limits,
                  const std::string& name) {
  Budget budget(limits);
  TextStream stream(open_memory(certificate), name);
  return driver::publicly([&] {
    try {
      return std::visit([&](const auto& typed) { return check_text(typed, stream, budget); },
                        driver::GameAccess::unwrap(game));
    } catch (const ForeignCertificate& error) {
      return CheckResult{false, 0, error.what()};
    }
  });
}

}  // namespace haven
