#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "base/budget.hpp"
#include "base/text.hpp"
#include "base/text_stream.hpp"

namespace haven {

/// A cursor for PGSolver's formats, which are mostly numbers and may be gigabytes long. It holds a window of
/// the text only, yet reports faults like a Source.
class Scanner {
 public:
  /// Keeps references to both arguments.
  Scanner(TextStream& stream, Budget& budget) : stream_(stream), budget_(budget) { refill(); }

  /// The next character that is not white space; 0 at the end.
  char peek() {
    while (true) {
      if (at_ >= refill_at_) refill();
      if (!is_space(*at_)) return *at_;
      line_ += *at_++ == '\n' ? 1 : 0;
    }
  }

  bool at_end() { return peek() == '\0' && at_ == end(); }

  bool skip(char symbol) {
    if (peek() != symbol) return false;
    ++at_;
    return true;
  }

  bool skip_word(std::string_view word);
  void skip_digits();

  void expect(char symbol, std::string_view wanted) {
    if (!skip(symbol)) unexpected(wanted);
  }

  /// A natural number up to `most`. `what` names it in messages.
  std::uint64_t number(std::string_view what, std::uint64_t most) {
    if (!is_digit(peek())) unexpected(what);
    const char* end = at_;
    std::uint64_t value = 0;
    for (; is_digit(*end); ++end) value = (10 * value) + static_cast<std::uint64_t>(*end - '0');
    if (end - at_ > max_digits || value > most) fail_too_large(what, most);
    at_ = end;
    return value;
  }

  /// The text up to `close`, which is skipped.
  std::string text_until(char close);

  [[nodiscard]] std::size_t line() const { return line_; }
  [[nodiscard]] const std::string& name() const { return stream_.name(); }

  [[noreturn]] void fail(std::string_view message, std::string_view hint = {}) const;
  [[noreturn]] void unexpected(std::string_view wanted);

 private:
  static constexpr std::ptrdiff_t max_digits = 19;

  [[nodiscard]] const char* end() const { return window_.data() + window_.size(); }
  void refill();
  [[noreturn]] void fail_too_large(std::string_view what, std::uint64_t most) const;

  TextStream& stream_;
  Budget& budget_;
  /// Reaches some way behind the cursor, for messages, and at least one token ahead.
  std::string window_;
  const char* at_ = window_.data();
  const char* refill_at_ = nullptr;
  std::size_t line_ = 1;
  /// Characters of the window's first line that have left the window.
  std::size_t dropped_columns_ = 0;
};

}  // namespace haven
