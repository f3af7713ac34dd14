// A sweep's result as a table and as a plot.
#include <fmt/core.h>

#include <algorithm>

#include "api/axis.hpp"
#include "api/sweep/grid.hpp"
#include "base/program.hpp"
#include "base/text.hpp"

namespace haven {
namespace sweeping {
namespace {

std::string name_of(Outcome outcome) {
  switch (outcome) {
    case Outcome::player0: return "player 0";
    case Outcome::player1: return "player 1";
    case Outcome::unknown: return "unknown";
    case Outcome::invalid: return "invalid";
    case Outcome::not_run: break;
  }
  return "not run";
}

/// The indices of the parameters whose value is not the same at all points.
std::vector<std::size_t> varying_parameters(const SweepResult& result) {
  const auto is_whole = [&](const SweepPoint& point) { return point.values.size() == result.names.size(); };
  if (result.names.empty() || !std::ranges::all_of(result.points, is_whole)) {
    throw InputError("each point of a sweep needs a value for each of its parameters");
  }
  std::vector<std::size_t> varying;
  for (std::size_t index = 0; index < result.names.size(); ++index) {
    const auto differs = [&](const SweepPoint& point) {
      return point.values[index] != result.points[0].values[index];
    };
    if (std::ranges::any_of(result.points, differs)) varying.push_back(index);
  }
  return varying;
}

bool differ_only_at(std::size_t parameter, Values left, const Values& right) {
  left[parameter] = right[parameter];
  return left == right;
}

std::string in_columns(const std::vector<std::vector<std::string>>& lines) {
  std::vector<std::size_t> widths(lines[0].size(), 0);
  for (const auto& line : lines) {
    for (std::size_t column = 0; column < line.size(); ++column) {
      widths[column] = std::max(widths[column], count_characters(line[column]));
    }
  }
  std::string text;
  for (const auto& line : lines) {
    for (std::size_t column = 0; column + 1 < line.size(); ++column) {
      text += line[column] + std::string(widths[column] + 2 - count_characters(line[column]), ' ');
    }
    text += line.back() + "\n";
  }
  return text;
}

void require_one_or_two(std::size_t dimensions) {
  if (dimensions != 1 && dimensions != 2)
    throw InputError("a plot needs one or two parameters with several values");
}

/// Within single quotes, gnuplot gives no character a meaning but the quote.
std::string gnuplot_string(std::string_view text) {
  std::string quoted = "'";
  for (const char c : printable(text)) quoted.append(c == '\'' ? 2 : 1, c);
  return quoted + "'";
}

std::string plot_script(const SweepResult& result) {
  struct Style {
    Outcome outcome;
    std::string_view colour;
    int point_type;
  };
  constexpr std::array<Style, 3> styles = {
      {{Outcome::player0, "#0072B2", 7}, {Outcome::player1, "#D55E00", 5}, {Outcome::unknown, "#999999", 2}}};
  const std::vector<std::size_t> varying = varying_parameters(result);
  require_one_or_two(varying.size());
  const bool is_map = varying.size() == 2;
  std::vector<std::string> curves;
  std::string data;
  for (const Style& style : styles) {
    std::string points;
    for (const SweepPoint& point : result.points) {
      if (point.outcome != style.outcome) continue;
      const auto coordinate = [&](std::size_t parameter) {
        return api::coordinate_of(point.values[parameter]).get_d();
      };
      points +=
          fmt::format("{} {}\n", coordinate(varying.back()), is_map ? coordinate(varying[0]) : point.seconds);
    }
    if (points.empty()) continue;
    curves.push_back(fmt::format("'-' with points lc rgb '{}' pt {} title '{}'", style.colour,
                                 style.point_type, name_of(style.outcome)));
    data += points + "e\n";
  }
  if (curves.empty()) throw InputError("no plot, as no point has been solved");
  return fmt::format(
      "set terminal svg size 720,480 font 'sans-serif,13' background 'white' noenhanced\n"
      "set xlabel {}\nset ylabel {}\nset offsets graph 0.05, graph 0.05, graph 0.05, graph 0.05\n"
      "set grid\nset key outside right center\nplot {}\n{}",
      gnuplot_string(result.names[varying.back()]),
      gnuplot_string(is_map ? result.names[varying[0]] : "seconds"), join(curves), data);
}

/// Each line covers neighbouring values of the last parameter that varies. The other parameters are shown
/// only where they change.
std::string table_of(const SweepResult& result) {
  const std::vector<std::size_t> varying = varying_parameters(result);
  const std::size_t along = varying.empty() ? 0 : varying.back();
  const std::vector<SweepPoint>& points = result.points;
  const auto continues = [&](std::size_t index) {
    return index > 0 && index < points.size() &&
           differ_only_at(along, points[index - 1].values, points[index].values);
  };
  std::vector<std::vector<std::string>> lines = {result.names};
  lines[0].emplace_back("winner");
  for (std::size_t first = 0; first < points.size();) {
    std::size_t last = first;
    while (continues(last + 1) && points[last + 1].outcome == points[first].outcome) ++last;
    std::vector<std::string> line = continues(first) ? Values(result.names.size()) : points[first].values;
    line[along] = points[first].values[along];
    if (last > first) line[along] += (last == first + 1 ? ", " : ", ..., ") + points[last].values[along];
    line.push_back(name_of(points[first].outcome));
    lines.push_back(std::move(line));
    first = last + 1;
  }
  return in_columns(lines);
}

}  // namespace
}  // namespace sweeping

std::string to_table(const SweepResult& result) { return sweeping::table_of(result); }

std::string to_svg(const SweepResult& result, const Limits& limits) {
  return run_gnuplot(sweeping::plot_script(result), limits);
}

void require_plottable(const std::vector<Axis>& axes) {
  sweeping::require_one_or_two(sweeping::Grid(axes).dimensions());
}

}  // namespace haven
