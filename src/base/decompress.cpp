#include "base/decompress.hpp"

#include <bzlib.h>
#include <fmt/core.h>
#define ZLIB_CONST
#include <zlib.h>

#include <cstdint>
#include <new>
#include <optional>
#include <span>
#include <utility>

#include "base/pinned.hpp"
#include "haven/error.hpp"

namespace haven {
namespace {

/// Past `free_bytes`, data that grows more than this is taken for a decompression bomb.
constexpr std::size_t max_ratio = 500;
constexpr std::size_t free_bytes = std::size_t{64} << 20U;

enum class Progress : std::uint8_t { more, ended, damaged };

/// What the codecs share: each `unpack` shortens its input and output by what it has used.
template <class Stream>
class Codec : Pinned {
 public:
  ~Codec() = default;

  Stream* stream() { return &stream_; }

  template <class Call>
  int run(std::string_view& input, std::span<char>& output, Call call) {
    stream_.next_in = reinterpret_cast<decltype(stream_.next_in)>(const_cast<char*>(input.data()));
    stream_.avail_in = static_cast<unsigned>(input.size());
    stream_.next_out = reinterpret_cast<decltype(stream_.next_out)>(output.data());
    stream_.avail_out = static_cast<unsigned>(output.size());
    const int status = call(&stream_);
    input.remove_prefix(input.size() - stream_.avail_in);
    output = output.last(stream_.avail_out);
    return status;
  }

 private:
  Stream stream_{};
};

class Gzip {
 public:
  static constexpr std::string_view magic = "\x1F\x8B";

  Gzip() {
    constexpr int with_gzip_header = 16;
    if (inflateInit2(codec_.stream(), MAX_WBITS + with_gzip_header) != Z_OK) throw std::bad_alloc();
  }

  Progress unpack(std::string_view& input, std::span<char>& output) {
    const int status =
        codec_.run(input, output, [](z_stream* stream) { return inflate(stream, Z_NO_FLUSH); });
    if (status == Z_STREAM_END) return Progress::ended;
    return status == Z_OK || status == Z_BUF_ERROR ? Progress::more : Progress::damaged;
  }

 private:
  Codec<z_stream> codec_;
  std::unique_ptr<z_stream, int (*)(z_stream*)> closer_{codec_.stream(), inflateEnd};
};

class Bzip2 {
 public:
  static constexpr std::string_view magic = "BZh";

  Bzip2() {
    if (BZ2_bzDecompressInit(codec_.stream(), 0, 0) != BZ_OK) throw std::bad_alloc();
  }

  Progress unpack(std::string_view& input, std::span<char>& output) {
    const int status = codec_.run(input, output, BZ2_bzDecompress);
    if (status == BZ_STREAM_END) return Progress::ended;
    return status == BZ_OK ? Progress::more : Progress::damaged;
  }

 private:
  Codec<bz_stream> codec_;
  std::unique_ptr<bz_stream, int (*)(bz_stream*)> closer_{codec_.stream(), BZ2_bzDecompressEnd};
};

/// Reads members one after another, as parallel compressors and `cat` write them. Like gzip and bzip2, it
/// ignores what follows the last member, such as the zeros with which a tape or an archive fills a block.
template <class Format>
class Unpacking : public ByteStream {
 public:
  Unpacking(std::unique_ptr<ByteStream> bytes, std::string_view first, std::string name)
      : bytes_(std::move(bytes)), input_(first), name_(std::move(name)) {}

  std::string_view read() override {
    std::span<char> output = buffer_;
    while (!output.empty()) {
      if (!member_ && !starts_member()) break;
      if (input_.empty()) input_ = bytes_->read();
      const std::size_t input_before = input_.size();
      const std::size_t output_before = output.size();
      const Progress progress = (member_ ? *member_ : member_.emplace()).unpack(input_, output);
      packed_ += input_before - input_.size();
      unpacked_ += output_before - output.size();
      if (progress == Progress::ended) member_.reset();
      if (progress == Progress::damaged) fail("is damaged");
      if (progress == Progress::more && input_before == 0 && output_before == output.size()) {
        fail("ends too early");
      }
      if (unpacked_ > free_bytes + (max_ratio * packed_)) {
        fail(fmt::format("grows past the limit of {} to 1", max_ratio));
      }
    }
    return {buffer_.data(), buffer_.size() - output.size()};
  }

 private:
  /// Skips zeros, and looks at what comes next. That may begin in one piece and go on in the next.
  bool starts_member() {
    while (true) {
      const std::size_t zeros = std::min(input_.find_first_not_of('\0'), input_.size());
      input_.remove_prefix(zeros);
      skipped_ += zeros;
      if (input_.size() >= Format::magic.size()) return input_.starts_with(Format::magic);
      joined_ = std::string(input_);
      const std::string_view piece = bytes_->read();
      input_ = joined_ += piece;
      if (piece.empty()) return false;
    }
  }

  [[noreturn]] void fail(std::string_view what) const {
    throw InputError(fmt::format("{}: the compressed data {}, at byte {}", name_, what, packed_ + skipped_));
  }

  std::unique_ptr<ByteStream> bytes_;
  std::string_view input_;
  /// Holds `input_` where that spans two pieces.
  std::string joined_;
  std::string name_;
  std::string buffer_ = std::string(piece_size, '\0');
  std::optional<Format> member_;
  std::size_t packed_ = 0;
  std::size_t skipped_ = 0;
  std::size_t unpacked_ = 0;
};

class Plain : public ByteStream {
 public:
  Plain(std::unique_ptr<ByteStream> bytes, std::string_view first)
      : bytes_(std::move(bytes)), first_(first) {}

  std::string_view read() override { return first_.empty() ? bytes_->read() : std::exchange(first_, {}); }
  [[nodiscard]] std::size_t known_size() const override { return bytes_->known_size(); }

 private:
  std::unique_ptr<ByteStream> bytes_;
  std::string_view first_;
};

}  // namespace

std::unique_ptr<ByteStream> decompressed(std::unique_ptr<ByteStream> bytes, std::string name) {
  const std::string_view first = bytes->read();
  if (first.starts_with(Gzip::magic)) {
    return std::make_unique<Unpacking<Gzip>>(std::move(bytes), first, std::move(name));
  }
  if (first.starts_with(Bzip2::magic)) {
    return std::make_unique<Unpacking<Bzip2>>(std::move(bytes), first, std::move(name));
  }
  return std::make_unique<Plain>(std::move(bytes), first);
}

}  // namespace haven
