// Two slips can cause almost any error, far from the reader's own idea of what went wrong: a comment in the
// style of another language, and curly quotes. They are looked for once a reader has failed.
#pragma once

#include <array>
#include <string_view>

#include "base/source.hpp"

namespace haven {

/// How a format writes comments.
struct CommentStyle {
  /// A sentence that says so.
  std::string_view advice;
  std::array<std::string_view, 2> openers = {};

  [[nodiscard]] bool has(std::string_view opener) const {
    return opener == openers[0] || opener == openers[1];
  }
};

inline constexpr CommentStyle hv_comments = {"in a .hv file, a comment starts with '#'", {"#"}};

inline constexpr std::string_view curly_quotes_hint = "curly quotes count as letters; use straight ones (\")";

/// The start of `text`, if that opens a comment in some common style; else nothing.
std::string_view comment_opener(std::string_view text);

/// `error`, which reading `source` gave, with a better hint if one of the slips explains it.
InputError with_hint_for_slips(const InputError& error, const Source& source, const CommentStyle& style);

}  // namespace haven
