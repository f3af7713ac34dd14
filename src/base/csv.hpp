// Comma-separated values by RFC 4180, and the same with another separator.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace haven {

/// Printable, and with an apostrophe in front if a spreadsheet would take it for a formula.
std::string csv_text(std::string_view field);

/// The fields exactly as they are, quoted where that is needed, and a line end.
std::string csv_record(const std::vector<std::string>& fields, char separator);

/// A record with commas, of each field's `csv_text`.
std::string csv_line(const std::vector<std::string>& fields);

struct CsvRecord {
  std::vector<std::string> fields;
  /// Where it starts in the source.
  std::size_t offset = 0;
  /// Only the last record can lack it: because the text ends without one, or within quotes.
  bool has_line_end = false;
};

/// Leaves out the records whose fields are all blank.
std::vector<CsvRecord> read_csv(std::string_view text, char separator = ',');

}  // namespace haven
