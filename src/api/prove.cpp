#include "api/prove.hpp"

#include "portfolio/portfolio.hpp"

namespace haven::api {

std::string certificate_for(const Game& game, Options options, portfolio::Purpose purpose) {
  options.certificate = true;
  options.explain = false;
  options.controller = false;
  Result result = portfolio::run(GameAccess::task_for(game, options, purpose));
  if (result.certificate.empty()) throw LimitReached("the winner is unknown: " + result.reason);
  return std::move(result.certificate);
}

portfolio::AnyProof prove(const Game& game, const Options& options, portfolio::Purpose purpose) {
  const std::string certificate = certificate_for(game, options, purpose);
  Budget budget(options.limits);
  return portfolio::read_back(GameAccess::unwrap(game), certificate, budget);
}

std::variant<portfolio::AnyProof, portfolio::SizedProof> prove_in_any_form(const Game& game,
                                                                           const Options& options,
                                                                           portfolio::Purpose purpose) {
  const std::string certificate = certificate_for(game, options, purpose);
  Budget budget(options.limits);
  if (auto proof =
          portfolio::read_sized_proof(GameAccess::family_of(game), certificate, "<certificate>", budget))
    return std::move(*proof);
  return portfolio::read_back(GameAccess::unwrap(game), certificate, budget);
}

portfolio::SizedProof prove_every_size(const Game& game, const Options& options) {
  return std::get<portfolio::SizedProof>(prove_in_any_form(game, options, portfolio::Purpose::strategy));
}

}  // namespace haven::api
