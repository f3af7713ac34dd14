#include "api/sweep/rows.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/stat.h>

#include <algorithm>
#include <cstring>

#include "base/text.hpp"
#include "haven/files.hpp"

namespace haven::sweeping {
namespace {

constexpr std::size_t max_sheet_megabytes = 1024;

[[noreturn]] void fail_to_use(const std::string& path, std::string_view action) {
  throw InputError(fmt::format("{}: cannot {}: {}", printable(path), action, std::strerror(errno)));
}

/// Files are written back in UTF-8, and Excel takes them for that only if they start with a byte-order mark.
/// So text beyond ASCII gets one, unless it was in UTF-8 without a mark before.
std::string_view byte_order_mark_for(std::string_view text, std::string_view old_bytes) {
  constexpr std::string_view mark = "\xEF\xBB\xBF";
  const auto* const special = std::ranges::find_if(text, is_continuation);
  if (special == text.end() || special == text.begin()) return "";
  const bool was_utf8 = old_bytes.find(std::string_view(special - 1, 2)) != std::string_view::npos;
  return was_utf8 && !old_bytes.starts_with(mark) ? "" : mark;
}

bool has_at(const Descriptor& file, off_t offset, std::string_view expected) {
  std::string found(expected.size(), '\0');
  return pread(file.get(), found.data(), found.size(), offset) >= 0 && found == expected;
}

}  // namespace

RowFile::RowFile(std::string path, const Sweep& sweep) : path_(std::move(path)), sweep_(sweep) { tidy(); }

// Tidying replaces the file, so the one that was locked may no longer be the one at the path.
Descriptor RowFile::lock() const {
  while (true) {
    Descriptor file(open(path_.c_str(), O_RDWR | O_APPEND | O_CREAT | O_CLOEXEC, 0666));
    struct stat locked{};
    struct stat current{};
    if (!file.is_open() || fstat(file.get(), &locked) != 0) fail_to_use(path_, "write");
    if (!S_ISREG(locked.st_mode)) {
      throw InputError(printable(path_) + ": a sweep needs a regular file, to resume from");
    }
    if (flock(file.get(), LOCK_EX) != 0) fail_to_use(path_, "lock");
    if (stat(path_.c_str(), &current) == 0 && current.st_ino == locked.st_ino) return file;
  }
}

std::string RowFile::bytes() const {
  Budget budget;
  TextStream stream(open_file(path_ == "-" ? "./-" : path_), printable(path_));
  stream.peek();
  return stream.take_bytes(max_sheet_megabytes, budget);
}

Sheet RowFile::to_sheet(std::string_view bytes) const {
  Budget budget;
  TextStream stream(open_memory(bytes), printable(path_));
  return {Source(stream, max_sheet_megabytes, budget), sweep_.grid, sweep_.game};
}

Rows RowFile::read() const {
  const Descriptor held = lock();
  return to_sheet(bytes()).rows();
}

void RowFile::add(const SweepPoint& point) {
  while (true) {
    {
      const Descriptor file = lock();
      const off_t size = lseek(file.get(), 0, SEEK_END);
      if (has_at(file, 0, opening_) && has_at(file, size - 1, "\n")) {
        if (write_all(file.get(), layout_.line(point))) return;
        const int error = errno;
        std::ignore = ftruncate(file.get(), size);
        errno = error;
        fail_to_use(path_, "write");
      }
    }
    tidy();  // Another writer was cut off within a row, or the user has saved the file in another layout.
  }
}

void RowFile::tidy() {
  const Descriptor held = lock();
  const std::string old_bytes = bytes();
  const Sheet sheet = to_sheet(old_bytes);
  const std::string text = sheet.text(sweep_.grid);
  const std::string mark(byte_order_mark_for(text, old_bytes));
  write_file(path_, mark + text);
  layout_ = sheet.layout();
  opening_ = mark + layout_.opening();
}

}  // namespace haven::sweeping
