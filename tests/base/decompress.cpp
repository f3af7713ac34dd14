#include "base/decompress.hpp"

#include "support/files.hpp"
#include "support/test.hpp"

namespace haven::test {

TEST_CASE("padding after compressed data is ignored, wherever the pieces end") {
  const auto unpacked = [](const std::string& bytes) {
    const auto stream = decompressed(open_memory(bytes), "packed");
    std::string text;
    for (auto piece = stream->read(); !piece.empty(); piece = stream->read()) text += piece;
    return text;
  };
  for (const std::string packer : {"gzip", "bzip2"}) {
    CAPTURE(packer);
    const std::string member = Sandbox().run("printf text | " + packer).out;
    for (const std::string& padding : {std::string(1, '\0'), std::string(200'000, '\0'), std::string("\n"),
                                       std::string("\x1A\x1A\x1A\x1A"), std::string("a signature")}) {
      CHECK(unpacked(member + padding) == "text");
    }
    for (std::size_t before_end = 0; before_end < 4; ++before_end) {
      std::string padded = member;
      padded.resize(ByteStream::piece_size - before_end, '\0');
      CHECK(unpacked(padded += member) == "texttext");
    }
    CHECK_THAT(error_of([&] { unpacked(member + member.substr(0, 12)); }), contains("ends too early"));
  }
}

}  // namespace haven::test
