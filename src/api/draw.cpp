#include "haven/draw.hpp"

#include "api/axis.hpp"
#include "api/prove.hpp"
#include "api/space.hpp"
#include "automata/search.hpp"
#include "base/program.hpp"
#include "base/text.hpp"
#include "circuit/strategy/picture.hpp"
#include "graph/strategy/picture.hpp"
#include "model/strategy/chart.hpp"
#include "model/strategy/picture.hpp"
#include "portfolio/regions.hpp"
#include "sizes/strategy/explain.hpp"
#include "sizes/strategy/strategy.hpp"
#include "words/strategy/picture.hpp"

namespace haven {
namespace {

constexpr std::size_t default_drawn_vertices = 40;

Picture default_picture(const Game& game) {
  if (game.kind() == words::Game::kind) return Picture::automaton;
  if (game.kind() == model::Game::kind) return Picture::region;
  return game.kind() == circuit::Game::kind ? Picture::bdd : Picture::arena;
}

std::vector<model::Axis> region_axes(const std::vector<Axis>& axes) {
  std::vector<model::Axis> converted;
  for (const Axis& axis : axes) {
    converted.push_back({axis.name});
    if (axis.values.empty()) continue;
    for (const std::string& value : api::values_of(axis)) {
      converted.back().values.push_back(api::coordinate_of(value));
    }
  }
  return converted;
}

std::string winning_automaton(const Game& game, const Options& options) {
  if (game.kind() != words::Game::kind && game.kind() != model::Game::kind) {
    throw InputError("only games on words, and over integers, have an automaton to draw");
  }
  const portfolio::AnyProof proof = api::prove(game, options, portfolio::Purpose::automaton);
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

std::string controller_bdd(const Game& circuit, const Options& options, Budget& budget) {
  return draw_controller(
      std::get<circuit::Game>(api::GameAccess::unwrap(circuit)),
      std::get<circuit::Certificate>(api::prove(circuit, options, portfolio::Purpose::bdd)), budget);
}

std::string set_for_every_size(const Game& game, const DrawOptions& drawing) {
  if (drawing.picture.value_or(Picture::automaton) != Picture::automaton || !drawing.axes.empty())
    throw InputError("with a free size, only the automaton can be drawn");
  const portfolio::SizedProof proof = api::prove_every_size(game, drawing.solving);
  Budget budget(drawing.solving.limits);
  const graph::Player defender = 1 - proof.game->attacker;
  const sizes::Dfa set = won_words(*proof.game, proof.certificate, defender, budget);
  if (is_empty(set))
    throw InputError("no size is known to be won by staying in a set, so there is no automaton to draw");
  return draw_set(*proof.game, set);
}

std::string picture_in_dot(const Game& game, const DrawOptions& drawing) {
  if (api::GameAccess::has_free_size(game)) return set_for_every_size(game, drawing);
  const Picture show = drawing.picture.value_or(default_picture(game));
  if (!drawing.axes.empty() && show != Picture::region) {
    throw InputError("--axis is for the region of a game over variables");
  }
  const api::AnyGame& any = api::GameAccess::unwrap(game, drawing.solving.limits);
  const auto* model = std::get_if<model::Game>(&any);
  if (model != nullptr && !model->parameters.empty()) {
    throw InputError("this needs a value for each parameter");
  }
  const Options& options = drawing.solving;
  Budget budget(options.limits);
  if (show == Picture::automaton) return winning_automaton(game, options);
  if (show == Picture::region) {
    if (model == nullptr) throw InputError("only a game over variables has a region to draw");
    model::Plane plane(*model, region_axes(drawing.axes));
    const model::Regions regions = portfolio::find_regions(any, options, plane, budget);
    return draw_chart(*model, plane, regions, budget);
  }
  if (show == Picture::bdd) {
    if (game.kind() == circuit::Game::kind) return controller_bdd(game, options, budget);
    if (const auto obstacle = model != nullptr ? translate::obstacle_to_circuit(*model)
                                               : "only circuits and finite models have a BDD to draw") {
      throw InputError(*obstacle);
    }
    return controller_bdd(api::GameAccess::wrap({translate::to_circuit(*model, budget).game, {}}, budget),
                          options, budget);
  }
  if (const auto* graph = std::get_if<graph::Game>(&any)) {
    return draw_arena(*graph, std::get<graph::Certificate>(api::prove(game, options)), budget);
  }
  const std::size_t vertices = options.limits.vertices.value_or(default_drawn_vertices);
  return model != nullptr ? draw_arena(*model, vertices, budget)
                          : draw_arena(*api::make_space(any, budget), vertices, budget);
}

/// Graphviz refuses a label with a line of 16,384 bytes, and cannot lay out several that are nearly as long.
/// Labels stand within <>, where names have these two characters escaped, and so does each of their tags.
std::string with_short_labels(std::string_view dot) {
  constexpr std::size_t longest_line = 2000;
  std::string shortened;
  int depth = 0;
  for (std::size_t at = 0; at < dot.size();) {
    const std::size_t end = std::min(dot.find_first_of("<>", at), dot.size());
    const std::string_view text = dot.substr(at, end - at);
    if (depth > 0 && text.size() > longest_line) {
      std::size_t cut = longest_line;
      const std::size_t entity = text.find_last_of("&;", cut - 1);
      if (entity != std::string_view::npos && text[entity] == '&') cut = entity;
      while (cut > 0 && (is_continuation(text[cut]) || text[cut - 1] == '\\')) --cut;
      shortened.append(text.substr(0, cut)).append("...");
    } else {
      shortened += text;
    }
    shortened += dot.substr(end, 1);
    depth = dot.substr(end).starts_with('<') ? depth + 1 : std::max(depth - 1, 0);
    at = end + 1;
  }
  return shortened;
}

}  // namespace

std::string draw(const Game& game, const DrawOptions& options) {
  return api::publicly([&] { return with_short_labels(picture_in_dot(game, options)); });
}

std::string to_svg(std::string_view dot, const Limits& limits) {
  Budget budget(limits);
  return run_program({.command = {"dot", "-Tsvg"}, .purpose = "no SVG", .package = "graphviz"}, dot, budget);
}

}  // namespace haven
