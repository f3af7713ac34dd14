#include <fmt/core.h>

#include "base/text.hpp"
#include "driver/loaded_game.hpp"
#include "words/checker.hpp"

namespace haven {
namespace {

constexpr std::size_t max_certificate_megabytes = 1024;

template <class KindOfGame>
std::optional<std::string> flaw_in(const CertificateReader& reader, const KindOfGame& game, Budget& budget) {
  if (reader.kind() != KindOfGame::kind) {
    return fmt::format("it is for a game of the kind {}, and this one is of the kind '{}'",
                       quote(reader.kind()), KindOfGame::kind);
  }
  try {
    return find_flaw(game, read_certificate(game, reader, budget), budget);
  } catch (const ForeignCertificate& error) {
    return error.what();
  }
}

}  // namespace

CheckResult check(const Game& game, std::string_view certificate, const Limits& limits,
                  const std::string& name) {
  try {
    Budget budget(limits);
    TextStream stream(open_memory(certificate), name);
    const Source source(stream, max_certificate_megabytes, budget);
    const CertificateReader reader(source, budget);
    const auto flaw = std::visit([&](const auto& typed) { return flaw_in(reader, typed, budget); },
                                 driver::GameAccess::unwrap(game));
    return {!flaw, reader.winner(), flaw.value_or("")};
  } catch (const std::bad_alloc&) {
    throw Stopped(Limit::memory);
  }
}

}  // namespace haven
