#include "api/prove.hpp"

#include "portfolio/family.hpp"

namespace haven::api {

portfolio::AnyProof prove(const Game& game, Options options) {
  if (portfolio::as_family(GameAccess::unwrap(game)) != nullptr) {
    throw InputError("this needs a value for each parameter");
  }
  options.certificate = true;
  options.explain = false;
  const Result result = solve(game, options);
  if (!result.winner) throw LimitReached("the winner is unknown: " + result.reason);
  Budget budget(options.limits);
  return portfolio::read_proof(GameAccess::unwrap(game), result.certificate, "<certificate>", budget);
}

}  // namespace haven::api
