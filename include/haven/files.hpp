// Saving results as the command line does: a file is written whole or not at all.
#pragma once

#include <string>
#include <string_view>

#include "haven/error.hpp"

namespace haven {

/// Throws InputError if `write_file(path)` is sure to fail. Call it to learn that before a long run.
void require_writable(const std::string& path);

/// Writes the file whole, or throws InputError and leaves what was there before.
void write_file(const std::string& path, std::string_view content);

}  // namespace haven
