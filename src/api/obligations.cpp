#include "haven/obligations.hpp"

#include "api/loaded_game.hpp"
#include "api/obligation_folder.hpp"
#include "circuit/proof/obligations.hpp"
#include "model/proof/obligations.hpp"
#include "portfolio/proof.hpp"
#include "portfolio/sizes.hpp"
#include "translate/obligations.hpp"

namespace haven {
namespace {

[[noreturn]] void refuse_obligations(const std::string& proof, const std::string& means) {
  throw InputError("a proof " + proof + " has no obligations: it is checked " + means +
                   ", and uses no solver");
}

template <class KindOfGame, class Proof>
std::size_t write_all_obligations(const KindOfGame& game, const Proof& proof, const std::string& directory,
                                  Budget& budget) {
  if constexpr (std::is_same_v<Proof, graph::Certificate>) {
    refuse_obligations("on a graph", "by a search for cycles");
  } else if constexpr (std::is_same_v<Proof, words::Certificate>) {
    refuse_obligations("on words", "with automata");
  } else if constexpr (std::is_same_v<Proof, translate::ViaWords>) {
    refuse_obligations("by way of words", "with automata");
  } else {
    api::ObligationFolder folder(directory);
    const auto add = [&](const Obligation& obligation) {
      budget.poll(obligation.text.size());
      folder.add(obligation);
    };
    list_obligations(game, proof, add, budget);
    return folder.publish();
  }
}

}  // namespace

std::optional<std::size_t> write_obligations(const Game& game, std::string_view certificate,
                                             const std::string& directory, const Limits& limits,
                                             const std::string& name) {
  Budget budget(limits);
  const auto write = [&](const auto& typed, const auto& proof) {
    return write_all_obligations(typed, proof, directory, budget);
  };
  return api::publicly([&]() -> std::optional<std::size_t> {
    try {
      if (portfolio::read_sized_proof(api::GameAccess::family_of(game), certificate, name, budget))
        refuse_obligations("for every size", "with automata");
      const api::AnyGame& any = api::GameAccess::unwrap(game, limits);
      const portfolio::AnyProof proof = portfolio::read_proof(any, certificate, name, budget);
      if (const auto* cases = std::get_if<model::Cases>(&proof))
        return write(std::get<model::Game>(any), *cases);
      return portfolio::visit_proof<std::size_t>(any, proof, write);
    } catch (const ForeignCertificate&) {
      return std::nullopt;
    }
  });
}

}  // namespace haven
