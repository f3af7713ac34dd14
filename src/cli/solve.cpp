#include <fmt/core.h>

#include <filesystem>

#include "base/output.hpp"
#include "base/text.hpp"
#include "cli/console.hpp"
#include "cli/report.hpp"
#include "cli/watchdog.hpp"

namespace haven::cli {
namespace {

Result run(const SolveArguments& arguments) {
  const auto unknown = [&](const std::string& reason) {
    Result result;
    result.reason = reason;
    result.engine = arguments.options.engine;
    result.seconds = arguments.game.limits.seconds.value_or(0);
    return result;
  };
  const Watchdog watchdog(arguments.game.limits,
                          [&](const std::string& reason) { return report(unknown(reason), arguments.json); });
  ProgressLine progress;
  Result result;
  try {
    const Game game = load_game(arguments.game, watchdog.remaining());
    Options options = arguments.options;
    options.limits = watchdog.remaining();
    options.certificate = !arguments.certificate_path.empty();
    options.solution = !arguments.solution_path.empty();
    options.fork = true;
    options.progress = [&](const std::string& text) { progress.show(text); };
    result = solve(game, options);
  } catch (const LimitReached& limit) {
    result = unknown(fmt::format("{} while the game was being read", limit.what()));
  }
  result.seconds = watchdog.seconds();
  return result;
}

void require_output(const std::string& path, const std::string& game_path) {
  if (path.empty()) return;
  std::error_code no_such_file;
  if (std::filesystem::equivalent(path, game_path, no_such_file)) {
    throw InputError(fmt::format("{}: writing here would overwrite the game", printable(path)));
  }
  require_writable(path);
}

}  // namespace

Exit solve_command(const SolveArguments& arguments) {
  require_output(arguments.certificate_path, arguments.game.path);
  require_output(arguments.solution_path, arguments.game.path);
  if (!arguments.solution_path.empty() && arguments.solution_path == arguments.certificate_path) {
    throw InputError("--solution and --certificate name the same file");
  }
  const Result result = run(arguments);
  if (was_interrupted()) return Exit::interrupted;
  if (result.winner && !arguments.certificate_path.empty()) {
    write_file(arguments.certificate_path, result.certificate);
  }
  if (result.winner && !arguments.solution_path.empty()) write_file(arguments.solution_path, result.solution);
  print(report(result, arguments.json));
  if (result.validation && !result.validation->agrees) return Exit::invalid;
  return result.winner ? Exit::decided : Exit::unknown;
}

}  // namespace haven::cli
