#include "api/space.hpp"

#include <numeric>

#include "circuit/engines/engines.hpp"
#include "graph/product.hpp"
#include "model/state_space.hpp"
#include "words/engines/engines.hpp"

namespace haven::api {

std::unique_ptr<graph::Space> make_space(const AnyGame& game, Budget& budget) {
  if (const auto* words = std::get_if<words::Game>(&game)) return words::make_space(*words, budget);
  if (const auto* model = std::get_if<model::Game>(&game)) return model::make_space(*model, budget);
  if (const auto* circuit = std::get_if<circuit::Game>(&game)) return circuit::make_space(*circuit, budget);
  std::vector<graph::Vertex> all(std::get<graph::Game>(game).arena.size());
  std::iota(all.begin(), all.end(), 0);
  return std::make_unique<graph::Product>(std::get<graph::Game>(game), std::move(all));
}

}  // namespace haven::api
