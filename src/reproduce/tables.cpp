#include "reproduce/tables.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/text.hpp"

namespace haven::cli {
namespace {

using Cells = std::vector<std::string>;
constexpr std::size_t text_columns = 3;

std::string source_name(Run::Source source) {
  if (source == Run::Source::haven) return "haven";
  return source == Run::Source::prototype ? "prototype" : "authors' log";
}

std::string algorithm_name(std::string_view engine) {
  if (engine == "automata") return "fixpoint";
  return std::string(engine.starts_with("learn-") ? engine.substr(engine.find('-') + 1) : engine);
}

/// The header first.
std::vector<Cells> rows_of(const Experiment& experiment, const std::string& missing) {
  std::vector<Cells> rows = {{experiment.first_column, "algorithm", "source", "seconds", "game size",
                              "iterations", "DFA size", "positive", "negative", "existential", "universal"}};
  for (const Run& run : experiment.runs) {
    const int digits = run.source == Run::Source::haven ? 5 : 2;
    Cells row = {std::string(run.game), algorithm_name(run.engine), source_name(run.source),
                 run.seconds < 0 ? "timeout" : fmt::format("{:.{}f}", run.seconds, digits)};
    for (const std::int64_t count : run.counts) {
      row.push_back(count == Run::absent ? missing : std::to_string(count));
    }
    rows.push_back(std::move(row));
  }
  return rows;
}

}  // namespace

std::string to_markdown(const Experiment& experiment) {
  std::vector<Cells> rows = rows_of(experiment, "-");
  Cells rule;
  for (std::size_t column = 0; column < rows[0].size(); ++column) {
    std::size_t width = 0;
    for (const Cells& row : rows) width = std::max(width, row[column].size());
    const bool is_text = column < text_columns;
    for (Cells& row : rows) {
      row[column].insert(is_text ? row[column].size() : 0, width - row[column].size(), ' ');
    }
    rule.push_back(std::string(width - 1, '-') + (is_text ? '-' : ':'));
  }
  rows.insert(rows.begin() + 1, rule);
  std::string text = fmt::format("## {}\n\n", experiment.title);
  for (const Cells& row : rows) text += fmt::format("| {} |\n", join(row, " | "));
  return text + "\n";
}

std::string to_csv(const Experiment& experiment) {
  std::vector<Cells> rows = rows_of(experiment, "");
  for (std::string& heading : rows[0]) std::ranges::replace(heading, ' ', '_');
  std::string text;
  for (const Cells& row : rows) text += join(row, ",") + "\n";
  return text;
}

std::string to_latex(const Experiment& experiment) {
  const std::vector<Cells> rows = rows_of(experiment, "--");
  std::string text =
      fmt::format("\\begin{{table}}\n\\centering\\scriptsize\n\\begin{{tabular}}{{{}{}}}\n",
                  std::string(text_columns, 'l'), std::string(rows[0].size() - text_columns, 'r'));
  for (std::size_t index = 0; index < rows.size(); ++index) {
    if (index == 0 || rows[index][0] != rows[index - 1][0]) text += "\\hline\n";
    text += join(rows[index], " & ") + " \\\\\n";
  }
  return text + fmt::format("\\hline\n\\end{{tabular}}\n\\caption{{{}.\n{}}}\n\\end{{table}}\n",
                            experiment.title, legend());
}

// An algorithm keeps its colour in both sources; the prototype's lines are dashed.
std::string to_gnuplot(const Experiment& experiment) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 4> colours = {
      {{"learn-sat", "#0072B2"}, {"learn-rpni", "#D55E00"}, {"automata", "#009E73"}, {"auto", "#000000"}}};
  std::vector<std::string> curves;
  std::string data;
  for (const Run::Source source : {Run::Source::prototype, Run::Source::haven}) {
    for (const auto& [engine, colour] : colours) {
      std::string points;
      for (const Run& run : experiment.runs) {
        if (run.source == source && run.engine == engine && run.seconds > 0) {
          points += fmt::format("{} {}\n", run.game, run.seconds);
        }
      }
      if (points.empty()) continue;
      const bool is_ours = source == Run::Source::haven;
      curves.push_back(fmt::format("'-' with linespoints lc rgb '{}' lw 2 ps 0.7 dt {} pt {} title '{} {}'",
                                   colour, is_ours ? 1 : 2, is_ours ? 7 : 6, source_name(source),
                                   algorithm_name(engine)));
      data += points + "e\n";
    }
  }
  return fmt::format(
      "set terminal svg size 820,480 font 'sans-serif,13' background 'white' noenhanced\n"
      "set title \"{}\\nhaven: this run (wall); prototype: recorded runs on another machine (CPU)\"\n"
      "set xlabel '{}'\nset ylabel 'seconds'\nset logscale xy\nset format x '%.0f'\nset format y '%g'\n"
      "set grid\nset key outside right center\nplot {}\n{}",
      experiment.title, experiment.first_column, join(curves), data);
}

}  // namespace haven::cli
