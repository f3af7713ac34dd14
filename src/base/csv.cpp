#include "base/csv.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace haven {

std::string csv_text(std::string_view field) {
  const bool is_number = field.find_first_not_of("-0123456789./") == std::string::npos;
  return (!is_number && field.find_first_of("=+-@") == 0 ? "'" : "") + printable(field);
}

std::string csv_record(const std::vector<std::string>& fields, char separator) {
  std::vector<std::string> written = fields;
  for (std::string& text : written) {
    if (text.find_first_of(std::string{separator, '"', '\n'}) == std::string::npos) continue;
    std::string quoted = "\"";
    for (const char c : text) quoted.append(c == '"' ? 2 : 1, c);
    text = quoted + '"';
  }
  return join(written, std::string(1, separator)) + "\n";
}

std::string csv_line(const std::vector<std::string>& fields) {
  std::vector<std::string> texts(fields.size());
  std::ranges::transform(fields, texts.begin(), csv_text);
  return csv_record(texts, ',');
}

std::vector<CsvRecord> read_csv(std::string_view text, char separator) {
  std::vector<CsvRecord> records = {{{""}}};
  bool is_quoted = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    CsvRecord& record = records.back();
    std::string& field = record.fields.back();
    if (is_quoted && text.substr(at).starts_with("\"\"")) {
      field += text[at++];
    } else if (text[at] == '"' &&
               (is_quoted || trimmed(field).empty())) {  // Within a field it is a character.
      is_quoted = !is_quoted;
    } else if (text[at] == separator && !is_quoted) {
      record.fields.emplace_back();
    } else if (text[at] == '\n' && !is_quoted) {
      record.has_line_end = true;
      records.push_back({{""}, at + 1});
    } else {
      field += text[at];
    }
  }
  std::erase_if(records, [](const CsvRecord& record) {
    return std::ranges::all_of(record.fields,
                               [](const std::string& field) { return trimmed(field).empty(); });
  });
  return records;
}

}  // namespace haven
