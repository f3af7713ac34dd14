#include "portfolio/proof.hpp"

#include <fmt/core.h>

#include "base/text.hpp"
#include "graph/formats/pgsolver.hpp"

namespace haven::portfolio {
namespace {

void require_kind(std::string_view wanted, std::string_view found) {
  if (found == wanted) return;
  throw ForeignCertificate(
      fmt::format("it is for a game of the kind {}, and this one is of the kind '{}'", quote(found), wanted));
}

template <class KindOfGame>
AnyProof read_typed(const KindOfGame& game, TextStream& stream, Budget& budget) {
  if (graph::looks_like_pgsolver_solution(stream.peek())) {
    require_kind(KindOfGame::kind, graph::Game::kind);
    if constexpr (std::is_same_v<KindOfGame, graph::Game>)
      return read_pgsolver_solution(game, stream, budget);
  }
  const Source source(stream, CertificateReader::max_megabytes, budget);
  const CertificateReader reader(source, budget);
  require_kind(KindOfGame::kind, reader.kind());
  if constexpr (std::is_same_v<KindOfGame, model::Game>) {
    if (!game.parameters.empty()) return read_cases(game, reader, budget);
    const std::string via = reader.root().has("via") ? reader.root().at("via").text() : "";
    if (via == "words") return translate::read_via_words(game, reader, budget);
    if (via == "parity circuit") return translate::read_via_parity_circuit(game, reader, budget);
    if (via == "circuit") return translate::read_via_circuit(game, reader, budget);
  }
  return read_certificate(game, reader, budget);
}

}  // namespace

AnyProof read_proof(const AnyGame& game, std::string_view text, const std::string& name, Budget& budget) {
  TextStream stream(open_memory(text), name);
  return std::visit([&](const auto& typed) { return read_typed(typed, stream, budget); }, game);
}

AnyProof read_back(const AnyGame& game, std::string_view text, Budget& budget) {
  const auto refusal = [](const std::exception& error) {
    const std::string_view message = error.what();
    return GaveUp(
        fmt::format("its certificate cannot be read back: {}", message.substr(0, message.find('\n'))));
  };
  try {
    return read_proof(game, text, "<certificate>", budget);
  } catch (const InputError& error) {
    throw refusal(error);
  } catch (const ForeignCertificate& error) {
    throw refusal(error);
  }
}

void require_no_flaw(const std::optional<std::string>& flaw) {
  if (flaw) throw GaveUp("its certificate failed the check, which is a fault in haven: " + *flaw);
}

}  // namespace haven::portfolio
