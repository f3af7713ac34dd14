// A table with its notes, for a terminal, in Markdown and in LaTeX. All its text is haven's own and has no
// character that is special in those, so nothing is escaped.
#pragma once

#include <string>
#include <vector>

namespace haven::experiments {

struct Table {
  struct Column {
    std::string heading;
    /// A heading above several neighbouring columns.
    std::string group = {};
  };
  /// A cell without a figure is "-".
  using Row = std::vector<std::string>;

  std::string title;
  std::vector<Column> columns;
  /// So many columns are flush left. The others hold numbers.
  std::size_t text_columns = 1;
  std::vector<Row> rows = {};
  /// Whole lines.
  std::string notes = {};
  /// Between the columns of a group, on a terminal.
  std::string gap = "  ";
};

std::string to_text(const Table& table);
std::string to_markdown(const Table& table);
std::string to_latex(const Table& table);
/// Without title, groups and notes.
std::string to_csv(const Table& table);

}  // namespace haven::experiments
