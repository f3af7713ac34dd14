#include "haven/export.hpp"

#include "cli/console.hpp"

namespace haven::cli {

Exit export_command(const ExportArguments& arguments) {
  return produce(arguments.game, arguments.out_path, [&](const Game& game, const Limits& limits) {
    const auto header = export_c(game, in_workers(arguments.options, limits), arguments.prefix);
    if (!header) remark("haven: player 0 loses, so there is no strategy to write");
    return header.value_or("");
  });
}

}  // namespace haven::cli
