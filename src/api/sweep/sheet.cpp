#include "api/sweep/sheet.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <cctype>
#include <charconv>
#include <set>
#include <span>

#include "api/axis.hpp"
#include "base/text.hpp"

namespace haven::sweeping {
namespace {

constexpr std::array<std::string_view, SheetLayout::count> column_names = {
    "winner", "engine", "checked", "seconds", "timeout", "reason", "game"};

/// The cells of the column `winner`.
constexpr std::array<std::pair<Outcome, std::string_view>, 4> winner_cells = {
    {{Outcome::player0, "0"},
     {Outcome::player1, "1"},
     {Outcome::unknown, "unknown"},
     {Outcome::invalid, "invalid"}}};

/// A spreadsheet saves truth values in its user's language.
constexpr auto words_for_true =
    std::to_array<std::string_view>({"WAHR", "VRAI", "VERDADERO", "VERDADEIRO", "VERO", "WAAR", "SANT",
                                     "SANN", "SAND", "TOSI", "PRAWDA", "PRAVDA", "ИСТИНА"});
constexpr auto words_for_false =
    std::to_array<std::string_view>({"FALSCH", "FAUX", "FALSO", "ONWAAR", "FALSKT", "USANN", "FALSK",
                                     "EPÄTOSI", "FAŁSZ", "NEPRAVDA", "ЛОЖЬ"});

std::string_view cell_of(const CsvRecord& record, std::size_t column) {
  return column < record.fields.size() ? trimmed(record.fields[column]) : std::string_view();
}

bool equal_but_for_case(std::string_view left, std::string_view right) {
  return std::ranges::equal(
      left, right, [](unsigned char a, unsigned char b) { return std::tolower(a) == std::tolower(b); });
}

/// A title, or Excel's line `sep=;`, may come before the header.
bool is_header(const CsvRecord& record) {
  const auto is_winner = [](const std::string& name) { return equal_but_for_case(trimmed(name), "winner"); };
  return record.fields.size() > 1 && std::ranges::any_of(record.fields, is_winner);
}

/// The separator with which the text has a header.
char separator_of(std::string_view text) {
  constexpr std::size_t searched_bytes = std::size_t{1} << 16U;
  char best = ',';
  std::size_t earliest = std::string_view::npos;
  for (const char separator : {',', ';', '\t', '|'}) {
    for (const CsvRecord& record : read_csv(text.substr(0, searched_bytes), separator)) {
      if (record.offset >= earliest || !is_header(record)) continue;
      best = separator;
      earliest = record.offset;
    }
  }
  return best;
}

/// Whether the game has a line `param NAME: ...`.
bool declares_parameter(std::string_view game, std::string_view name) {
  constexpr std::string_view keyword = "param";
  const auto is_plain = [](char c) { return is_name_character(c) && static_cast<unsigned char>(c) < 0x80; };
  for (auto at = game.find(keyword); at != std::string_view::npos; at = game.find(keyword, at + 1)) {
    const std::size_t end = game.find_first_of(":\n", at);
    if (end == std::string_view::npos || game[end] != ':') continue;
    // Nothing but spaces, which need not be ASCII, may stand around the name.
    std::string between(game.substr(at + keyword.size(), end - at - keyword.size()));
    const std::size_t found = between.find(name);
    if (found != std::string::npos && std::ranges::none_of(between.erase(found, name.size()), is_plain))
      return true;
  }
  return false;
}

bool looks_like_fingerprint(std::string_view cell) {
  return cell.starts_with('g') && cell.size() == fingerprint("").size();
}

/// As in 1,000 or -12.500.
bool may_group_thousands(std::string_view number, char mark) {
  if (number.starts_with('-')) number.remove_prefix(1);
  const std::size_t at = number.find(mark);
  return at >= 1 && at <= 3 && number.size() == at + 4 && number[0] != '0' &&
         std::ranges::all_of(number.substr(at + 1), is_digit);
}

/// GMP would round towards zero, and a time limit of 0.1 must read back as the 0.1 that was written.
double nearest_double(const std::string& value) {
  double number = api::coordinate_of(value).get_d();
  if (value.find('/') == std::string::npos)
    std::from_chars(value.data(), value.data() + value.size(), number);
  return number;
}

/// Of two rows for one point the later counts, unless the earlier has a winner that is at least as sure.
bool supersedes(const SweepPoint& later, const SweepPoint& earlier) {
  return !has_winner(earlier) || (later.checked && !earlier.checked);
}

}  // namespace

// FNV-1a. The letter in front keeps a spreadsheet from taking it for a number.
std::string fingerprint(std::string_view text) {
  std::uint64_t hash = 0xCBF29CE484222325ULL;
  for (const char c : trimmed(text)) hash = (hash ^ static_cast<unsigned char>(c)) * 0x100000001B3ULL;
  return fmt::format("g{:016x}", hash);
}

std::string SheetLayout::line(const SweepPoint& point, std::vector<std::string> cells) const {
  assert(point.outcome != Outcome::not_run && point.values.size() == parameters.size());
  const auto number = [&](std::string text) {
    std::ranges::replace(text, '.', decimal_mark);
    return text;
  };
  cells.resize(std::max(cells.size(), header.size()));
  for (std::size_t index = 0; index < parameters.size(); ++index)
    cells[parameters[index]] = number(point.values[index]);
  for (const auto& [outcome, cell] : winner_cells) {
    if (outcome == point.outcome) cells[columns[winner]] = cell;
  }
  cells[columns[engine]] = csv_text(point.engine);
  cells[columns[checked]] = point.checked ? "true" : "false";
  cells[columns[seconds]] = number(fmt::format("{:.3f}", point.seconds));
  cells[columns[timeout]] = point.timeout ? number(fmt::format("{}", *point.timeout)) : "";
  cells[columns[reason]] = csv_text(point.reason);
  cells[columns[game]] = fingerprint;
  return csv_record(cells, separator);
}

Sheet::Sheet(const Source& source, const Grid& grid, std::string_view game) {
  const std::string_view text = source.text();
  layout_.fingerprint = fingerprint(game);
  layout_.separator = separator_of(text);
  std::vector<CsvRecord> records = read_csv(text, layout_.separator);
  if (const auto header = std::ranges::find_if(records, is_header); header != records.end()) {
    layout_.preamble = text.substr(0, header->offset);
    records.erase(records.begin(), header);
  }
  if (records.empty()) {
    records.push_back({grid.names()});
    records[0].fields.insert(records[0].fields.end(), column_names.begin(), column_names.end());
  }
  find_columns(source, records[0], grid, game);
  if (const CsvRecord& last = records.back();
      !last.has_line_end && text.ends_with('\n') && records.size() > 1) {
    source.fail(last.offset, "a quotation mark in this row is not closed");
  }
  if (records.size() > 1 && is_cut_off(records.back())) records.pop_back();
  find_decimal_mark(records);
  for (const CsvRecord& record : std::span(records).subspan(1)) read_row(source, record);
}

// A parameter may have the name of one of the sweep's own columns. Then the first such column is the
// parameter's.
void Sheet::find_columns(const Source& source, const CsvRecord& header, const Grid& grid,
                         std::string_view game) {
  layout_.header = header.fields;
  std::set<std::size_t> unclaimed;
  for (std::size_t column = 0; column < header.fields.size(); ++column) unclaimed.insert(column);
  const auto claim = [&](std::string_view name) -> std::optional<std::size_t> {
    const auto found = std::ranges::find_if(unclaimed, [&](std::size_t column) {
      const std::string_view title = cell_of(header, column);
      return title == name || (equal_but_for_case(title, name) && !declares_parameter(game, title));
    });
    return found == unclaimed.end() ? std::nullopt : std::optional(unclaimed.extract(found).value());
  };
  const auto refuse = [&](const std::string& why, std::string_view hint) {
    source.fail(header.offset,
                fmt::format("this is not a sweep over {}: {}", printable(join(grid.names())), why), hint);
  };
  constexpr std::string_view same_names = "give the same -p names as before, or another --out";
  for (const std::string& name : grid.names()) {
    const auto column = claim(name);
    if (!column) refuse("it has no column " + quote(name), same_names);
    layout_.parameters.push_back(column.value_or(0));
  }
  for (std::size_t index = 0; index < column_names.size(); ++index) {
    const auto column = claim(column_names.at(index));
    if (!column && (index == SheetLayout::winner || index == SheetLayout::game)) {
      refuse("it has no column " + quote(column_names.at(index)),
             "a sweep cannot resume without it; choose another --out");
    }
    layout_.columns.at(index) = column.value_or(layout_.header.size());
    if (!column) layout_.header.emplace_back(column_names.at(index));
  }
  // Rows that were solved with a further parameter set say nothing about this sweep's points.
  for (const std::size_t column : unclaimed) {
    const std::string_view name = cell_of(header, column);
    if (!name.empty() && declares_parameter(game, name)) refuse("it also sets " + quote(name), same_names);
  }
}

// The times show the mark best, as nearly all of them have one.
void Sheet::find_decimal_mark(const std::vector<CsvRecord>& records) {
  std::vector<std::size_t> columns = {layout_.columns[SheetLayout::seconds]};
  if (layout_.separator != ',')
    columns.insert(columns.end(), layout_.parameters.begin(), layout_.parameters.end());
  for (const std::size_t column : columns) {
    for (const CsvRecord& record : std::span(records).subspan(1)) {
      const std::string_view cell = cell_of(record, column);
      const std::size_t mark = cell.find_first_of(".,");
      if (mark == std::string_view::npos || cell_of(record, layout_.columns[SheetLayout::game]).empty())
        continue;
      if (column != columns[0] && may_group_thousands(cell, cell[mark])) continue;
      layout_.decimal_mark = cell[mark];
      return;
    }
  }
}

// A writer that was killed can leave the start of a row. That shows in the fingerprint, unless the user has
// moved a parameter to the end: there 25 could have become 2.
bool Sheet::is_cut_off(const CsvRecord& record) const {
  if (record.has_line_end) return false;
  const std::size_t last = record.fields.size() - 1;
  if (cell_of(record, layout_.parameters[0]).empty() && last >= layout_.parameters[0])
    return false;  // A note.
  return !looks_like_fingerprint(cell_of(record, layout_.columns[SheetLayout::game])) ||
         last <= std::ranges::max(layout_.parameters) || last < layout_.columns[SheetLayout::winner];
}

std::optional<std::string> Sheet::value_in(std::string_view cell) const {
  if (std::ranges::count(words_for_true, cell) > 0) return "true";
  if (std::ranges::count(words_for_false, cell) > 0) return "false";
  if (may_group_thousands(cell, layout_.decimal_mark == '.' ? ',' : '.')) return std::nullopt;
  std::string text(cell.substr(cell.starts_with('\'') ? 1 : 0));  // The apostrophe marks a cell as text.
  std::ranges::replace(text, ',', '.');
  return api::canonical_value(text);
}

void Sheet::read_row(const Source& source, const CsvRecord& record) {
  const auto cell = [&](SheetLayout::Column column) { return cell_of(record, layout_.columns.at(column)); };
  const auto number = [&](SheetLayout::Column column) {
    const auto value = value_in(cell(column));
    return value ? std::optional(nearest_double(*value)) : std::nullopt;
  };
  const bool has_values = std::ranges::all_of(
      layout_.parameters, [&](std::size_t column) { return value_in(cell_of(record, column)).has_value(); });
  if (!has_values && cell(SheetLayout::game).empty()) {
    added_lines_ += csv_record(record.fields, layout_.separator);
    return;
  }
  if (!looks_like_fingerprint(cell(SheetLayout::game))) {
    source.fail(record.offset, "this row does not have the header's columns",
                "its column 'game' has no fingerprint");
  }
  if (cell(SheetLayout::game) != layout_.fingerprint) {
    source.fail(record.offset, "the game has changed since this row was solved",
                "choose another --out, or delete this file");
  }

  SweepPoint point;
  std::vector<std::string> added = record.fields;
  added.resize(std::max(added.size(), layout_.header.size()));
  for (const std::size_t column : layout_.columns) added[column].clear();
  for (const std::size_t column : layout_.parameters) {
    const auto value = value_in(cell_of(record, column));
    if (!value) {
      source.fail(record.offset, fmt::format("{} is no value of a parameter", quote(cell_of(record, column))),
                  "a spreadsheet may have made a date of it, or grouped its digits");
    }
    point.values.push_back(*value);
    added[column].clear();
  }
  const std::string winner =
      value_in(cell(SheetLayout::winner)).value_or(std::string(cell(SheetLayout::winner)));
  for (const auto& [outcome, text] : winner_cells) {
    if (text == winner) point.outcome = outcome;
  }
  if (point.outcome == Outcome::not_run)
    source.fail(record.offset, fmt::format("{} is no winner", quote(winner)));
  point.engine = cell(SheetLayout::engine);
  point.checked = number(SheetLayout::checked) == 1;
  point.seconds = number(SheetLayout::seconds).value_or(0);
  point.timeout = number(SheetLayout::timeout);
  point.reason = cell(SheetLayout::reason);
  keep(source, record, std::move(point), added);
}

void Sheet::keep(const Source& source, const CsvRecord& record, SweepPoint point,
                 const std::vector<std::string>& added) {
  for (std::size_t column = 0; column < added.size(); ++column) {
    if (added[column].empty()) continue;
    std::vector<std::string>& cells = added_cells_[point.values];
    cells.resize(std::max(cells.size(), column + 1));
    cells[column] = added[column];
  }
  SweepPoint& kept = rows_[point.values];
  if (kept.checked && point.checked && kept.outcome != point.outcome) {
    source.fail(record.offset, "an earlier row has the same values and the other winner",
                "a spreadsheet may have rounded the values; delete both rows");
  }
  if (supersedes(point, kept)) kept = std::move(point);
}

std::string Sheet::text(const Grid& grid) const {
  std::string text = layout_.opening();
  const auto write = [&](const SweepPoint& point) {
    const auto added = added_cells_.find(point.values);
    text += added == added_cells_.end() ? layout_.line(point) : layout_.line(point, added->second);
  };
  Rows rest = rows_;
  for (std::size_t index = 0; index < grid.size() && !rest.empty(); ++index) {
    if (const auto entry = rest.extract(grid.point(index))) write(entry.mapped());
  }
  for (const auto& [values, point] : rest) write(point);
  return text + added_lines_;
}

}  // namespace haven::sweeping
