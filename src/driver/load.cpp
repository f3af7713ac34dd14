// From text to a game: recognises the format and calls its reader.
#include <fmt/core.h>

#include "automata/search.hpp"
#include "base/text.hpp"
#include "driver/loaded_game.hpp"
#include "language/words_form.hpp"
#include "words/block_reader.hpp"

namespace haven {
namespace {

constexpr std::size_t max_source_megabytes = 256;

driver::AnyGame read_game(TextStream& stream, const Parameters& overrides, std::vector<std::string>& warnings,
                          Budget& budget) {
  const Source source(stream, max_source_megabytes, budget);
  language::Parameters parameters(overrides);
  if (words::looks_like_blocks(source.text())) {
    parameters.require_all_used(source);
    return words::read_blocks(source, warnings, budget);
  }
  const language::Tokens tokens(source, budget);
  if (tokens.at_end()) source.fail(0, "there is no game in this file");
  return read_words_form(tokens, parameters);
}

Game read(TextStream stream, const Parameters& parameters, const Limits& limits) {
  Budget budget(limits);
  driver::LoadedGame loaded;
  try {
    loaded.game = read_game(stream, parameters, loaded.warnings, budget);
  } catch (const std::bad_alloc&) {
    throw Stopped(Limit::memory);
  }
  if (is_empty(std::get<words::Game>(loaded.game).initial)) {
    loaded.warnings.emplace_back("there is no initial vertex, so player 0 wins by default");
  }
  return driver::GameAccess::wrap(std::move(loaded));
}

}  // namespace

Game load(const std::string& path, const Parameters& parameters, const Limits& limits) {
  return read(TextStream(open_file(path), display_name(path)), parameters, limits);
}

Game parse(std::string_view text, const Parameters& parameters, const Limits& limits,
           const std::string& name) {
  return read(TextStream(open_memory(text), name), parameters, limits);
}

std::string_view Game::kind() const {
  return std::visit([](const auto& game) { return game.kind; }, loaded_->game);
}

const std::vector<std::string>& Game::warnings() const { return loaded_->warnings; }

}  // namespace haven
