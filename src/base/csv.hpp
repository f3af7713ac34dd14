// Comma-separated values, by RFC 4180.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace haven {

/// With its line end. A field that a spreadsheet would take for a formula gets an apostrophe in front.
std::string csv_line(const std::vector<std::string>& fields);

struct CsvRecord {
  std::vector<std::string> fields;
  /// Where it starts in the source.
  std::size_t offset = 0;
  /// Only the last can lack it.
  bool has_line_end = false;
};

/// Leaves out blank lines.
std::vector<CsvRecord> read_csv(std::string_view text);

}  // namespace haven
