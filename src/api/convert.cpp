#include "haven/convert.hpp"

#include <fmt/core.h>

#include "api/space.hpp"
#include "circuit/formats/writers.hpp"
#include "graph/formats/writers.hpp"
#include "model/formats/writers.hpp"
#include "translate/model_to_circuit.hpp"
#include "translate/model_to_words.hpp"
#include "words/formats/writers.hpp"

namespace haven::api {
namespace {

constexpr std::size_t default_vertices = 1'000'000;

std::string as_pgsolver(const AnyGame& game, Budget& budget) {
  const auto* graph = std::get_if<graph::Game>(&game);
  std::vector<bool> is_initial(graph != nullptr ? graph->arena.size() : 0, false);
  for (const graph::Vertex vertex : graph != nullptr ? graph->initial : std::vector<graph::Vertex>()) {
    is_initial[vertex] = true;
  }
  return graph::to_pgsolver(
      *make_space(game, budget), [&](std::size_t index) { return graph == nullptr || is_initial[index]; },
      budget.vertices().value_or(graph != nullptr ? graph::max_size : default_vertices), budget);
}

/// The model, for a format that has only safety, and games of the kind `native`.
const model::Game& safety_model(const Game& game, std::string_view native) {
  const auto* model = std::get_if<model::Game>(&GameAccess::unwrap(game));
  if (model == nullptr) {
    throw InputError(
        fmt::format("this format takes games of the kinds '{}' and 'model', and this one is of the kind '{}'",
                    native, game.kind()));
  }
  if (model->goal != model::Goal::safety) throw InputError("this format has safety games only");
  return *model;
}

std::string write(const Game& game, std::string_view format, Budget& budget) {
  const AnyGame& any = GameAccess::unwrap(game);
  if (format == "pg") return as_pgsolver(any, budget);
  if (format == "hv") {
    return std::visit([&](const auto& typed) { return to_hv(typed, budget); }, any);
  }
  if (format == "blocks") {
    if (const auto* words = std::get_if<words::Game>(&any)) return to_blocks(*words, budget);
    const model::Game& model = safety_model(game, words::Game::kind);
    return to_blocks(to_words(model, translate::Digits(model, budget), budget), budget);
  }
  if (const auto* circuit = std::get_if<circuit::Game>(&any)) {
    return to_aiger(*circuit, format == "aig");
  }
  return to_aiger(translate::to_circuit(safety_model(game, circuit::Game::kind), budget).game,
                  format == "aig");
}

}  // namespace

std::string convert(const Game& game, std::string_view format, const Limits& limits) {
  Budget budget(limits);
  std::string text = publicly([&] {
    try {
      return write(game, format, budget);
    } catch (const GaveUp& obstacle) {
      throw InputError(obstacle.what());
    }
  });
  // The language has limits of its own, on nesting above all.
  try {
    if (format == "hv") parse(text, {}, limits, "the .hv text");
  } catch (const InputError& error) {
    throw InputError(fmt::format("this game does not fit .hv: {}", error.what()));
  }
  return text;
}

}  // namespace haven::api
