#include "base/csv.hpp"

#include "base/text.hpp"

namespace haven {

std::string csv_line(const std::vector<std::string>& fields) {
  std::vector<std::string> written;
  for (const std::string& field : fields) {
    const bool is_number = field.find_first_not_of("-0123456789./") == std::string::npos;
    std::string text = (!is_number && field.find_first_of("=+-@") == 0 ? "'" : "") + printable(field);
    if (text.find_first_of(",\"\n") != std::string::npos) {
      for (std::size_t at = text.find('"'); at != std::string::npos; at = text.find('"', at + 2)) {
        text.insert(at, 1, '"');
      }
      text.insert(0, 1, '"').push_back('"');
    }
    written.push_back(std::move(text));
  }
  return join(written, ",") + "\n";
}

std::vector<CsvRecord> read_csv(std::string_view text) {
  std::vector<CsvRecord> records = {{{""}}};
  bool is_quoted = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    CsvRecord& record = records.back();
    if (text[at] == '"' && !(is_quoted && text.substr(at + 1).starts_with('"'))) {
      is_quoted = !is_quoted;
    } else if (text[at] == ',' && !is_quoted) {
      record.fields.emplace_back();
    } else if (text[at] == '\n' && !is_quoted) {
      record.has_line_end = true;
      records.push_back({{""}, at + 1});
    } else {
      record.fields.back() += text[at];
      if (text[at] == '"') ++at;
    }
  }
  std::erase_if(records, [](const CsvRecord& record) {
    return record.fields.size() == 1 && trimmed(record.fields[0]).empty();
  });
  return records;
}

}  // namespace haven
