#pragma once

#include <vector>

#include "base/source.hpp"

namespace haven::model::issy {

/// The tokens of an .issy file, as views into it. The last is empty. A prime is a token of its own.
std::vector<std::string_view> tokens_of(const Source& source, Budget& budget);

bool is_name(std::string_view token);

}  // namespace haven::model::issy
