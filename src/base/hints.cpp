#include "base/hints.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/text.hpp"
#include "base/unicode.hpp"

namespace haven {
namespace {

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return line;
}

/// The line up to its comment or its first quoted name, in which anything may stand.
std::string_view code_of(std::string_view line, const CommentStyle& style) {
  for (const std::string_view opener : style.openers) {
    if (!opener.empty()) line = line.substr(0, line.find(opener));
  }
  return line.substr(0, line.find('"'));
}

/// Whether the fault, at `column`, is in a comment of another style. Most openers are also operators, and so
/// count only at the start of the line.
bool is_in_foreign_comment(std::string_view line, std::size_t column, const CommentStyle& style) {
  const std::string_view opener = comment_opener(trimmed(line));
  if (!opener.empty()) return !style.has(opener);
  const std::string_view code = code_of(line, style);
  return std::ranges::any_of(std::to_array<std::string_view>({"#", "//", "/*"}), [&](std::string_view inner) {
    const std::size_t start = code.find(inner);
    return start != std::string_view::npos && count_characters(code.substr(0, start)) < column;
  });
}

}  // namespace

std::string_view comment_opener(std::string_view text) {
  for (const std::string_view opener : {"#", "//", "/*", ";", "%", "--"}) {
    if (text.starts_with(opener)) return opener;
  }
  return {};
}

InputError with_hint_for_slips(const InputError& error, const Source& source, const CommentStyle& style) {
  if (error.line() == 0) return error;
  const std::string_view message = error.what();
  const std::string_view bare_text = message.substr(0, message.find("\n  hint: "));
  const auto hinted = [&](std::string_view text, std::string_view hint) {
    return InputError(fmt::format("{}\n  hint: {}", text, hint), error.line(), error.column());
  };
  std::size_t other_line_with_quotes = 0;
  std::string_view rest = source.text();
  for (std::size_t number = 1; !rest.empty(); ++number) {
    const std::string_view line = take_line(rest);
    const bool has_quotes = has_curly_quotes(code_of(line, style));
    if (number == error.line() && !style.advice.empty() &&
        is_in_foreign_comment(line, error.column(), style)) {
      return hinted(bare_text, style.advice);
    }
    if (number == error.line() && has_quotes) return hinted(bare_text, curly_quotes_hint);
    if (has_quotes && other_line_with_quotes == 0) other_line_with_quotes = number;
  }
  if (other_line_with_quotes == 0) return error;
  return hinted(message, fmt::format("on line {}, {}", other_line_with_quotes, curly_quotes_hint));
}

}  // namespace haven
