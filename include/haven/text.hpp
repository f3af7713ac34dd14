// For programs that put names from a game, or words from a user, into messages of their own.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace haven {

/// The text with its control characters replaced, so that it cannot steer a terminal.
std::string printable(std::string_view text);

/// Printable, in quotes, and cut if it is long.
std::string quote(std::string_view text);

/// "did you mean 'x'?" for the candidate nearest to `name`, or nothing if none is near.
std::string did_you_mean(std::string_view name, const std::vector<std::string>& candidates);

}  // namespace haven
