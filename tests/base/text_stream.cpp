#include "base/text_stream.hpp"

#include "support/test.hpp"

namespace haven::test {
namespace {

std::string decoded(const std::string& bytes) {
  TextStream stream(open_memory(bytes), "text");
  std::string text;
  for (auto piece = stream.read(); !piece.empty(); piece = stream.read()) text += piece;
  return text;
}

template <class Text>
std::string bytes_of(const Text& units, bool big_endian) {
  std::string bytes;
  for (const auto unit : units) {
    for (std::size_t i = 0; i < sizeof unit; ++i) {
      bytes += static_cast<char>(unit >> (8 * (big_endian ? sizeof unit - 1 - i : i)));
    }
  }
  return bytes;
}

}  // namespace

TEST_CASE("every encoding and line end reads as clean UTF-8") {
  const std::string clean = "a é\n€ 😀\nz";
  CHECK(decoded(clean) == clean);
  CHECK(decoded("\xEF\xBB\xBF" + clean) == clean);
  CHECK(decoded("a é\r\n€ 😀\rz\x1A") == clean);
  CHECK(decoded("caf\xE9\xA0x\xE9") == "café xé");
  for (const bool big_endian : {false, true}) {
    CHECK(decoded(bytes_of(std::u16string(u"\uFEFFa é\r\n€ 😀\nz"), big_endian)) == clean);
    CHECK(decoded(bytes_of(std::u16string(u"a é\n€ 😀\nz"), big_endian)) == clean);
    CHECK(decoded(bytes_of(std::u32string(U"\uFEFFa é\n€ 😀\nz"), big_endian)) == clean);
    CHECK(decoded(bytes_of(std::u32string(U"a é\n€ 😀\nz"), big_endian)) == clean);
  }
}

TEST_CASE("a character or line end may straddle two pieces") {
  for (std::size_t gap = 1; gap <= 4; ++gap) {
    const std::string filler(ByteStream::piece_size - gap, 'x');
    CHECK(decoded(filler + "😀y") == filler + "😀y");
    CHECK(decoded(filler + "\r\ny") == filler + "\ny");
  }
}

}  // namespace haven::test
