#include "model/state_count.hpp"

#include <limits>

namespace haven::model {

std::optional<double> state_count(const Game& game) {
  terms::Bounds bounds(game.domain);
  Number product = 1;
  for (const Term& variable : game.state) {
    const auto count = variable->sort == Sort::real ? std::nullopt : bounds.of(variable).count();
    if (!count) return std::nullopt;
    product *= *count;
  }
  return product > std::numeric_limits<double>::max() ? std::numeric_limits<double>::infinity()
                                                      : product.get_d();
}

}  // namespace haven::model
