#include "haven/export.hpp"

#include "api/prove.hpp"
#include "base/identifiers.hpp"
#include "circuit/strategy/c_header.hpp"
#include "graph/strategy/c_header.hpp"
#include "model/strategy/c_header.hpp"
#include "translate/c_header.hpp"
#include "words/strategy/c_header.hpp"

namespace haven {

std::optional<std::string> export_c(const Game& game, const Options& options, const std::string& prefix) {
  if (Identifiers().make(prefix) != prefix) {
    throw InputError("--prefix takes a letter, and then letters, digits and _");
  }
  using Header = std::optional<std::string>;
  Budget budget(options.limits);
  const auto write = [&]<class KindOfGame>(const KindOfGame& typed, const auto& proof) -> Header {
    if (winner_of(proof) != 0) return std::nullopt;
    if constexpr (std::is_same_v<KindOfGame, model::Game>) {
      return to_c(typed, proof, prefix, budget);
    } else {
      return to_c(typed, proof, prefix);
    }
  };
  return api::publicly([&] {
    const api::AnyGame& any = api::GameAccess::unwrap(game);
    if (const auto* model = std::get_if<model::Game>(&any)) require_exportable(*model);
    return portfolio::visit_proof<Header>(any, api::prove(game, options, portfolio::Purpose::shield), write);
  });
}

}  // namespace haven
