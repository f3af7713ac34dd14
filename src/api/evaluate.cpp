#include <fmt/core.h>

#include "api/loaded_game.hpp"
#include "graph/engines/model_checking.hpp"
#include "language/formula_reader.hpp"

namespace haven {

std::vector<std::string> evaluate(const Game& graph, std::string_view formula, const Limits& limits) {
  const auto* game = std::get_if<graph::Game>(&api::GameAccess::unwrap(graph));
  if (game == nullptr) {
    throw InputError(
        fmt::format("formulas are evaluated on graphs, and this game is of the kind '{}'", graph.kind()));
  }
  return api::publicly([&] {
    constexpr std::size_t max_megabytes = 1;
    Budget budget(limits);
    TextStream stream(open_memory(formula), "<formula>");
    const Source source(stream, max_megabytes, budget);
    const graph::VertexSet holds = evaluate(*game, language::read_formula(source, *game, budget), budget);
    std::vector<std::string> names;
    for (graph::Vertex vertex = 0; vertex < holds.size(); ++vertex) {
      if (holds[vertex]) names.push_back(game->names[vertex]);
    }
    return names;
  });
}

}  // namespace haven
