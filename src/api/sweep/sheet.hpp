// The text of a sweep's CSV file. People open that file in a spreadsheet and save it again, with another
// separator, decimal commas, and columns moved or added. So columns are found by their names, and the file is
// written back in the layout in which it was found, with all that its user has added.
#pragma once

#include <array>

#include "api/sweep/grid.hpp"
#include "base/csv.hpp"
#include "base/source.hpp"

namespace haven::sweeping {

/// Where each value stands in a line, and how it is written.
struct SheetLayout {
  /// What a sweep records beside the parameters.
  enum Column : std::uint8_t { winner, engine, checked, seconds, timeout, reason, game, count };

  /// The lines before the header, as they were saved.
  std::string preamble;
  char separator = ',';
  char decimal_mark = '.';
  std::vector<std::string> header;
  /// Indices into `header`, for each parameter and for each Column.
  std::vector<std::size_t> parameters;
  std::array<std::size_t, count> columns = {};
  /// Of the game's text.
  std::string fingerprint;

  /// The text up to the first row.
  [[nodiscard]] std::string opening() const { return preamble + csv_record(header, separator); }
  /// The point's row. `cells` has what the user wrote in the other columns.
  [[nodiscard]] std::string line(const SweepPoint& point, std::vector<std::string> cells = {}) const;
};

class Sheet {
 public:
  /// Throws InputError unless `source` is empty, or a sweep of this game over the grid's parameters.
  Sheet(const Source& source, const Grid& grid, std::string_view game);

  [[nodiscard]] const SheetLayout& layout() const { return layout_; }
  /// Also those outside the grid.
  [[nodiscard]] const Rows& rows() const { return rows_; }
  /// With one row for each point, in the grid's order.
  [[nodiscard]] std::string text(const Grid& grid) const;

 private:
  void find_columns(const Source& source, const CsvRecord& header, const Grid& grid, std::string_view game);
  void find_decimal_mark(const std::vector<CsvRecord>& records);
  void read_row(const Source& source, const CsvRecord& record);
  void keep(const Source& source, const CsvRecord& record, SweepPoint point,
            const std::vector<std::string>& added);
  [[nodiscard]] bool is_cut_off(const CsvRecord& record) const;
  [[nodiscard]] std::optional<std::string> value_in(std::string_view cell) const;

  SheetLayout layout_;
  Rows rows_;
  /// For the rows to which the user has added something: those cells, with all others empty.
  std::map<Values, std::vector<std::string>> added_cells_;
  /// Lines of the user's that are no point's row.
  std::string added_lines_;
};

/// A short name for a text, which is the same on every machine.
std::string fingerprint(std::string_view text);

}  // namespace haven::sweeping
