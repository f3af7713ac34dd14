#include "haven/draw.hpp"

#include "cli/console.hpp"
#include "haven/text.hpp"

namespace haven::cli {
namespace {

std::optional<Picture> picture_named(const std::string& name) {
  if (name == "arena") return Picture::arena;
  if (name == "automaton") return Picture::automaton;
  if (name == "region") return Picture::region;
  if (name == "bdd") return Picture::bdd;
  return std::nullopt;
}

}  // namespace

Exit draw_command(const DrawArguments& arguments) {
  const bool wants_svg =
      arguments.format.empty() ? extension_of(arguments.out_path) == "svg" : arguments.format == "svg";
  DrawOptions options = {.picture = picture_named(arguments.show)};
  for (const std::string& text : arguments.axes) {
    const std::size_t equals = text.find('=');
    if (text.ends_with('=')) throw InputError("--axis takes NAME or NAME=VALUES, not " + quote(text));
    options.axes.push_back(
        {text.substr(0, equals), equals == std::string::npos ? "" : text.substr(equals + 1)});
  }
  return produce(arguments.game, arguments.out_path, [&](const Game& game, const Limits& limits) {
    options.solving = in_workers(arguments.options, limits);
    const std::string dot = draw(game, options);
    return wants_svg ? to_svg(dot, limits) : dot;
  });
}

}  // namespace haven::cli
