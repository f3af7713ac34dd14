#include "cli/console.hpp"
#include "cli/report.hpp"
#include "cli/watchdog.hpp"
#include "haven/files.hpp"

namespace haven::cli {
namespace {

Result load_and_solve(const SolveArguments& arguments) {
  std::string kind;  // Empty until the game has been read.
  const auto unknown = [&](const std::string& reason) {
    Result result;
    result.kind = kind;
    result.reason = kind.empty() ? reason + " while the game was being read" : reason;
    result.engine = arguments.options.engine;
    result.seconds = arguments.game.limits.seconds.value_or(0);
    return result;
  };
  const auto last_words = [&](const std::string& reason) { return report(unknown(reason), arguments); };
  const Watchdog watchdog(arguments.game.limits, last_words);
  const ProgressLine progress;
  Result result;
  try {
    const Game game = read_game(arguments.game, watchdog.remaining());
    kind = game.kind();
    Watchdog::set_last_words(last_words);
    show_warnings(arguments.game, game);
    Options options = in_workers(arguments.options, watchdog.remaining());
    options.certificate = !arguments.certificate_path.empty();
    options.solution = !arguments.solution_path.empty();
    options.controller = !arguments.controller_path.empty();
    options.explain = !arguments.json && !arguments.syntcomp;
    options.progress = [&](const std::string& text) { progress.show(text); };
    result = solve(game, options);
  } catch (const LimitReached& limit) {
    result = unknown(limit.what());
  }
  result.seconds = watchdog.seconds();
  return result;
}

}  // namespace

Exit solve_command(const SolveArguments& arguments) {
  const bool prints_controller = arguments.controller_path == "-";
  if (prints_controller && arguments.json) {
    throw InputError("--json leaves no room for a controller on standard output");
  }
  const std::string controller_path = prints_controller ? "" : arguments.controller_path;
  require_outputs({arguments.certificate_path, arguments.solution_path, controller_path},
                  arguments.game.path);
  const Result result = load_and_solve(arguments);
  if (was_interrupted()) return Exit::interrupted;
  const auto write = [](const std::string& path, const std::string& content) {
    if (!path.empty() && !content.empty()) write_file(path, content);
  };
  write(arguments.certificate_path, result.certificate);
  write(arguments.solution_path, result.solution);
  write(controller_path, result.controller);
  print(report(result, arguments) + (prints_controller ? result.controller : ""));
  if (result.winner == 1 && !arguments.controller_path.empty()) {
    remark("haven: player 0 loses, so there is no controller to write");
  }
  if (!result.controller.empty() && extension_of(controller_path) == "aig") {
    remark("haven: the controller is in ASCII, as SYNTCOMP asks; `haven convert --to aig` makes it binary");
  }
  if (result.validation && !result.validation->agrees) return Exit::invalid;
  if (!is_decided(result)) {
    if (arguments.syntcomp) remark("haven: " + result.reason);
    return Exit::unknown;
  }
  if (!arguments.syntcomp) return Exit::decided;
  return result.winner == 0 ? Exit::realizable : Exit::unrealizable;
}

}  // namespace haven::cli
