#pragma once

#include <string>
#include <string_view>

#include "base/budget.hpp"
#include "base/text_stream.hpp"

namespace haven {

struct Position {
  std::string_view file;
  std::size_t line_number = 0;
  /// Empty if it is no longer known.
  std::string_view line = {};
  /// In bytes, within `line`.
  std::size_t offset = 0;
  /// How many characters of a very long line come before `line`.
  std::size_t earlier_columns = 0;
};

/// Throws the InputError `FILE:LINE:COLUMN: message`, followed by the line, a caret, and any hint.
[[noreturn]] void fail_at(const Position& position, std::string_view message, std::string_view hint = {});

/// A position that outlives its source, for a fault that shows only after reading.
struct Place {
  std::string file;
  std::size_t line_number = 0;
  std::string line;
  std::size_t offset = 0;

  [[noreturn]] void fail(std::string_view message, std::string_view hint = {}) const {
    fail_at({file, line_number, line, offset}, message, hint);
  }
};

/// A whole input as text, for readers that report faults by byte offset.
class Source {
 public:
  /// Throws InputError if the text is longer than `max_megabytes`.
  Source(TextStream& stream, std::size_t max_megabytes, Budget& budget);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] std::string_view text() const { return text_; }
  [[nodiscard]] std::string take_text() && { return std::move(text_); }

  [[nodiscard]] Place place(std::size_t offset) const;
  [[noreturn]] void fail(std::size_t offset, std::string_view message, std::string_view hint = {}) const {
    place(offset).fail(message, hint);
  }

  /// Where a fault "at the end of the file" is shown: just after the last visible character.
  [[nodiscard]] std::size_t end() const;

 private:
  std::string name_;
  std::string text_;
};

}  // namespace haven
