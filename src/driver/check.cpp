#include <fmt/core.h>

#include "base/text.hpp"
#include "circuit/checker.hpp"
#include "driver/loaded_game.hpp"
#include "graph/checker.hpp"
#include "graph/pgsolver.hpp"
#include "model/checker.hpp"
#include "translate/via_circuit.hpp"
#include "words/checker.hpp"

namespace haven {
namespace {

constexpr std::size_t max_certificate_megabytes = 1024;

template <class KindOfGame, class Read>
CheckResult judge(const KindOfGame& game, Read read, Budget& budget) {
  try {
    const auto certificate = read();
    const auto flaw = find_flaw(game, certificate, budget);
    return {!flaw, winner_of(certificate), flaw.value_or("")};
  } catch (const ForeignCertificate& error) {
    return {false, 0, error.what()};
  }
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
      return judge(game, [&] { return read_pgsolver_solution(game, stream, budget); }, budget);
    }
    return wrong_kind(graph::Game::kind);
  }
  const Source source(stream, max_certificate_megabytes, budget);
  const CertificateReader reader(source, budget);
  if (reader.kind() != KindOfGame::kind) return wrong_kind(reader.kind());
  if constexpr (std::is_same_v<KindOfGame, model::Game>) {
    const std::string via = reader.root().has("via") ? reader.root().at("via").text() : "";
    if (via == "circuit") {
      return judge(game, [&] { return translate::read_via_circuit(game, reader, budget); }, budget);
    }
  }
  return judge(game, [&] { return read_certificate(game, reader, budget); }, budget);
}

}  // namespace

CheckResult check(const Game& game, std::string_view certificate, const Limits& limits,
                  const std::string& name) {
  Budget budget(limits);
  TextStream stream(open_memory(certificate), name);
  return driver::publicly([&] {
    return std::visit([&](const auto& typed) { return check_text(typed, stream, budget); },
                      driver::GameAccess::unwrap(game));
  });
}

}  // namespace haven
