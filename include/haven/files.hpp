#pragma once

#include <string>
#include <string_view>

namespace haven {

/// Throws InputError if `write_file(path)` is sure to fail, so that this shows before a long run.
void require_writable(const std::string& path);

/// Writes the file whole, or throws InputError and leaves what was there before.
void write_file(const std::string& path, std::string_view content);

}  // namespace haven
