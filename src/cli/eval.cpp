#include "cli/console.hpp"
#include "cli/watchdog.hpp"
#include "haven/text.hpp"

namespace haven::cli {

Exit eval_command(const EvalArguments& arguments) {
  std::string lines;
  {
    const Watchdog watchdog(arguments.game.limits, unknown_line);
    const Game graph = load_game(arguments.game, watchdog.remaining());
    for (const std::string& vertex : evaluate(graph, arguments.formula, watchdog.remaining())) {
      lines += printable(vertex) + "\n";
    }
  }
  print(lines);
  return Exit::decided;
}

}  // namespace haven::cli
