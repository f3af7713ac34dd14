// Pieces of C. In the text that they make up, `$` stands for the prefix of names and `@` for it in capitals.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace haven {

/// An enumeration `@_KIND_name` of the indices with their number `@_KIND_COUNT`, and the table
/// `$_kind_names`. Where a constant does not show its name, a comment does. `descriptions` take the names'
/// place in the comments.
std::string c_names(std::string_view kind, const std::vector<std::string>& names,
                    const std::vector<std::string>& descriptions = {});

/// A constant array, with one more element so that it is never empty.
std::string c_table(std::string_view name, const std::vector<std::int64_t>& values);

/// A constant array of any type. It must not be empty.
std::string c_array(std::string_view type, std::string_view name, const std::vector<std::string>& items);

/// Wraps `body` in a comment that starts with `about`, an include guard and includes, and puts in the prefix.
std::string c_header(std::string_view about, std::string_view body, std::string_view prefix);

}  // namespace haven
