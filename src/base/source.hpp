#pragma once

#include <string>
#include <string_view>

#include "base/budget.hpp"
#include "base/text_stream.hpp"

namespace haven {

/// Throws the InputError `NAME:LINE:COLUMN: message`, followed by the line, a caret under its byte
/// `offset`, and the hint if there is one.
[[noreturn]] void fail_in_line(std::string_view name, std::size_t line_number, std::string_view line,
                               std::size_t offset, std::string_view message, std::string_view hint = {});

/// A whole input as text, for readers that report faults by byte offset.
class Source {
 public:
  /// Throws InputError if the text is longer than `max_megabytes`.
  Source(TextStream& stream, std::size_t max_megabytes, Budget& budget);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] std::string_view text() const { return text_; }

  [[noreturn]] void fail(std::size_t offset, std::string_view message, std::string_view hint = {}) const;

  /// Where a fault "at the end of the file" is shown: just after the last visible character.
  [[nodiscard]] std::size_t end() const;

 private:
  std::string name_;
  std::string text_;
};

}  // namespace haven
