#include "api/shield_proof.hpp"

#include <fmt/core.h>

#include "base/text.hpp"
#include "model/strategy/lifting.hpp"
#include "model/strategy/margin.hpp"
#include "terms/numbers.hpp"
#include "translate/policy.hpp"

namespace haven::api {
namespace {

const model::Game& as_written(const model::Game& game) {
  return game.reduction ? game.reduction->original : game;
}

}  // namespace

std::string shield_certificate(const Game& game, const Options& options, const ShieldOptions& shield) {
  if (shield.certificate.empty()) {
    return certificate_for(
        game, options,
        GameAccess::has_free_size(game) ? portfolio::Purpose::strategy : portfolio::Purpose::shield);
  }
  const CheckResult result = check(game, shield.certificate, options.limits);
  if (!result.valid) throw InputError("the certificate is invalid: " + result.flaw);
  return shield.certificate;
}

std::optional<terms::Number> margin_of(const Game& game, const Options& options,
                                       const ShieldOptions& shield) {
  if (shield.scale < 0) throw InputError("the scale is negative");
  if (shield.margin.empty() && shield.scale == 0) return std::nullopt;
  const auto* model = GameAccess::has_free_size(game)
                          ? nullptr
                          : std::get_if<model::Game>(&GameAccess::unwrap(game, options.limits));
  if (model == nullptr || !has_reals(as_written(*model)))
    throw InputError("a margin or a scale is for games with real numbers");
  if (shield.margin.empty()) return std::nullopt;
  auto margin = terms::parse_number(shield.margin);
  if (!margin || *margin <= 0)
    throw InputError(fmt::format("the margin must be a positive number, and is {}", quote(shield.margin)));
  const terms::Number least = -terms::floor(-model::Margin::least_scale(*margin));
  if (shield.scale != 0 && shield.scale < least)
    throw InputError(fmt::format("this margin needs a scale of at least {}", least.get_str()));
  return margin;
}

portfolio::AnyProof read_shield_certificate(const Game& game, const std::string& certificate,
                                            Budget& budget) {
  if (portfolio::read_sized_proof(GameAccess::family_of(game), certificate, "<certificate>", budget)) {
    throw InputError(
        "this proof is from the engine 'sizes', and gives only the header for a free size; use another "
        "engine");
  }
  return portfolio::read_back(GameAccess::unwrap(game), certificate, budget);
}

translate::PlayedModel played_model(const AnyGame& game, const portfolio::AnyProof& proof, Budget& budget) {
  const auto convert = [&]<class KindOfGame>(const KindOfGame& typed,
                                             const auto& answer) -> translate::PlayedModel {
    if constexpr (std::is_same_v<KindOfGame, model::Game>) {
      model::Policy policy = policy_of(typed, answer, budget);
      if (typed.reduction) policy = lifted(*typed.reduction, std::move(policy), budget);
      return {as_written(typed), std::move(policy)};
    } else if constexpr (std::is_same_v<KindOfGame, words::Game>) {
      throw InputError("a game on words has no variables; Match and 'haven export' take it");
    } else {
      return translate::as_model(typed, answer, budget);
    }
  };
  return portfolio::visit_proof<translate::PlayedModel>(game, proof, convert);
}

std::optional<ShieldProof> prove_shield(const Game& game, const Options& options, const ShieldOptions& shield,
                                        Budget& budget) {
  const AnyGame& given = GameAccess::unwrap(game, options.limits);
  const auto* model = std::get_if<model::Game>(&given);
  if (model != nullptr && !model->parameters.empty()) {
    throw InputError(
        fmt::format("this needs a value for each parameter, so set {} with -p; a header can leave only the "
                    "size of arrays free",
                    printable(model->variables[model->parameters[0]->index].name)));
  }
  std::optional<model::Margin> margin;
  if (const auto error = margin_of(game, options, shield))
    margin.emplace(as_written(std::get<model::Game>(given)), *error);
  const Game solved = margin ? GameAccess::wrap({margin->game(), {}}, budget) : game;
  std::string certificate = shield_certificate(solved, options, shield);
  const AnyGame& any = GameAccess::unwrap(solved);
  const portfolio::AnyProof proof = read_shield_certificate(solved, certificate, budget);
  if (portfolio::visit_proof<int>(any, proof,
                                  [](const auto&, const auto& answer) { return winner_of(answer); }) != 0)
    return std::nullopt;
  translate::PlayedModel played = played_model(any, proof, budget);
  if (margin) {
    played = {as_written(std::get<model::Game>(given)),
              margin->on_readings(std::move(played.policy), budget)};
  }
  return ShieldProof{std::move(played), std::move(certificate)};
}

}  // namespace haven::api
