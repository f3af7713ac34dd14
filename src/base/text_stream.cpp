#include "base/text_stream.hpp"

#include <algorithm>
#include <utility>

#include "base/text.hpp"

namespace haven {
namespace {

constexpr char32_t replacement_character = 0xFFFD;

bool is_scalar_value(char32_t code) { return code < 0xD800 || (code > 0xDFFF && code <= 0x10FFFF); }

/// Has no early exit, so that the compiler vectorises it: nearly all large input takes this path.
bool needs_no_decoding(std::string_view bytes) {
  unsigned char special = 0;
  for (const char c : bytes) {
    const auto byte = static_cast<unsigned char>(c);
    special |=
        static_cast<unsigned char>((byte & 0x80U) | (byte == '\r' ? 1U : 0U) | (byte == 0x1A ? 1U : 0U));
  }
  return special == 0;
}

}  // namespace

TextStream::TextStream(std::unique_ptr<ByteStream> bytes, std::string name)
    : bytes_(std::move(bytes)), name_(std::move(name)) {}

std::string_view TextStream::peek() {
  while (peeked_.empty()) {
    const std::string_view piece = last_piece_ = bytes_->read();
    if (unit_size_ == 0) detect_encoding(piece);
    peeked_ = decode(piece);
    if (piece.empty()) break;
  }
  return peeked_;
}

std::string_view TextStream::read() {
  peek();
  return std::exchange(peeked_, {});
}

// Text is shorter than its bytes in UTF-16 or with CRLF, and the first piece shows by how much.
std::size_t TextStream::expected_size() {
  const std::size_t decoded = peek().size();
  const std::size_t bytes = bytes_->known_size();
  return decoded >= last_piece_.size() ? bytes : bytes / last_piece_.size() * decoded;
}

std::string TextStream::take_bytes(std::size_t max_megabytes, Budget& budget) {
  std::string all;
  for (std::string_view piece = last_piece_; !piece.empty(); piece = bytes_->read()) {
    budget.poll(piece.size());
    all += piece;
    if (std::max(all.size(), bytes_->known_size()) > max_megabytes << 20U) {
      throw InputError(printable(name_) + ": this is longer than the limit of " +
                       std::to_string(max_megabytes) + " MB");
    }
  }
  return all;
}

// Without a byte-order mark, the zero bytes in the first character tell the encoding, as that character is
// ASCII in nearly every file.
void TextStream::detect_encoding(std::string_view start) {
  const auto is_zero = [&](std::size_t at) { return at < start.size() && start[at] == '\0'; };
  big_endian_ = is_zero(0) || start.starts_with("\xFE\xFF");
  const bool little_endian = !big_endian_ && (is_zero(1) || start.starts_with("\xFF\xFE"));
  if ((is_zero(0) && is_zero(1)) || (little_endian && is_zero(2) && is_zero(3))) {
    unit_size_ = 4;
  } else {
    unit_size_ = big_endian_ || little_endian ? 2 : 1;
  }
}

std::string_view TextStream::decode(std::string_view piece) {
  if (unit_size_ == 1 && undecoded_.empty() && !after_carriage_return_ && needs_no_decoding(piece)) {
    return piece;
  }
  const bool is_last = piece.empty();
  decoded_.clear();
  undecoded_ += piece;
  std::string_view rest = undecoded_;
  while (!rest.empty() && (unit_size_ == 1 ? take_narrow(rest, is_last) : take_wide(rest, is_last))) {
  }
  undecoded_.erase(0, undecoded_.size() - rest.size());
  return decoded_;
}

// A byte that is no part of well-formed UTF-8 is taken for Latin-1.
bool TextStream::take_narrow(std::string_view& bytes, bool is_last) {
  const auto lead = static_cast<unsigned char>(bytes[0]);
  std::size_t length = 1;
  char32_t smallest = 0;
  if (lead >= 0xF0 && lead < 0xF8) {
    length = 4;
    smallest = 0x10000;
  } else if (lead >= 0xE0 && lead < 0xF0) {
    length = 3;
    smallest = 0x800;
  } else if (lead >= 0xC0 && lead < 0xE0) {
    length = 2;
    smallest = 0x80;
  }
  if (bytes.size() < length && !is_last) return false;
  bool well_formed = length > 1 && bytes.size() >= length;
  char32_t code = lead & (0x7FU >> length);
  for (std::size_t i = 1; well_formed && i < length; ++i) {
    well_formed = is_continuation(bytes[i]);
    code = (code << 6U) | (static_cast<unsigned char>(bytes[i]) & 0x3FU);
  }
  well_formed = well_formed && code >= smallest && is_scalar_value(code);
  put(well_formed ? code : lead);
  bytes.remove_prefix(well_formed ? length : 1);
  return true;
}

bool TextStream::take_wide(std::string_view& bytes, bool is_last) {
  if (bytes.size() < 4 && !is_last) return false;
  const auto unit = [&](std::size_t start) {
    if (bytes.size() < start + unit_size_) return replacement_character;
    char32_t code = 0;
    for (std::size_t i = 0; i < unit_size_; ++i) {
      code = (code << 8U) | static_cast<unsigned char>(bytes[start + (big_endian_ ? i : unit_size_ - 1 - i)]);
    }
    return code;
  };
  char32_t code = unit(0);
  std::size_t length = unit_size_;
  if (unit_size_ == 2 && (code & 0xFC00U) == 0xD800 && (unit(2) & 0xFC00U) == 0xDC00) {
    code = 0x10000 + ((code & 0x3FFU) << 10U) + (unit(2) & 0x3FFU);
    length = 4;
  }
  put(is_scalar_value(code) ? code : replacement_character);
  bytes.remove_prefix(std::min(length, bytes.size()));
  return true;
}

void TextStream::put(char32_t character) {
  if (std::exchange(after_carriage_return_, character == '\r') && character == '\n') return;
  switch (character) {
    case 0xFEFF:        // byte-order mark
    case 0x200B:        // zero-width space
    case 0x1A: return;  // DOS end of file
    case '\r': character = '\n'; break;
    case 0xA0:  // no-break spaces, from word processors and web pages
    case 0x202F: character = ' '; break;
    default: break;
  }
  if (character < 0x80) {
    decoded_ += static_cast<char>(character);
    return;
  }
  unsigned tail = 1 + (character >= 0x800 ? 1U : 0U) + (character >= 0x10000 ? 1U : 0U);
  decoded_ += static_cast<char>((0xFF80U >> tail) | (character >> (6 * tail)));
  while (tail-- > 0) decoded_ += static_cast<char>(0x80U | ((character >> (6 * tail)) & 0x3FU));
}

}  // namespace haven
