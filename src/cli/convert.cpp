#include "haven/convert.hpp"

#include <algorithm>

#include "cli/console.hpp"

namespace haven::cli {

Exit convert_command(const ConvertArguments& arguments) {
  std::string format = arguments.format.empty() ? extension_of(arguments.out_path) : arguments.format;
  if (format == "rsg" || format == "txt") format = "blocks";
  if (std::ranges::count(std::array{"pg", "aag", "aig", "blocks", "hv"}, format) == 0) {
    throw InputError("give the format with --to, or by the extension of --out: pg, aag, aig, blocks or hv");
  }
  return produce(arguments.game, arguments.out_path,
                 [&](const Game& game, const Limits& limits) { return api::convert(game, format, limits); });
}

}  // namespace haven::cli
