#pragma once

#include <string>
#include <string_view>

namespace haven::language {

/// A piece of source on one line, without its comments, and fit to print. Of a long one, only the start.
std::string quotation(std::string_view source);

}  // namespace haven::language
