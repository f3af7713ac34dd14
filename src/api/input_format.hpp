// Tells the formats of games apart by their first words. File names play no part.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "base/hints.hpp"

namespace haven::api {

enum class InputFormat : std::uint8_t { hv, pgsolver, aiger, rpg, issy, llissy, blocks };

/// By the text after any leading comments, whatever their style. If that fits no format, the style decides.
InputFormat format_of(std::string_view text);

const CommentStyle& comments_of(InputFormat format);

/// Throws InputError at the first of the leading comments that `format` does not have.
void require_own_comments(std::string_view text, InputFormat format, const std::string& file);

}  // namespace haven::api
