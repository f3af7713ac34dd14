#include <fmt/core.h>

#include "api/loaded_game.hpp"
#include "circuit/proof/checker.hpp"
#include "graph/proof/checker.hpp"
#include "model/proof/checker.hpp"
#include "portfolio/family.hpp"
#include "portfolio/proof.hpp"
#include "portfolio/sizes.hpp"
#include "words/proof/checker.hpp"

namespace haven {
namespace {

CheckResult judge(const model::Game& game, const model::Cases& cases, Budget& budget) {
  for (std::size_t index = 0; index < cases.size(); ++index) {
    if (const auto flaw = find_flaw(game, cases[index], budget)) {
      return {false, 0, fmt::format("in case {}, {}", index, *flaw)};
    }
  }
  return {true, 0, "", explain(game, portfolio::plain_conditions(game, cases, budget))};
}

CheckResult judge(const api::AnyGame& game, const portfolio::AnyProof& proof, Budget& budget) {
  if (const auto* cases = std::get_if<model::Cases>(&proof)) {
    return judge(std::get<model::Game>(game), *cases, budget);
  }
  return portfolio::visit_proof<CheckResult>(game, proof, [&](const auto& typed, const auto& certificate) {
    const auto flaw = find_flaw(typed, certificate, budget);
    return CheckResult{!flaw, winner_of(certificate), flaw.value_or("")};
  });
}

}  // namespace

CheckResult check(const Game& game, std::string_view certificate, const Limits& limits,
                  const std::string& name) {
  Budget budget(limits);
  const sizes::Family* family = api::GameAccess::family_of(game);
  CheckResult result = api::publicly([&] {
    try {
      if (const auto proof = portfolio::read_sized_proof(family, certificate, name, budget))
        return portfolio::judge(*family, *proof, budget);
      const api::AnyGame& any = api::GameAccess::unwrap(game, limits);
      return judge(any, portfolio::read_proof(any, certificate, name, budget), budget);
    } catch (const ForeignCertificate& error) {
      return CheckResult{false, 0, error.what()};
    }
  });
  if (!result.valid && api::GameAccess::has_parameters(game)) {
    result.flaw += "; a certificate does not record the parameters, so give the same -p as when solving";
  }
  return result;
}

}  // namespace haven
