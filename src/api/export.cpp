#include "haven/export.hpp"

#include "api/prove.hpp"
#include "base/identifiers.hpp"
#include "circuit/strategy/c_header.hpp"
#include "graph/strategy/c_header.hpp"
#include "model/strategy/c_header.hpp"
#include "sizes/strategy/c_header.hpp"
#include "translate/c_header.hpp"
#include "words/strategy/c_header.hpp"

namespace haven {

namespace {

std::optional<std::string> for_every_size(const Game& game, const Options& options, const std::string& prefix,
                                          Budget& budget) {
  if (api::GameAccess::family_of(game)->translate(budget)->attacker == 0)
    throw InputError("only a strategy for safety can be exported");
  const portfolio::SizedProof proof = api::prove_every_size(game, options);
  const auto won = sizes_won(*proof.game, proof.certificate, budget);
  if (won[0].has()) return to_c(*proof.game, proof.certificate, prefix, budget);
  if (won[1] != proof.game->sizes) throw LimitReached("player 0 is not known to win at any size");
  return std::nullopt;
}

}  // namespace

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
    if (api::GameAccess::has_free_size(game)) return for_every_size(game, options, prefix, budget);
    const api::AnyGame& any = api::GameAccess::unwrap(game, options.limits);
    if (const auto* model = std::get_if<model::Game>(&any)) require_exportable(*model);
    return portfolio::visit_proof<Header>(any, api::prove(game, options, portfolio::Purpose::shield), write);
  });
}

}  // namespace haven
