#pragma once

#include "base/bytes.hpp"

namespace haven {

/// Unpacks `bytes` if they start like gzip or bzip2, and else passes them on. `name` is for messages.
std::unique_ptr<ByteStream> decompressed(std::unique_ptr<ByteStream> bytes, std::string name);

}  // namespace haven
