#include "api/sweep/slurm.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <thread>

#include "base/program.hpp"
#include "base/text.hpp"
#include "cli/console.hpp"

namespace haven::cli {
namespace {

constexpr std::size_t default_tasks = 100;

std::string absolute(const std::string& path) {
  return std::filesystem::weakly_canonical(std::filesystem::absolute(path)).string();
}

std::string shell_word(std::string_view text) {
  std::string word = "'";
  for (const char c : text) word += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return word + "'";
}

std::string task_script(const SweepArguments& arguments, std::size_t tasks) {
  std::vector<std::string> words = {absolute("/proc/self/exe"),
                                    "sweep",
                                    absolute(arguments.game.path),
                                    "--out",
                                    absolute(arguments.out_path),
                                    "--engine",
                                    arguments.options.engine,
                                    "--jobs",
                                    "1"};
  const Limits& limits = arguments.game.limits;
  for (const std::string& assignment : arguments.game.parameters) {
    words.insert(words.end(), {"-p", assignment});
  }
  if (limits.seconds) words.insert(words.end(), {"--timeout", fmt::format("{}", *limits.seconds)});
  if (limits.megabytes) words.insert(words.end(), {"--memory", std::to_string(*limits.megabytes)});
  if (!arguments.options.check) words.emplace_back("--no-check");
  std::ranges::transform(words, words.begin(), shell_word);
  return fmt::format("#!/bin/sh\nexec {} --shard \"$SLURM_ARRAY_TASK_ID/{}\" 2>>{}\n", join(words, " "),
                     tasks, shell_word(absolute(arguments.out_path) + ".log"));
}

bool is_queued(const std::string& job_name) {
  Budget budget;
  return !trimmed(
              run_program(
                  {{"squeue", "--noheader", "--format=%i", "--name=" + job_name}, "no sweep", "slurm-client"},
                  "", budget))
              .empty();
}

}  // namespace

void run_on_slurm(const Sweep& sweep, const std::function<std::size_t()>& count_missing) {
  const SweepArguments& arguments = sweep.arguments;
  const std::string job_name = "haven-" + fingerprint(absolute(arguments.out_path));
  if (!is_queued(job_name)) {
    const std::size_t tasks =
        std::min(sweep.grid.size(), arguments.options.jobs > 0 ? arguments.options.jobs : default_tasks);
    Budget budget;
    const auto job = run_program({{"sbatch", "--parsable", "--job-name=" + job_name,
                                   fmt::format("--array=1-{}", tasks), "--output=/dev/null"},
                                  "no sweep",
                                  "slurm-client"},
                                 task_script(arguments, tasks), budget);
    remark(fmt::format(
        "haven: submitted job {} with {}. Ctrl-C leaves it running, and the same command collects its rows.",
        printable(trimmed(job)), count_of(tasks, "task")));
  }
  ProgressLine progress;
  // Asks ever more rarely, to spare the cluster's controller.
  for (double pause = 0.5; is_queued(job_name); pause = std::min(1.2 * pause, 30.0)) {
    progress.show(progress_bar(sweep.grid.size() - count_missing(), sweep.grid.size()));
    std::this_thread::sleep_for(std::chrono::duration<double>(pause));
  }
}

}  // namespace haven::cli
