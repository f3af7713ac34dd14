#include "api/sweep/slurm.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <filesystem>
#include <thread>

#include "api/sweep/sheet.hpp"
#include "base/log.hpp"
#include "base/program.hpp"
#include "base/text.hpp"

namespace haven::sweeping {
namespace {

constexpr std::size_t default_tasks = 100;
/// Slurm's own default. The indices of an array must stay below it.
constexpr std::size_t default_max_array_size = 1001;

/// The queue is asked ever more rarely, to spare the cluster's controller.
constexpr double first_pause_seconds = 0.5;
constexpr double pause_growth = 1.2;
constexpr double longest_pause_seconds = 30;

std::string absolute_path(const std::string& path) {
  return std::filesystem::weakly_canonical(std::filesystem::absolute(path)).string();
}

std::string shell_word(std::string_view text) {
  std::string word = "'";
  for (const char c : text) word += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return word + "'";
}

std::string ask_slurm(const Sweep& sweep, std::vector<std::string> command, std::string_view purpose,
                      std::string_view input = "") {
  Budget budget({.cancel = sweep.solving.limits.cancel, .log = sweep.solving.limits.log});
  return std::string(trimmed(run_program({std::move(command), purpose, "slurm-client"}, input, budget)));
}

/// The number in `NAME = 12` or `NAME=12`.
std::optional<std::size_t> setting_in(std::string_view configuration, std::string_view name) {
  const std::size_t at = configuration.find(name);
  if (at == std::string_view::npos) return std::nullopt;
  const std::string_view rest = configuration.substr(
      std::min(configuration.find_first_not_of(" \t=", at + name.size()), configuration.size()));
  std::size_t number = 0;
  const bool is_number = std::from_chars(rest.data(), rest.data() + rest.size(), number).ec == std::errc();
  return is_number ? std::optional(number) : std::nullopt;
}

/// How many tasks an array with indices from 1 may have on this cluster. 0 if it takes no arrays.
std::size_t largest_array(const Sweep& sweep) {
  std::string configuration;
  try {
    configuration = ask_slurm(sweep, {"scontrol", "show", "config"}, "Slurm's limits are not known");
  } catch (const InputError& error) {
    log_step(Budget(sweep.solving.limits), "{}", error.what());
  }
  const std::size_t bound = setting_in(configuration, "MaxArraySize").value_or(default_max_array_size);
  return std::min(std::max<std::size_t>(bound, 1) - 1,
                  setting_in(configuration, "max_array_tasks").value_or(bound));
}

/// Runs one shard of the sweep; with no `array_size`, all of it.
std::string task_script(const Sweep& sweep, const Slurm& slurm, const std::string& file,
                        std::size_t array_size) {
  const bool is_path = slurm.program.find('/') != std::string::npos;
  std::vector<std::string> words = {is_path ? absolute_path(slurm.program) : slurm.program, "sweep",
                                    absolute_path(sweep.path)};
  words.insert(words.end(), {"--out", absolute_path(file), "--engine", sweep.solving.engine, "--jobs", "1"});
  for (const Axis& axis : sweep.axes) words.insert(words.end(), {"-p", axis.name + "=" + axis.values});
  const Limits& limits = sweep.solving.limits;
  if (limits.seconds) words.insert(words.end(), {"--timeout", fmt::format("{}", *limits.seconds)});
  if (limits.megabytes) words.insert(words.end(), {"--memory", std::to_string(*limits.megabytes)});
  if (!sweep.solving.check) words.emplace_back("--no-check");
  if (limits.log.write && limits.log.verbosity > 0)
    words.emplace_back(limits.log.verbosity > 1 ? "-vv" : "-v");
  std::ranges::transform(words, words.begin(), shell_word);
  if (array_size > 0) words.push_back(fmt::format("--shard \"$SLURM_ARRAY_TASK_ID/{}\"", array_size));
  return fmt::format("#!/bin/sh\nexec {} 2>>{}\n", join(words, " "),
                     shell_word(absolute_path(file) + ".log"));
}

void submit(const Sweep& sweep, const Slurm& slurm, const std::string& file, const std::string& job_name) {
  const std::size_t wanted = sweep.solving.jobs > 0 ? sweep.solving.jobs : default_tasks;
  const std::size_t array_size = std::min({sweep.grid.size(), wanted, largest_array(sweep)});
  std::vector<std::string> command = {"sbatch", "--parsable", "--job-name=" + job_name, "--output=/dev/null"};
  if (array_size > 0) command.push_back(fmt::format("--array=1-{}", array_size));
  // Slurm's unit is the MiB too.
  if (const auto megabytes = sweep.solving.limits.megabytes)
    command.push_back(fmt::format("--mem={}", *megabytes));
  const std::string job =
      ask_slurm(sweep, command, "the sweep was not submitted", task_script(sweep, slurm, file, array_size));
  if (slurm.on_submit) slurm.on_submit(job, std::max<std::size_t>(array_size, 1));
}

bool is_queued(const Sweep& sweep, const std::string& job_name) {
  return !ask_slurm(sweep, {"squeue", "--noheader", "--format=%i", "--name=" + job_name},
                    "Slurm's queue cannot be watched (the same command resumes the sweep)")
              .empty();
}

}  // namespace

void run_on_slurm(const Sweep& sweep, const Slurm& slurm, const std::string& file,
                  const std::function<std::size_t()>& count_missing) {
  constexpr auto look_interval = std::chrono::milliseconds(50);
  const std::string job_name = "haven-" + fingerprint(absolute_path(file));
  if (!is_queued(sweep, job_name)) submit(sweep, slurm, file, job_name);
  double pause = first_pause_seconds;
  while (is_queued(sweep, job_name)) {
    show_progress(sweep, sweep.grid.size() - count_missing(), sweep.grid.size());
    for (const auto start = Clock::now(); seconds_since(start) < pause;) {
      stop_if_cancelled(sweep);
      std::this_thread::sleep_for(look_interval);
    }
    pause = std::min(pause_growth * pause, longest_pause_seconds);
  }
}

}  // namespace haven::sweeping
