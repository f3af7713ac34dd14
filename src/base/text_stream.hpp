// The one place where bytes become text. Readers see valid UTF-8 with "\n" line ends, whatever was saved:
// UTF-8, UTF-16 or UTF-32 with or without a byte-order mark, Latin-1, and CRLF or CR line ends.
#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "base/budget.hpp"
#include "base/bytes.hpp"

namespace haven {

class TextStream {
 public:
  /// `name` stands for the input in messages.
  TextStream(std::unique_ptr<ByteStream> bytes, std::string name);

  [[nodiscard]] const std::string& name() const { return name_; }

  /// What `read` will return next.
  std::string_view peek();

  /// The next piece of text, valid until the next call; empty at the end.
  std::string_view read();

  /// About how long all of the text is, and never more than its bytes; 0 if those are not known. Ask before
  /// the first `read`.
  std::size_t expected_size();

  /// All of the input as it was saved, for a binary format. It must have been peeked at, and not read.
  /// Throws InputError if it is longer than `max_megabytes`.
  std::string take_bytes(std::size_t max_megabytes, Budget& budget);

 private:
  void detect_encoding(std::string_view start);
  std::string_view decode(std::string_view piece);
  /// Each takes one character off the front of `bytes`, or returns false if it may be incomplete.
  bool take_narrow(std::string_view& bytes, bool is_last);
  bool take_wide(std::string_view& bytes, bool is_last);
  void put(char32_t character);

  std::unique_ptr<ByteStream> bytes_;
  std::string name_;
  std::size_t unit_size_ = 0;  ///< Bytes in a code unit; 0 before the first piece.
  bool big_endian_ = false;
  bool after_carriage_return_ = false;
  std::string undecoded_;
  std::string decoded_;
  std::string_view peeked_;
  std::string_view last_piece_;
};

}  // namespace haven
