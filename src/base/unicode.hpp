// Characters beyond ASCII that word processors and web pages put in place of the plain ones. Text is UTF-8.
#pragma once

#include <string_view>

namespace haven {

/// How many bytes the space at the start of `text` takes, if it is one beyond ASCII; else 0.
std::size_t unicode_space_length(std::string_view text);

/// Without the spaces of any kind at its ends.
std::string_view without_outer_spaces(std::string_view text);

/// Whether `text` holds typographic quotation marks. An apostrophe is not one.
bool has_curly_quotes(std::string_view text);

}  // namespace haven
