// Raw input, a piece at a time, so that a huge file need not fit in memory beside its game.
#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "base/pinned.hpp"

namespace haven {

class ByteStream : Pinned {
 public:
  virtual ~ByteStream() = default;

  /// The next piece, valid until the next call. All pieces but the last are `piece_size` long, and at the
  /// end they are empty. Throws InputError.
  virtual std::string_view read() = 0;

  /// The number of bytes in all, where that is known without reading them; else 0.
  [[nodiscard]] virtual std::size_t known_size() const { return 0; }

  static constexpr std::size_t piece_size = std::size_t{1} << 16U;
};

/// The name under which `open_file(path)` appears in messages.
std::string display_name(const std::string& path);

/// A file, or standard input for "-"; gzip and bzip2 are unpacked. Throws InputError.
std::unique_ptr<ByteStream> open_file(const std::string& path);

/// `bytes` must outlive the stream.
std::unique_ptr<ByteStream> open_memory(std::string_view bytes);

}  // namespace haven
