#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "haven/files.hpp"

#include "base/text.hpp"
#include "cli/console.hpp"
#include "reproduce/tables.hpp"
#include "cli/watchdog.hpp"

namespace haven::cli {
namespace {

/// The cap under which the prototype's figures were taken.
constexpr double seconds_per_run = 120;

/// Adds a run of each engine, followed by the reference figures for the same algorithm.
void run_game(Experiment& experiment, std::string_view label, const Game& game,
              std::initializer_list<std::string_view> engines, ProgressLine& progress) {
  for (const std::string_view engine : engines) {
    const Watchdog watchdog({}, unknown_line);
    Options options;
    options.engine = engine;
    options.limits = watchdog.remaining();
    options.limits.seconds = seconds_per_run;
    options.fork = engine == "auto";
    progress.show(fmt::format("{} {}, {}", experiment.first_column, label, engine));
    const Result result = solve(game, options);
    if (was_interrupted()) throw Stopped(Limit::cancel);
    Run run = {label, engine, Run::Source::haven, result.winner ? result.seconds : -1, {}};
    std::ranges::transform(Run::count_names, run.counts.begin(), [&](std::string_view name) {
      const auto found = result.stats.find(std::string(name));
      return found == result.stats.end() ? Run::absent : found->second;
    });
    experiment.runs.push_back(run);
    for (const Run& reference : reference_runs()) {
      if (reference.game == label && reference.engine == engine) experiment.runs.push_back(reference);
    }
  }
}

std::array<Experiment, 2> run_experiments() {
  ProgressLine progress;
  Experiment games = {"games", "Six infinite games", "game", {}};
  for (const char* name : {"box", "solitary-box", "diagonal", "evasion", "follow", "program-repair"}) {
    run_game(games, name, parse(shipped_game(name)), {"learn-sat", "learn-rpni", "auto"}, progress);
  }
  Experiment scale = {"scale", "Scalability in the size N of the safe set", "N", {}};
  for (const char* size : {"10", "100", "1000", "10000", "100000"}) {
    run_game(scale, size, parse(shipped_game("scale"), {{"N", size}}),
             {"learn-sat", "learn-rpni", "automata", "auto"}, progress);
  }
  return {games, scale};
}

/// The size of a smallest winning automaton depends on the game alone, so all SAT learners must agree on it.
Exit compare_sizes(const Experiment& experiment) {
  Exit status = Exit::decided;
  const Run* ours = nullptr;
  for (const Run& run : experiment.runs) {
    if (run.source == Run::Source::haven) ours = &run;
    if (ours == nullptr) continue;
    if (ours->seconds < 0) {
      status = std::max(status, Exit::unknown);
    } else if (run.engine == "learn-sat" && run.seconds >= 0 &&
               run.counts[Run::states_index] != ours->counts[Run::states_index]) {
      print(fmt::format("learn-sat misses the prototype's DFA size for {} {}.\n", experiment.first_column,
                        run.game));
      return Exit::invalid;
    }
  }
  return status;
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

  const auto experiments = run_experiments();
  std::vector<std::string> written;
  const auto save = [&](const std::string& name, const std::string& content) {
    write_file(directory / name, content);
    written.push_back(name);
  };
  for (const Experiment& experiment : experiments) {
    print(to_markdown(experiment));
    save(experiment.name + ".md", to_markdown(experiment) + std::string(legend()));
    save(experiment.name + ".csv", to_csv(experiment));
    save(experiment.name + ".tex", to_latex(experiment));
  }
  print(std::string(legend()) + "\n");
  try {
    save("scale.svg", draw_plot(to_gnuplot(experiments[1])));
  } catch (const InputError& problem) {
    remark(std::string("haven: warning: ") + problem.what());
  }
  const Exit status = std::max(compare_sizes(experiments[0]), compare_sizes(experiments[1]));
  if (status == Exit::decided) {
    print("All verdicts were checked, and learn-sat found the prototype's DFA sizes.\n");
  }
  print(fmt::format("Written to {}: {}\n", printable(arguments.directory), join(written)));
  return status;
}

}  // namespace haven::cli
