#include "api/prove.hpp"
#include "api/space.hpp"
#include "base/program.hpp"
#include "circuit/strategy/picture.hpp"
#include "cli/console.hpp"
#include "cli/sweep/grid.hpp"
#include "graph/strategy/picture.hpp"
#include "model/strategy/picture.hpp"
#include "terms/numbers.hpp"
#include "words/strategy/picture.hpp"

namespace haven::cli {
namespace {

constexpr std::size_t default_vertices = 40;

std::vector<model::Axis> parse_axes(const std::vector<std::string>& texts) {
  std::vector<model::Axis> axes;
  for (const std::string& text : texts) {
    axes.push_back({text.substr(0, text.find('='))});
    if (axes.back().variable == text) continue;
    const Grid grid({text});
    for (const std::string& value : grid.values(0)) {
      axes.back().values.push_back(terms::parse_number(value).value_or(value == "true" ? 1 : 0));
    }
  }
  return axes;
}

std::string winning_automaton(const Game& game, Options options) {
  if (game.kind() != words::Game::kind && game.kind() != model::Game::kind) {
    throw InputError("only games on words, and over integers, have an automaton to draw");
  }
  if (game.kind() == model::Game::kind && options.engine == "auto") options.engine = "learn-window";
  const portfolio::AnyProof proof = api::prove(game, options);
  const auto* via = std::get_if<translate::ViaWords>(&proof);
  const auto* certificate = via != nullptr ? &via->certificate : std::get_if<words::Certificate>(&proof);
  if (certificate == nullptr) throw InputError("this engine finds no automaton; those for words do");
  const auto* set = std::get_if<words::WinningSet>(certificate);
  if (set == nullptr) {
    throw InputError(
        "the proof is a forced play and no set, so there is no automaton to draw; try --show arena");
  }
  const api::AnyGame& any = api::GameAccess::unwrap(game);
  return words::draw_automaton(set->words, via != nullptr ? via->digits.meanings(std::get<model::Game>(any))
                                                          : std::get<words::Game>(any).alphabet.all());
}

std::string picture(const Game& game, const DrawArguments& arguments, const Limits& limits) {
  const std::map<std::string_view, std::string> defaults = {
      {"graph", "arena"}, {"words", "automaton"}, {"model", "region"}, {"circuit", "bdd"}};
  const std::string& show = arguments.show.empty() ? defaults.at(game.kind()) : arguments.show;
  if (!arguments.axes.empty() && show != "region") {
    throw InputError("--axis is for the region of a game over variables");
  }
  const api::AnyGame& any = api::GameAccess::unwrap(game);
  const auto* model = std::get_if<model::Game>(&any);
  if (model != nullptr && !model->parameters.empty()) {
    throw InputError("this needs a value for each parameter");
  }
  Options options = arguments.options;
  options.limits = limits;
  options.fork = true;
  Budget budget(limits);
  if (show == "automaton") return winning_automaton(game, options);
  if (show == "region") {
    if (model == nullptr) throw InputError("only a game over variables has a region to draw");
    return draw_region(*model, parse_axes(arguments.axes), budget);
  }
  if (show == "bdd") {
    if (const auto* circuit = std::get_if<circuit::Game>(&any)) return draw_controller(*circuit, budget);
    if (const auto obstacle = model != nullptr ? translate::obstacle_to_circuit(*model)
                                               : "only circuits and finite models have a BDD to draw") {
      throw InputError(*obstacle);
    }
    return draw_controller(translate::to_circuit(*model, budget).game, budget);
  }
  if (const auto* graph = std::get_if<graph::Game>(&any)) {
    return draw_arena(*graph, std::get<graph::Certificate>(api::prove(game, options)), budget);
  }
  return draw_arena(*api::make_space(any, budget), limits.vertices.value_or(default_vertices), budget);
}

}  // namespace

Exit draw_command(const DrawArguments& arguments) {
  const bool wants_svg =
      arguments.format.empty() ? extension_of(arguments.out_path) == "svg" : arguments.format == "svg";
  return produce(arguments.game, arguments.out_path, [&](const Game& game, const Limits& limits) {
    const std::string dot = api::publicly([&] { return picture(game, arguments, limits); });
    const auto result = wants_svg ? run_filter({"dot", "-Tsvg"}, dot) : dot;
    if (!result) {
      throw InputError("no SVG, as Graphviz's dot did not run; on Debian it is in the package graphviz");
    }
    return *result;
  });
}

}  // namespace haven::cli
