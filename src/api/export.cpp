#include "haven/export.hpp"

#include <fmt/core.h>

#include "api/shield_proof.hpp"
#include "base/identifiers.hpp"
#include "base/required.hpp"
#include "circuit/strategy/c_header.hpp"
#include "graph/strategy/c_header.hpp"
#include "model/strategy/c_header.hpp"
#include "sizes/strategy/c_header.hpp"
#include "words/strategy/c_header.hpp"

namespace haven {

namespace {

using Header = std::optional<std::string>;

struct Export {
  const Game& game;
  const Options& options;
  const std::string& prefix;
  const ShieldOptions& shield;
  Budget& budget;

  /// Only a model that fits the engine `sizes` can be left unexpanded, so only such a one fails here.
  [[nodiscard]] const api::AnyGame& expanded() const {
    try {
      return api::GameAccess::unwrap(game, options.limits);
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}\n  hint: --free {} gives one header for all sizes", error.what(),
                                   api::GameAccess::family_of(game)->parameter),
                       error.line(), error.column());
    }
  }

  [[nodiscard]] Header for_every_size() const {
    const sizes::Family* family = api::GameAccess::family_of(game);
    if (family->translate(budget)->attacker == 0)
      throw InputError("for a free size, only a strategy for safety can be exported");
    const auto read = portfolio::read_sized_proof(family, api::shield_certificate(game, options, shield),
                                                  "<certificate>", budget);
    const portfolio::SizedProof& proof = required(read);
    const auto won = sizes_won(*proof.game, proof.certificate, budget);
    if (won[0].has()) return to_c(*proof.game, proof.certificate, prefix, budget);
    if (won[1] != proof.game->sizes) throw LimitReached("player 0 is not known to win at any size");
    return std::nullopt;
  }

  [[nodiscard]] Header for_model(const std::optional<terms::Number>& margin) const {
    const auto proof = api::prove_shield(game, options, shield, budget);
    if (!proof) return std::nullopt;
    const auto& [played, policy] = proof->played;
    const mpz_class scale = shield.scale != 0 ? mpz_class(shield.scale) : default_scale(played, margin);
    return to_c(played, policy, {prefix, scale, margin, shield.progress}, budget);
  }

  [[nodiscard]] Header for_other_kind(const api::AnyGame& any) const {
    const auto write = [&]<class KindOfGame>(const KindOfGame& typed, const auto& proof) -> Header {
      if (winner_of(proof) != 0) return std::nullopt;
      if constexpr (std::is_same_v<KindOfGame, graph::Game>) {
        return to_c(typed, proof, prefix, shield.progress);
      } else if constexpr (!std::is_same_v<KindOfGame, model::Game>) {
        return to_c(typed, proof, prefix);
      }
      throw std::logic_error("a model goes by way of its policy");
    };
    const std::string certificate = api::shield_certificate(game, options, shield);
    return portfolio::visit_proof<Header>(any, portfolio::read_back(any, certificate, budget), write);
  }
};

}  // namespace

std::optional<std::string> export_c(const Game& game, const Options& options, const std::string& prefix,
                                    const ShieldOptions& shield) {
  if (Identifiers().make(prefix) != prefix) {
    throw InputError("--prefix takes a letter, and then letters, digits and _");
  }
  Budget budget(options.limits);
  const Export job = {game, options, prefix, shield, budget};
  return api::publicly([&] {
    const auto margin = api::margin_of(game, options, shield);
    if (api::GameAccess::has_free_size(game)) return job.for_every_size();
    const api::AnyGame& any = job.expanded();
    return std::holds_alternative<model::Game>(any) ? job.for_model(margin) : job.for_other_kind(any);
  });
}

}  // namespace haven
