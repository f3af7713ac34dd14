#include "api/sweep/summary.hpp"

#include <fmt/core.h>

#include "base/text.hpp"
#include "terms/numbers.hpp"

namespace haven::cli {
namespace {

std::string outcome(const Rows& rows, const Point& point) {
  const auto row = rows.find(point);
  if (row == rows.end()) return "not run";
  return is_digit(row->second.winner[0]) ? "player " + row->second.winner : row->second.winner;
}

std::string aligned(const std::vector<std::vector<std::string>>& lines) {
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

double coordinate(const std::string& value) {
  return terms::parse_number(value).value_or(value == "true" ? 1 : 0).get_d();
}

}  // namespace

std::string to_table(const Grid& grid, const Rows& rows) {
  const std::size_t along = grid.swept().empty() ? 0 : grid.swept().back();
  const std::size_t length = grid.values(along).size();
  std::vector<std::vector<std::string>> lines = {grid.names()};
  lines[0].emplace_back("winner");
  for (std::size_t first = 0; first < grid.size();) {
    const std::string common = outcome(rows, grid.point(first));
    std::size_t last = first;
    while ((last + 1) % length != 0 && outcome(rows, grid.point(last + 1)) == common) ++last;
    std::vector<std::string> line = first % length == 0 ? grid.point(first) : Point(grid.names().size());
    line[along] = grid.point(first)[along];
    if (last > first) line[along] += (last == first + 1 ? ", " : ", ..., ") + grid.point(last)[along];
    line.push_back(common);
    lines.push_back(std::move(line));
    first = last + 1;
  }
  return aligned(lines);
}

std::string to_gnuplot(const Grid& grid, const Rows& rows) {
  constexpr std::array<std::array<std::string_view, 3>, 3> styles = {
      {{"player 0", "#0072B2", "7"}, {"player 1", "#D55E00", "5"}, {"unknown", "#999999", "2"}}};
  const std::vector<std::size_t> swept = grid.swept();
  const bool is_map = swept.size() == 2;
  std::vector<std::string> curves;
  std::string data;
  for (const auto& [name, colour, mark] : styles) {
    std::string points;
    for (std::size_t index = 0; index < grid.size(); ++index) {
      const Point point = grid.point(index);
      if (outcome(rows, point) != name) continue;
      points += fmt::format("{} {}\n", coordinate(point[swept.back()]),
                            is_map ? coordinate(point[swept[0]]) : rows.at(point).seconds);
    }
    if (points.empty()) continue;
    curves.push_back(fmt::format("'-' with points lc rgb '{}' pt {} title '{}'", colour, mark, name));
    data += points + "e\n";
  }
  // The names have been found in the game, so they have no quotes.
  return fmt::format(
      "set terminal svg size 720,480 font 'sans-serif,13' background 'white' noenhanced\n"
      "set xlabel '{}'\nset ylabel '{}'\nset offsets graph 0.05, graph 0.05, graph 0.05, graph 0.05\n"
      "set grid\nset key outside right center\nplot {}\n{}",
      grid.names()[swept.back()], is_map ? grid.names()[swept[0]] : "seconds", join(curves), data);
}

}  // namespace haven::cli
