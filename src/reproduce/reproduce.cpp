// Runs the experiments through the public API, and compares their results with the printed ones.
#include "haven/reproduce.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/budget.hpp"
#include "base/program.hpp"
#include "haven/haven.hpp"
#include "reproduce/plot.hpp"
#include "reproduce/views.hpp"

namespace haven {
namespace experiments {
namespace {

constexpr double paper_time_limit = 300;
/// The values of N in the preprint's scalability game.
constexpr std::array<std::string_view, 5> preprint_sizes = {"10", "100", "1000", "10000", "100000"};

constexpr std::string_view about_prototype =
    "haven: this run, wall time to solve and check. prototype: a recorded run of the authors' prototype on\n"
    "another machine, CPU time of the whole process, capped at 120 s. authors' log: the run logs that ship\n"
    "with the prototype, by its own clock. Neither is the table printed in the paper.\n"
    "DFA sizes leave out the sink. The prototype's game sizes count automata that are not always minimal.\n";

/// haven's runs and the reference runs for the same games, with those for one game and algorithm together.
Runs beside(const Runs& ours, std::span<const Run> references) {
  Runs all;
  for (const Run& run : ours) {
    all.push_back(run);
    for (const Run& reference : references) {
      if (reference.game == run.game && reference.engine == run.engine) all.push_back(reference);
    }
  }
  return all;
}

Runs followed_by(Runs runs, std::span<const Run> more) {
  runs.insert(runs.end(), more.begin(), more.end());
  return runs;
}

/// A game as an experiment uses it.
struct Subject {
  /// For `Run::game`.
  std::string_view label;
  /// For messages.
  std::string description;
  Game game;
};

class Reproducer {
 public:
  explicit Reproducer(ReproduceOptions options) : options_(std::move(options)) {}

  Reproduction run() && {
    run_infinite_games();
    const Runs planning = run_motion_planning();
    const Runs scalability = run_scalability();
    const Table check = explicit_check_table(explicit_runs_, followed_by(planning, scalability));
    publish("explicit-check", check, check);
    run_preprint_scalability();
    return std::move(result_);
  }

 private:
  void run_infinite_games() {
    Runs runs;
    for (const std::string_view name : infinite_games) {
      const Subject subject = read(name);
      for (const char* engine : {"learn-sat", "learn-rpni", "auto"}) runs.push_back(decide(subject, engine));
      compare_smallest_size(runs, subject, printed_table1(), Run::Source::paper);
    }
    const Runs with_printed = beside(runs, printed_table1());
    publish("table1", table1(with_printed), list_runs(with_printed, "", "game"));

    constexpr std::array<std::string_view, infinite_games.size()> file_order = {
        "box", "solitary-box", "diagonal", "evasion", "follow", "program-repair"};
    std::ranges::stable_sort(runs, {},
                             [&](const Run& run) { return std::ranges::find(file_order, run.game); });
    save_beside_prototype("games", list_runs(beside(runs, prototype_runs()), "Six infinite games", "game"));
  }

  Runs run_motion_planning() {
    const Subject subject = read(motion_planning);
    Runs runs;
    for (const char* engine : {"learn-sat", "learn-rpni", "automata", "auto"}) {
      runs.push_back(decide(subject, engine));
    }
    Subject on_cells = read("motion-planning-cells");
    on_cells.label = subject.label;
    explicit_runs_.push_back(decide(on_cells, "explicit"));

    const Runs with_printed = followed_by(runs, printed_motion_planning());
    publish("motion-planning", motion_planning_table(with_printed), list_runs(with_printed, "", "game"));
    return runs;
  }

  Runs run_scalability() {
    const double fixpoint_seconds = std::min(options_.fixpoint_seconds, seconds_per_run());
    Runs runs;
    bool fixpoint_keeps_up = true;
    for (const std::string_view length : row_lengths) {
      const Subject subject = read("scalability", "M", length);
      for (const char* engine : {"learn-sat", "learn-rpni", "auto"}) runs.push_back(decide(subject, engine));
      if (fixpoint_keeps_up) {
        runs.push_back(attempt(subject, "automata", fixpoint_seconds).first);
        fixpoint_keeps_up = runs.back().is_finished();
      }
      explicit_runs_.push_back(decide(subject, "explicit"));
    }
    const Runs with_printed = followed_by(runs, printed_scalability());
    publish("scalability", scalability_table(with_printed, fixpoint_seconds),
            list_runs(with_printed, "", "m"));
    save_plot("scalability.svg",
              to_gnuplot(with_printed, "Scalability in the number m of cells (TACAS 2016, Figure 2)",
                         fmt::format("printed: read off the paper's plot, from another machine\\n"
                                     "haven: this run (wall), with {} s for the fixpoint",
                                     fixpoint_seconds),
                         "m"));
    return runs;
  }

