#include "base/scanner.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/hints.hpp"
#include "base/source.hpp"
#include "base/unicode.hpp"

namespace haven {
namespace {

/// The window keeps this many bytes behind the cursor, and has as many ahead of it.
constexpr std::size_t margin = 256;
constexpr std::size_t max_text_length = std::size_t{1} << 20U;

}  // namespace

void Scanner::refill() {
  auto offset = static_cast<std::size_t>(at_ - window_.data());
  const std::string_view dropped(window_.data(), offset - std::min(offset, margin));
  const std::size_t line_start = dropped.rfind('\n') + 1;  // npos + 1 is 0
  dropped_columns_ = (line_start == 0 ? dropped_columns_ : 0) + count_characters(dropped.substr(line_start));
  offset -= dropped.size();
  window_.erase(0, dropped.size());
  bool has_ended = false;
  while (!has_ended && window_.size() <= offset + margin) {
    const std::string_view piece = stream_.read();
    budget_.poll(piece.size());
    window_ += piece;
    has_ended = piece.empty();
  }
  at_ = window_.data() + offset;
  refill_at_ = has_ended ? end() + 1 : end() - margin;
}

bool Scanner::skip_word(std::string_view word) {
  peek();
  if (!std::string_view(at_, end()).starts_with(word)) return false;
  at_ += word.size();
  return true;
}

void Scanner::skip_digits() {
  for (peek(); is_digit(*at_);) {
    if (++at_ >= refill_at_) refill();
  }
}

std::string Scanner::text_until(char close) {
  const std::size_t first_line = line_;
  std::string text;
  while (true) {
    if (at_ >= refill_at_) refill();
    if (at_ == end() || text.size() > max_text_length) {
      fail(fmt::format("the quote that opens on line {} is not closed{}", first_line,
                       at_ == end() ? "" : " within 1 MB"));
    }
    const char next = *at_++;
    if (next == close) return text;
    line_ += next == '\n' ? 1 : 0;
    text += next;
  }
}

void Scanner::fail(std::string_view message, std::string_view hint) const {
  std::string_view before(window_.data(), at_);
  std::size_t line = line_;
  while (at_ == end() && !before.empty() && is_space(before.back())) {  // Show the last line with any text.
    line -= before.back() == '\n' ? 1 : 0;
    before.remove_suffix(1);
  }
  const std::size_t start = before.rfind('\n') + 1;
  const std::string_view rest = std::string_view(window_).substr(start);
  fail_at({name(), line, rest.substr(0, rest.find('\n')), before.size() - start,
           start == 0 ? dropped_columns_ : 0},
          message, hint);
}

void Scanner::unexpected(std::string_view wanted) {
  if (at_end()) fail(fmt::format("expected {}, but the file ends", wanted));
  const char* token_end = std::max(at_ + 1, std::find_if_not(at_, end(), is_name_character));
  std::string_view hint;
  if (*at_ != ';' && !comment_opener({at_, end()}).empty()) hint = "a PGSolver file has no comments";
  if (has_curly_quotes({at_, token_end})) hint = "a name goes in straight quotes (\"), not in curly ones";
  fail(fmt::format("expected {}, found {}", wanted, quote({at_, token_end})), hint);
}

void Scanner::fail_too_large(std::string_view what, std::uint64_t most) const {
  fail(fmt::format("expected {}, and this number is above {}", what, most));
}

}  // namespace haven
