#include "reproduce/views.hpp"

#include <fmt/core.h>

#include <set>

namespace haven::experiments {
namespace {

std::string count_cell(const Run* run, std::size_t index) {
  const bool is_known = run != nullptr && run->is_finished() && run->counts.at(index) != Run::absent;
  return is_known ? std::to_string(run->counts.at(index)) : "-";
}

std::string seconds_cell(const Run* run, std::string_view if_unfinished = "timeout") {
  if (run == nullptr) return "-";
  if (!run->is_finished()) return std::string(if_unfinished);
  return run->source == Run::Source::haven ? fmt::format("{:.4f}", run->seconds)
                                           : fmt::format("{}", run->seconds);
}

std::string winner_cell(std::optional<int> winner) {
  return winner ? fmt::format("player {}", *winner) : "unknown";
}

constexpr std::string_view about_times =
    "The printed times come from another machine, a Core i7-4790K at 4 GHz. haven's are wall time in this "
    "run,\n"
    "to solve the game and check the proof, without reading the game.\n";

}  // namespace

std::string algorithm_name(std::string_view engine) {
  if (engine == "automata") return "fixpoint";
  return std::string(engine.starts_with("learn-") ? engine.substr(engine.find('-') + 1) : engine);
}

std::string source_name(Run::Source source) {
  constexpr std::array<std::string_view, 4> names = {"haven", "printed", "prototype", "authors' log"};
  return std::string(names.at(static_cast<std::size_t>(source)));
}

Table list_runs(const Runs& runs, const std::string& title, const std::string& first_heading) {
  Table table = {.title = title, .columns = {{first_heading}}, .text_columns = 3};
  for (const char* heading : {"algorithm", "source", "seconds", "game size", "iterations", "DFA size",
                              "positive", "negative", "existential", "universal"}) {
    table.columns.push_back({heading});
  }
  for (const Run& run : runs) {
    const int digits = run.source == Run::Source::haven ? 5 : 2;
    Table::Row row = {std::string(run.game), algorithm_name(run.engine), source_name(run.source),
                      run.is_finished() ? fmt::format("{:.{}f}", run.seconds, digits) : "timeout"};
    for (const std::int64_t count : run.counts) {
      row.push_back(count == Run::absent ? "-" : std::to_string(count));
    }
    table.rows.push_back(std::move(row));
  }
  return table;
}

Table table1(const Runs& runs) {
  Table table = {.title = "Experiment 1: six infinite games (Table 1)", .columns = {{"game"}}, .gap = " "};
  for (const char* learner : {"SAT learner, printed/haven", "RPNI learner, printed/haven"}) {
    for (const char* heading : {"seconds", "iter", "size", "pos", "neg", "ex", "uni"}) {
      table.columns.push_back({heading, learner});
    }
  }
  for (const std::string_view game : infinite_games) {
    Table::Row row = {std::string(game)};
    for (const std::string_view engine : {"learn-sat", "learn-rpni"}) {
      const Run* printed = find_run(runs, game, engine, Run::Source::paper);
      const Run* ours = find_run(runs, game, engine, Run::Source::haven);
      row.push_back(fmt::format("{}/{}", seconds_cell(printed, "-"), seconds_cell(ours, "-")));
      for (std::size_t index = Run::iterations_index; index < Run::count_names.size(); ++index) {
        const std::string left = count_cell(printed, index);
        const std::string right = count_cell(ours, index);
        row.push_back(fmt::format("{}{}{}", left, left == right && left != "-" ? '=' : '/', right));
      }
    }
    table.rows.push_back(std::move(row));
  }
  table.notes =
      "Each cell has the printed figure and then haven's, with = between them where they match, and - for "
      "no\n"
      "answer in time. iter: iterations. size: states of the winning DFA, without its sink. pos, neg, ex, "
      "uni:\n"
      "positive, negative, existential and universal counterexamples.\n"
      "The SAT learner's size must match, as it is the smallest that wins. The other counts depend on which\n"
      "consistent DFA and which counterexample are picked. Where the paper's text and the authors' "
      "prototype\n"
      "differ, on follow and solitary-box, the games are the prototype's.\n" +
      std::string(about_times);
  return table;
}

Table motion_planning_table(const Runs& runs) {
  Table table = {.title = "Experiment 2: motion planning on a 9 by 9 grid",
                 .columns = {{"algorithm"},
                             {"seconds", "printed"},
                             {"seconds", "haven"},
                             {"iterations", "haven"},
                             {"DFA size", "haven"}}};
  for (const std::string_view engine : {"learn-sat", "learn-rpni", "automata", "auto", "TuLiP", "GAVS+"}) {
    const Run* ours = find_run(runs, motion_planning, engine, Run::Source::haven);
    table.rows.push_back({algorithm_name(engine),
                          seconds_cell(find_run(runs, motion_planning, engine, Run::Source::paper), "failed"),
                          seconds_cell(ours), count_cell(ours, Run::iterations_index),
                          count_cell(ours, Run::states_index)});
  }
  table.notes =
      "The paper gives the grid, but not the start cell, who moves first, or the encoding. We chose the top "
      "left\n"
      "corner, the environment first, steps in four directions, and the history of steps as a vertex, as in "
      "the\n"
      "grid games of the authors' prototype. The robot then wins by copying each step, which a small DFA can "
      "say;\n"
      "with coordinates as letters the learners would be far slower.\n"
      "GAVS+ managed only a 3 by 3 grid. auto is haven's own choice of engine.\n" +
      std::string(about_times);
  return table;
}

Table scalability_table(const Runs& runs, double fixpoint_seconds) {
  using enum Run::Source;
  constexpr auto series = std::to_array<std::pair<std::string_view, Run::Source>>({{"learn-sat", paper},
                                                                                   {"learn-sat", haven},
                                                                                   {"learn-rpni", paper},
                                                                                   {"learn-rpni", haven},
                                                                                   {"automata", paper},
                                                                                   {"automata", haven},
                                                                                   {"auto", haven},
                                                                                   {"TuLiP", paper},
                                                                                   {"GAVS+", paper}});
  Table table = {.title = "Experiment 3: seconds for a row of m cells (Figure 2)", .columns = {{"m"}}};
  for (const auto& [engine, source] : series) {
    table.columns.push_back({source_name(source), algorithm_name(engine)});
  }
  for (const std::string_view length : row_lengths) {
    Table::Row row = {std::string(length)};
    for (const auto& [engine, source] : series) {
      row.push_back(seconds_cell(find_run(runs, length, engine, source)));
    }
    table.rows.push_back(std::move(row));
  }
  table.notes = fmt::format(
      "The printed figures are read off a logarithmic plot, and so are good to about a fifth; - is where a "
      "curve\n"
      "has ended. The paper does not give the start. We chose the first cell, with the system to move.\n"
      "The game is built to make a fixpoint slow. haven's gets {} s, and no larger m once it has run "
      "out.\n{}",
      fixpoint_seconds, about_times);
  return table;
}

Table explicit_check_table(const Runs& explicit_runs, const Runs& other_runs) {
  Table table = {.title = "Check: the finite games, solved by the explicit engine",
                 .columns = {{"game"}, {"explicit"}, {"other engines"}, {"agree"}, {"vertices"}, {"seconds"}},
                 .text_columns = 4};
  for (const Run& run : explicit_runs) {
    std::set<int> winners;
    for (const Run& other : other_runs) {
      if (other.game == run.game && other.winner) winners.insert(*other.winner);
    }
    const std::optional<int> theirs = winners.empty() ? std::nullopt : std::optional(*winners.begin());
    std::string agreement = winners.size() == 1 && run.winner == theirs ? "yes" : "NO";
    if (!run.winner || !theirs) agreement = "-";
    table.rows.push_back(
        {run.game == motion_planning ? std::string(run.game) : fmt::format("scalability m = {}", run.game),
         winner_cell(run.winner), winners.size() > 1 ? "both players" : winner_cell(theirs), agreement,
         run.vertices == Run::absent ? "-" : std::to_string(run.vertices), seconds_cell(&run)});
  }
  table.notes =
      "The explicit engine builds vertices one by one, until those that it has decide the game. It takes "
      "motion\n"
      "planning with coordinates in place of histories, of which there are infinitely many.\n";
  return table;
}

}  // namespace haven::experiments
