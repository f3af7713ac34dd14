// From text to a game: recognises the format and calls its reader.

#include "api/input_format.hpp"
#include "api/loaded_game.hpp"
#include "base/log.hpp"
#include "circuit/formats/aiger.hpp"
#include "graph/formats/pgsolver.hpp"
#include "language/reader.hpp"
#include "model/formats/issy/issy.hpp"
#include "model/formats/rpg.hpp"
#include "model/notation.hpp"
#include "model/priorities.hpp"
#include "portfolio/family.hpp"
#include "solvers/smt.hpp"
#include "words/formats/block_reader.hpp"

namespace haven {
namespace {

constexpr std::size_t max_source_megabytes = 256;

circuit::Game read_circuit(TextStream& stream, std::vector<std::string>& warnings, Budget& budget) {
  circuit::AigerFile file = circuit::read_aiger(stream, budget);
  warnings = warnings_about(file);
  return to_game(std::move(file));
}

/// For the formats that are read from a whole text.
std::optional<api::AnyGame> read_text(const Source& source, api::InputFormat format,
                                      const Parameters& overrides, api::LoadedGame& loaded, Budget& budget) {
  std::vector<std::string>& warnings = loaded.warnings;
  if (format == api::InputFormat::hv) {
    language::HvFile file = language::read_hv(source, overrides, warnings, budget);
    loaded.family = std::move(file.family);
    loaded.has_parameters = file.has_parameters;
    if (!file.game) return std::nullopt;
    return std::visit([](auto game) -> api::AnyGame { return game; }, std::move(*file.game));
  }
  language::require_declared(overrides, {}, source.name());
  if (format == api::InputFormat::rpg) return to_model(model::read_rpg(source, budget), budget);
  if (format == api::InputFormat::blocks) return words::read_blocks(source, warnings, budget);
  const auto read_specification =
      format == api::InputFormat::issy ? model::issy::read_issy : model::issy::read_llissy;
  return to_model(read_specification(source, budget), source, warnings, budget);
}

std::optional<api::AnyGame> read_game(TextStream& stream, const Parameters& overrides,
                                      api::LoadedGame& loaded, Budget& budget) {
  // These two can be huge or binary, so they are recognised by their first piece and read as streams.
  const api::InputFormat streamed = api::format_of(stream.peek());
  if (streamed == api::InputFormat::pgsolver || streamed == api::InputFormat::aiger) {
    require_own_comments(stream.peek(), streamed, stream.name());
    language::require_declared(overrides, {}, stream.name());
    if (streamed == api::InputFormat::aiger) return read_circuit(stream, loaded.warnings, budget);
    return graph::read_pgsolver_game(stream, budget);
  }
  const Source source(stream, max_source_megabytes, budget);
  const api::InputFormat format = api::format_of(source.text());
  require_own_comments(source.text(), format, source.name());
  if (format == api::InputFormat::pgsolver || format == api::InputFormat::aiger) {
    source.fail(0, "there is too much blank space before the game");
  }
  try {
    return read_text(source, format, overrides, loaded, budget);
  } catch (const InputError& error) {
    throw with_hint_for_slips(error, source, comments_of(format));
  }
}

/// Such values count as won by player 0, which the conditions alone would not show.
void warn_of_values_without_start(const model::Game& game, std::vector<std::string>& warnings,
                                  Budget& budget) {
  solvers::Smt smt(game.variables.size(), budget);
  if (!smt.find(game.assumed)) {
    throw InputError("no values of the free parameters meet the game's assumptions");
  }
  terms::Terms changing = game.state;
  std::erase_if(changing, [&](const terms::Term& variable) { return is_parameter(game, variable); });
  const auto values = changing.empty() ? smt.find(game.assumed & !game.initial)
                                       : smt.find_for_all(game.assumed, changing, !game.initial);
  if (!values) return;
  warnings.push_back("for some values, such as " + values_text(game, game.parameters, *values) +
                     ", there is no initial state, so player 0 wins by default");
}

Game read(TextStream stream, const Parameters& parameters, const Limits& limits) {
  Budget budget(limits);
  api::LoadedGame loaded;
  loaded.game = api::publicly([&] { return read_game(stream, parameters, loaded, budget); });
  Game game = api::GameAccess::wrap(std::move(loaded), budget);
  log_step(budget, "read {}, a game of the kind '{}'", stream.name(), game.kind());
  return game;
}

}  // namespace

Game api::GameAccess::wrap(LoadedGame loaded, Budget& budget) {
  if (!loaded.game) return Game(std::make_shared<const LoadedGame>(std::move(loaded)));
  const AnyGame& any = *loaded.game;
  const auto* graph = std::get_if<graph::Game>(&any);
  if (const auto* model = std::get_if<model::Game>(&any)) {
    publicly([&] { require_valid_priorities(*model, budget); });
  }
  const bool is_played = graph == nullptr || graph->objective;
  if (const model::Game* family = portfolio::as_family(any)) {
    publicly([&] { warn_of_values_without_start(*family, loaded.warnings, budget); });
  } else if (is_played &&
             !std::visit([&](const auto& game) { return has_initial_vertex(game, budget); }, any)) {
    loaded.warnings.emplace_back("there is no initial vertex, so player 0 wins by default");
  }
  return Game(std::make_shared<const LoadedGame>(std::move(loaded)));
}

const api::AnyGame& api::GameAccess::unwrap(const Game& game, const Limits& limits) {
  const LoadedGame& loaded = *game.loaded_;
  if (loaded.game) return *loaded.game;
  const sizes::Family& family = *loaded.family;
  if (!family.size) throw InputError("this needs a value for each parameter");
  const std::scoped_lock lock(loaded.expansion->mutex);
  std::optional<AnyGame>& expanded = loaded.expansion->game;
  Budget budget(limits);
  return expanded
             ? *expanded
             : expanded.emplace(publicly([&, size = *family.size] { return family.expand(size, budget); }));
}

portfolio::Task api::GameAccess::task_for(const Game& game, const Options& options,
                                          portfolio::Purpose purpose) {
  const std::optional<AnyGame>& any = game.loaded_->game;
  return {any ? &*any : nullptr, options, purpose, family_of(game),
          [&game](const Limits& limits) -> const AnyGame& { return unwrap(game, limits); }};
}

Game load(const std::string& path, const Parameters& parameters, const Limits& limits) {
  return read(TextStream(open_file(path), display_name(path)), parameters, limits);
}

Game parse(std::string_view text, const Parameters& parameters, const Limits& limits,
           const std::string& name) {
  return read(TextStream(open_memory(text), name), parameters, limits);
}

std::string_view Game::kind() const {
  const auto& any = loaded_->game;
  return any ? std::visit([](const auto& game) { return game.kind; }, *any) : model::Game::kind;
}

const std::vector<std::string>& Game::warnings() const { return loaded_->warnings; }

}  // namespace haven
