#include "haven/convert.hpp"

#include <fmt/core.h>

#include "api/space.hpp"
#include "base/log.hpp"
#include "base/text.hpp"
#include "circuit/formats/writers.hpp"
#include "graph/formats/writers.hpp"
#include "model/formats/writers.hpp"
#include "translate/model_to_circuit.hpp"
#include "translate/model_to_words.hpp"
#include "words/formats/writers.hpp"

namespace haven {
namespace {

constexpr std::size_t default_pgsolver_vertices = 1'000'000;

/// The likeliest reason why a game has too many vertices to list. Empty if there is none.
std::string real_choice_in(const api::AnyGame& game) {
  const auto* model = std::get_if<model::Game>(&game);
  if (model == nullptr) return "";
  const auto is_real = [](const terms::Term& argument) { return argument->sort == terms::Sort::real; };
  const auto move = std::ranges::find_if(
      model->moves, [&](const model::Move& one) { return std::ranges::any_of(one.arguments, is_real); });
  if (move == model->moves.end()) return "";
  return fmt::format("; the move {} has a real argument, which usually makes the graph infinite",
                     quote(move->name));
}

std::string as_pgsolver(const api::AnyGame& game, Budget& budget) {
  const auto* graph = std::get_if<graph::Game>(&game);
  std::vector<bool> is_initial(graph != nullptr ? graph->arena.size() : 0, false);
  for (const graph::Vertex vertex : graph != nullptr ? graph->initial : std::vector<graph::Vertex>()) {
    is_initial[vertex] = true;
  }
  const auto space = api::make_space(game, budget);
  try {
    return graph::to_pgsolver(
        *space, [&](std::size_t index) { return graph == nullptr || is_initial[index]; },
        budget.vertices().value_or(graph != nullptr ? graph::max_size : default_pgsolver_vertices), budget);
  } catch (const InputError& too_large) {
    throw InputError(too_large.what() + real_choice_in(game));
  }
}

/// The game as a model of safety, which can be translated for a format whose own games are of the kind
/// `native`.
const model::Game& safety_model(const Game& game, std::string_view native) {
  const auto* model = std::get_if<model::Game>(&api::GameAccess::unwrap(game));
  if (model == nullptr) {
    throw InputError(
        fmt::format("this format takes games of the kinds '{}' and 'model', and this one is of the kind '{}'",
                    native, game.kind()));
  }
  if (model->goal != model::Goal::safety) throw InputError("this format has safety games only");
  return *model;
}

std::string in_format(const Game& game, Format format, Budget& budget) {
  const api::AnyGame& any = api::GameAccess::unwrap(game);
  if (format == Format::pg) return as_pgsolver(any, budget);
  if (format == Format::hv) {
    return std::visit([&](const auto& typed) { return to_hv(typed, budget); }, any);
  }
  if (format == Format::blocks) {
    if (const auto* words = std::get_if<words::Game>(&any)) return to_blocks(*words, budget);
    const model::Game& model = safety_model(game, words::Game::kind);
    return to_blocks(to_words(model, translate::Digits(model, budget), budget), budget);
  }
  if (const auto* circuit = std::get_if<circuit::Game>(&any)) {
    return to_aiger(*circuit, format == Format::aig);
  }
  return to_aiger(translate::to_circuit(safety_model(game, circuit::Game::kind), budget).game,
                  format == Format::aig);
}

}  // namespace

std::optional<Format> format_named(std::string_view name) {
  if (name == "hv") return Format::hv;
  if (name == "pg") return Format::pg;
  if (name == "aag") return Format::aag;
  if (name == "aig") return Format::aig;
  if (name == "blocks" || name == "rsg" || name == "txt") return Format::blocks;
  return std::nullopt;
}

std::string convert(const Game& game, Format format, const Limits& limits) {
  Budget budget(limits);
  api::GameAccess::unwrap(game, limits);
  std::string text = api::publicly([&] {
    try {
      return in_format(game, format, budget);
    } catch (const GaveUp& obstacle) {
      throw InputError(obstacle.what());
    }
  });
  log_step(budget, "converted the game into {} bytes", text.size());
  // The text is read back, because the language has limits that other formats lack, above all on nesting.
  try {
    if (format == Format::hv) parse(text, {}, limits, "the .hv text");
  } catch (const InputError& error) {
    throw InputError(fmt::format("this game does not fit .hv: {}", error.what()));
  }
  return text;
}

}  // namespace haven
