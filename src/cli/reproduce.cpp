#include "haven/reproduce.hpp"

#include <fmt/core.h>

#include <filesystem>

#include "cli/console.hpp"
#include "cli/watchdog.hpp"
#include "haven/files.hpp"
#include "haven/text.hpp"

namespace haven::cli {
namespace {

Reproduction run_experiments(const ReproduceArguments& arguments) {
  const Watchdog watchdog({.log = arguments.log}, unknown_line);
  const ProgressLine progress;
  ReproduceOptions options;
  options.limits = watchdog.remaining();
  options.fixpoint_seconds = arguments.fixpoint_seconds.value_or(options.fixpoint_seconds);
  options.fork = true;
  options.progress = [&](const std::string& line) { progress.show(line); };
  return reproduce(options);
}

}  // namespace

Exit reproduce_command(const ReproduceArguments& arguments) {
  const std::filesystem::path directory = arguments.directory;
  std::error_code error;
  std::filesystem::create_directories(directory, error);
  if (error) {
    throw InputError(fmt::format("{}: cannot create: {}", printable(arguments.directory), error.message()));
  }
  require_writable(directory / "games.md");

  const Reproduction reproduction = run_experiments(arguments);
  for (const auto& [name, content] : reproduction.files) write_file(directory / name, content);
  for (const std::string& warning : reproduction.warnings) remark("haven: warning: " + warning);
  print(reproduction.report);
  print(
      fmt::format("These tables are in {} as .md, .csv and .tex{}.\n", printable(arguments.directory),
                  reproduction.files.contains("scalability.svg") ? ", and the plot is scalability.svg" : ""));
  print(
      "There, games.* has the runs of the authors' prototype, and scale.* the preprint's scalability "
      "game.\n");

  for (const std::string& line : reproduction.mismatches) print(line + "\n");
  for (const std::string& line : reproduction.unfinished) print(line + "\n");
  if (!reproduction.mismatches.empty()) return Exit::invalid;
  if (!reproduction.unfinished.empty()) return Exit::unknown;
  print("All verdicts were checked and agree, and learn-sat found the printed DFA sizes.\n");
  return Exit::decided;
}

}  // namespace haven::cli
