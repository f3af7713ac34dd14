#include "base/bytes.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>

#include <cstring>

#include "base/decompress.hpp"
#include "base/descriptor.hpp"
#include "base/text.hpp"
#include "haven/error.hpp"

namespace haven {
namespace {

class FileStream : public ByteStream {
 public:
  explicit FileStream(const std::string& path)
      : name_(display_name(path)),
        file_(path == "-" ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                          : open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
    if (!file_.is_open()) fail();
    struct stat status{};
    if (fstat(file_.get(), &status) != 0 || !S_ISREG(status.st_mode)) return;
    const off_t start = lseek(file_.get(), 0, SEEK_CUR);  // Standard input may have been read in part.
    if (start >= 0 && start < status.st_size) size_ = static_cast<std::size_t>(status.st_size - start);
  }

  [[nodiscard]] std::size_t known_size() const override { return size_; }

  std::string_view read() override {
    std::size_t filled = 0;
    while (!ended_ && filled < buffer_.size()) {
      const ssize_t count = ::read(file_.get(), &buffer_[filled], buffer_.size() - filled);
      if (count < 0 && errno != EINTR) fail();
      if (count > 0) filled += static_cast<std::size_t>(count);
      ended_ = count == 0;
    }
    return {buffer_.data(), filled};
  }

 private:
  [[noreturn]] void fail() const {
    throw InputError(fmt::format("{}: cannot read: {}", name_, std::strerror(errno)));
  }

  std::string name_;
  std::string buffer_ = std::string(piece_size, '\0');
  Descriptor file_;
  std::size_t size_ = 0;
  bool ended_ = false;
};

class MemoryStream : public ByteStream {
 public:
  explicit MemoryStream(std::string_view bytes) : rest_(bytes), size_(bytes.size()) {}

  [[nodiscard]] std::size_t known_size() const override { return size_; }

  std::string_view read() override {
    const std::string_view piece = rest_.substr(0, piece_size);
    rest_.remove_prefix(piece.size());
    return piece;
  }

 private:
  std::string_view rest_;
  std::size_t size_;
};

}  // namespace

std::string display_name(const std::string& path) { return path == "-" ? "<stdin>" : printable(path); }

std::unique_ptr<ByteStream> open_file(const std::string& path) {
  return decompressed(std::make_unique<FileStream>(path), display_name(path));
}

std::unique_ptr<ByteStream> open_memory(std::string_view bytes) {
  return std::make_unique<MemoryStream>(bytes);
}

}  // namespace haven
