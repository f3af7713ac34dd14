#include "reproduce/tables.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/text.hpp"

namespace haven::experiments {
namespace {

using Row = Table::Row;

Row headings_of(const Table& table) {
  Row headings;
  for (const Table::Column& column : table.columns) headings.push_back(column.heading);
  return headings;
}

/// The headings and then the rows, with all cells of a column padded to one width.
std::vector<Row> aligned_rows(const Table& table, Row headings) {
  std::vector<Row> rows = table.rows;
  rows.insert(rows.begin(), std::move(headings));
  for (std::size_t column = 0; column < table.columns.size(); ++column) {
    std::size_t width = 0;
    for (const Row& row : rows) width = std::max(width, row.at(column).size());
    for (Row& row : rows) {
      row[column].insert(column < table.text_columns ? row[column].size() : 0, width - row[column].size(),
                         ' ');
    }
  }
  return rows;
}

/// Neighbouring columns with the same group, which may be none.
struct ColumnGroup {
  std::string heading;
  std::size_t first;
  std::size_t count;
};

std::vector<ColumnGroup> groups_of(const Table& table) {
  std::vector<ColumnGroup> groups;
  for (std::size_t column = 0; column < table.columns.size(); ++column) {
    const std::string& heading = table.columns[column].group;
    if (groups.empty() || groups.back().heading != heading) groups.push_back({heading, column, 0});
    ++groups.back().count;
  }
  return groups;
}

std::string without_trailing_spaces(std::string line) {
  line.erase(line.find_last_not_of(' ') + 1);
  return line;
}

}  // namespace

std::string to_text(const Table& table) {
  const std::vector<ColumnGroup> groups = groups_of(table);
  std::vector<Row> lines;  // Each has one part for each group.
  for (const Row& row : aligned_rows(table, headings_of(table))) {
    Row& parts = lines.emplace_back();
    for (const ColumnGroup& group : groups) {
      const auto first = row.begin() + static_cast<std::ptrdiff_t>(group.first);
      parts.push_back(join({first, first + static_cast<std::ptrdiff_t>(group.count)}, table.gap));
    }
  }
  Row group_headings;
  Row rule;
  for (std::size_t index = 0; index < groups.size(); ++index) {
    const std::size_t width = lines[0][index].size();
    group_headings.push_back(fmt::format("{:^{}}", groups[index].heading, width));
    rule.emplace_back(width, '-');
  }
  std::string text = table.title + "\n\n";
  if (groups.size() > 1) text += without_trailing_spaces(join(group_headings, " | ")) + "\n";
  for (const Row& parts : lines) {
    text += without_trailing_spaces(join(parts, " | ")) + "\n";
    if (&parts == lines.data()) text += join(rule, "-+-") + "\n";
  }
  return text + "\n" + table.notes;
}

std::string to_markdown(const Table& table) {
  Row headings;
  for (const auto& [heading, group] : table.columns) {
    headings.push_back(group.empty() ? heading : fmt::format("{}: {}", group, heading));
  }
  std::vector<Row> rows = aligned_rows(table, std::move(headings));
  Row rule;
  for (const std::string& heading : rows[0]) {
    rule.push_back(std::string(heading.size() - 1, '-') + (rule.size() < table.text_columns ? '-' : ':'));
  }
  rows.insert(rows.begin() + 1, rule);
  std::string text = fmt::format("## {}\n\n", table.title);
  for (const Row& row : rows) text += fmt::format("| {} |\n", join(row, " | "));
  return text + "\n" + table.notes;
}

std::string to_latex(const Table& table) {
  const std::vector<ColumnGroup> groups = groups_of(table);
  std::string text = "\\begin{table}\n\\centering\\scriptsize\n";
  if (groups.size() > 1) text += "\\setlength{\\tabcolsep}{2pt}\n";
  text += fmt::format("\\begin{{tabular}}{{{}{}}}\n\\hline\n", std::string(table.text_columns, 'l'),
                      std::string(table.columns.size() - table.text_columns, 'r'));
  if (groups.size() > 1) {
    Row headings;
    for (const ColumnGroup& group : groups) {
      headings.push_back(fmt::format("\\multicolumn{{{}}}{{c}}{{{}}}", group.count, group.heading));
    }
    text += join(headings, " & ") + " \\\\\n";
  }
  text += join(headings_of(table), " & ") + " \\\\\n";
  for (std::size_t index = 0; index < table.rows.size(); ++index) {
    if (index == 0 || table.rows[index][0] != table.rows[index - 1][0]) text += "\\hline\n";
    Row cells = table.rows[index];
    std::ranges::replace(cells, std::string("-"), std::string("--"));
    text += join(cells, " & ") + " \\\\\n";
  }
  return text + fmt::format("\\hline\n\\end{{tabular}}\n\\caption{{{}.\n{}}}\n\\end{{table}}\n", table.title,
                            table.notes);
}

std::string to_csv(const Table& table) {
  std::string text = join(headings_of(table), ",") + "\n";
  std::ranges::replace(text, ' ', '_');
  for (Row cells : table.rows) {
    std::ranges::replace(cells, std::string("-"), std::string());
    text += join(cells, ",") + "\n";
  }
  return text;
}

}  // namespace haven::experiments
