#include "haven/convert.hpp"

#include "cli/console.hpp"

namespace haven::cli {

Exit convert_command(const ConvertArguments& arguments) {
  const auto format =
      format_named(arguments.format.empty() ? extension_of(arguments.out_path) : arguments.format);
  if (!format) {
    throw InputError("give the format with --to, or by the extension of --out: pg, aag, aig, blocks or hv");
  }
  return produce(arguments.game, arguments.out_path,
                 [&](const Game& game, const Limits& limits) { return convert(game, *format, limits); });
}

}  // namespace haven::cli
