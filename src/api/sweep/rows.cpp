#include "api/sweep/rows.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/stat.h>

#include <cstring>
#include <span>

#include "base/csv.hpp"
#include "haven/files.hpp"
#include "base/source.hpp"
#include "base/text.hpp"

namespace haven::cli {
namespace {

enum Column : std::uint8_t { winner, engine, checked, seconds, timeout, reason, game, columns };
constexpr std::size_t max_megabytes = 1024;

[[noreturn]] void fail(const std::string& path, std::string_view action) {
  throw InputError(fmt::format("{}: cannot {}: {}", printable(path), action, std::strerror(errno)));
}

}  // namespace

// FNV-1a. The letter in front keeps a spreadsheet from taking it for a number.
std::string fingerprint(std::string_view text) {
  std::uint64_t hash = 0xCBF29CE484222325ULL;
  for (const char c : trimmed(text)) hash = (hash ^ static_cast<unsigned char>(c)) * 0x100000001B3ULL;
  return fmt::format("g{:016x}", hash);
}

RowFile::RowFile(std::string path, const Grid& grid, std::string_view game)
    : path_(std::move(path)), grid_(grid), fingerprint_(fingerprint(game)) {}

// Tidying replaces the file, so the one that was locked may no longer be the one at the path.
Descriptor RowFile::lock() const {
  while (true) {
    Descriptor file(open(path_.c_str(), O_RDWR | O_APPEND | O_CREAT | O_CLOEXEC, 0666));
    struct stat locked{};
    struct stat current{};
    if (!file.is_open() || fstat(file.get(), &locked) != 0) fail(path_, "write");
    if (!S_ISREG(locked.st_mode)) {
      throw InputError(printable(path_) + ": a sweep needs a regular file, to resume from");
    }
    if (flock(file.get(), LOCK_EX) != 0) fail(path_, "lock");
    if (stat(path_.c_str(), &current) == 0 && current.st_ino == locked.st_ino) return file;
  }
}

std::vector<std::string> RowFile::header() const {
  std::vector<std::string> fields = grid_.names();
  fields.insert(fields.end(), {"winner", "engine", "checked", "seconds", "timeout", "reason", "game"});
  return fields;
}

std::string RowFile::line(const Point& point, const Row& row) const {
  std::vector<std::string> fields = point;
  fields.insert(fields.end(),
                {row.winner, row.engine, row.checked ? "true" : "false", fmt::format("{:.3f}", row.seconds),
                 row.timeout ? fmt::format("{}", *row.timeout) : "", row.reason, fingerprint_});
  return csv_line(fields);
}

Rows RowFile::read() const {
  const Descriptor held = lock();
  return read_locked();
}

Rows RowFile::read_locked() const {
  Budget budget;
  TextStream stream(open_file(path_ == "-" ? "./-" : path_), printable(path_));
  const Source source(stream, max_megabytes, budget);
  const std::vector<CsvRecord> records = read_csv(source.text());
  if (records.empty()) return {};
  if (records[0].fields != header()) {
    source.fail(records[0].offset, fmt::format("this is not a sweep over {}", printable(join(grid_.names()))),
                "give the same -p names in the same order, or another --out");
  }
  Rows rows;
  const std::size_t count = grid_.names().size();
  for (const CsvRecord& record : std::span(records).subspan(1)) {
    const bool is_whole =
        record.fields.size() == count + columns && record.fields.back().size() == fingerprint_.size();
    if (!is_whole && !record.has_line_end) break;  // Its writer was cut off.
    if (!is_whole) source.fail(record.offset, "this row does not have the header's columns");
    const auto field = [&](Column column) { return record.fields[count + column]; };
    if (field(game) != fingerprint_) {
      source.fail(record.offset, "the game has changed since this row was solved",
                  "choose another --out, or delete this file");
    }
    Point point;
    for (const std::string& text : std::span(record.fields).first(count)) {
      const auto value = canonical_value(text);
      if (!value) source.fail(record.offset, fmt::format("{} is no value of a parameter", quote(text)));
      point.push_back(*value);
    }
    if (const std::string who = field(winner);
        who != "0" && who != "1" && who != "unknown" && who != "invalid") {
      source.fail(record.offset, fmt::format("{} is no winner", quote(who)));
    }
    const auto number = [&](Column column) { return std::strtod(field(column).c_str(), nullptr); };
    Row& row = rows[point];
    const bool is_checked = canonical_value(field(checked)) == "true";
    if ((row.winner == "0" || row.winner == "1") && (row.checked || !is_checked)) continue;
    row = {field(winner),
           field(engine),
           is_checked,
           number(seconds),
           field(timeout).empty() ? std::nullopt : std::optional(number(timeout)),
           field(reason)};
  }
  return rows;
}

void RowFile::add(const Point& point, const Row& row) const {
  while (true) {
    {
      const Descriptor file = lock();
      const off_t size = lseek(file.get(), 0, SEEK_END);
      char last = 0;
      if (size == 0 || (pread(file.get(), &last, 1, size - 1) == 1 && last == '\n')) {
        if (write_all(file.get(), (size == 0 ? csv_line(header()) : "") + line(point, row))) return;
        const int error = errno;
        std::ignore = ftruncate(file.get(), size);
        errno = error;
        fail(path_, "write");
      }
    }
    tidy();  // Another writer was cut off within a row.
  }
}

void RowFile::tidy() const {
  const Descriptor held = lock();
  Rows rows = read_locked();
  std::string text = csv_line(header());
  for (std::size_t index = 0; index < grid_.size() && !rows.empty(); ++index) {
    if (const auto entry = rows.extract(grid_.point(index))) text += line(entry.key(), entry.mapped());
  }
  for (const auto& [point, row] : rows) text += line(point, row);
  write_file(path_, text);
}

}  // namespace haven::cli