  void run_preprint_scalability() {
    Runs runs;
    for (const std::string_view size : preprint_sizes) {
      const Subject subject = read("scale", "N", size);
      for (const char* engine : {"learn-sat", "learn-rpni", "automata", "auto"}) {
        runs.push_back(decide(subject, engine));
      }
      compare_smallest_size(runs, subject, prototype_runs(), Run::Source::prototype);
    }
    const std::string title = "The preprint's scalability game, by the size N of the safe set";
    const Runs with_prototype = beside(runs, prototype_runs());
    save_beside_prototype("scale", list_runs(with_prototype, title, "N"));
    save_plot("scale.svg",
              to_gnuplot(with_prototype, title,
                         "haven: this run (wall); prototype: recorded runs on another machine (CPU)", "N"));
  }

  [[nodiscard]] double seconds_per_run() const { return options_.limits.seconds.value_or(paper_time_limit); }

  [[nodiscard]] Subject read(std::string_view name) const {
    return {name, std::string(name), parse(shipped_game(name), {}, options_.limits)};
  }

  [[nodiscard]] Subject read(std::string_view name, const std::string& parameter,
                             std::string_view value) const {
    return {value, fmt::format("{} with {} = {}", name, parameter, value),
            parse(shipped_game(name), {{parameter, std::string(value)}}, options_.limits)};
  }

  /// The run, and the reason if it has no verdict. Player 0 wins every game of the paper.
  std::pair<Run, std::string> attempt(const Subject& subject, std::string_view engine, double seconds) {
    Options options;
    options.engine = engine;
    options.limits = options_.limits;
    options.limits.seconds = seconds;
    options.fork = options_.fork && engine == "auto";
    if (options_.progress) options_.progress(fmt::format("{}, {}", subject.description, engine));
    const Result result = solve(subject.game, options);
    if (options.limits.cancel != nullptr && *options.limits.cancel) throw Stopped(Limit::cancel);
    if (result.winner == 1) {
      result_.mismatches.push_back(
          fmt::format("{} finds that player 1 wins {}.", engine, subject.description));
    }

    const auto counter = [&](std::string_view name) {
      const auto found = result.stats.find(std::string(name));
      return found == result.stats.end() ? Run::absent : found->second;
    };
    Run run = {subject.label, engine, Run::Source::haven, result.winner ? result.seconds : Run::unfinished};
    std::ranges::transform(Run::count_names, run.counts.begin(), counter);
    run.winner = result.winner;
    run.vertices = counter("vertices");
    return {run, result.reason};
  }

  /// A run that is expected to end.
  Run decide(const Subject& subject, std::string_view engine) {
    const auto [run, reason] = attempt(subject, engine, seconds_per_run());
    if (!run.is_finished()) {
      result_.unfinished.push_back(
          fmt::format("{} did not decide {}: {}.", engine, subject.description, reason));
    }
    return run;
  }

  /// The size of a smallest winning automaton depends on the game alone, so all SAT learners must agree on
  /// it.
  void compare_smallest_size(const Runs& runs, const Subject& subject, std::span<const Run> references,
                             Run::Source source) {
    const Run* ours = find_run(runs, subject.label, "learn-sat", Run::Source::haven);
    const Run* theirs = find_run(references, subject.label, "learn-sat", source);
    if (ours == nullptr || theirs == nullptr || !ours->is_finished() || !theirs->is_finished()) return;
    if (ours->counts[Run::states_index] == theirs->counts[Run::states_index]) return;
    result_.mismatches.push_back(fmt::format("learn-sat finds {} states for {}, and the {} figure is {}.",
                                             ours->counts[Run::states_index], subject.description,
                                             source_name(source), theirs->counts[Run::states_index]));
  }

  void save(const std::string& stem, const Table& for_readers, const Table& for_programs) {
    result_.files[stem + ".md"] = to_markdown(for_readers);
    result_.files[stem + ".tex"] = to_latex(for_readers);
    result_.files[stem + ".csv"] = to_csv(for_programs);
  }

  /// Saves a table, and shows it in the report too.
  void publish(const std::string& stem, const Table& for_readers, const Table& for_programs) {
    result_.report += to_text(for_readers) + "\n";
    save(stem, for_readers, for_programs);
  }

  void save_beside_prototype(const std::string& stem, Table table) {
    table.notes = about_prototype;
    save(stem, table, table);
  }

  void save_plot(const std::string& name, std::string_view script) {
    try {
      result_.files.emplace(name, run_gnuplot(script, options_.limits));
    } catch (const InputError& problem) {
      result_.warnings.push_back(fmt::format("{}: {}", name, problem.what()));
    }
  }

  ReproduceOptions options_;
  Runs explicit_runs_;
  Reproduction result_;
};

}  // namespace
}  // namespace experiments

Reproduction reproduce(const ReproduceOptions& options) {
  const bool has_time = options.fixpoint_seconds > 0 && options.limits.seconds.value_or(1) > 0;
  if (!has_time) throw InputError("a time limit must be more than 0 seconds");
  return experiments::Reproducer(options).run();
}

}  // namespace haven
