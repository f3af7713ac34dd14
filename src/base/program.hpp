#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace haven {

/// Runs a program from PATH on `input`, with no shell. Its output, unless it is missing or fails.
std::optional<std::string> run_filter(std::vector<std::string> command, std::string_view input);

}  // namespace haven
