#include "haven/files.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>

#include <cstring>
#include <filesystem>

#include "base/descriptor.hpp"
#include "base/signals.hpp"
#include "base/text.hpp"

namespace haven {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(const std::string& path, int error) {
  throw InputError(fmt::format("{}: cannot write: {}", printable(path), std::strerror(error)));
}

/// The file that a symbolic link points to is replaced, not the link.
fs::path destination(const std::string& path) {
  std::error_code error;
  const fs::path resolved = fs::weakly_canonical(fs::absolute(path, error), error);
  return error ? fs::path(path) : resolved;
}

}  // namespace

void require_writable(const std::string& path) {
  struct stat existing{};
  const bool exists = stat(path.c_str(), &existing) == 0;
  if (exists && S_ISDIR(existing.st_mode)) fail(path, EISDIR);
  if (exists && access(path.c_str(), W_OK) != 0) fail(path, errno);
  if (exists && !S_ISREG(existing.st_mode)) return;
  if (access((destination(path).parent_path() / ".").c_str(), W_OK) != 0) fail(path, errno);
}

void write_file(const std::string& path, std::string_view content) {
  require_writable(path);
  struct stat existing{};
  const bool exists = stat(path.c_str(), &existing) == 0;
  if (exists && !S_ISREG(existing.st_mode)) {  // A device or a pipe cannot be replaced.
    const Descriptor file(open(path.c_str(), O_WRONLY | O_CLOEXEC));
    if (!file.is_open() || !write_all(file.get(), content)) fail(path, errno);
    return;
  }
  const fs::path target = destination(path);
  const fs::path draft = target.parent_path() / fmt::format(".haven-{}.part", gettid());
  const SignalsHeld held;
  unlink(draft.c_str());
  const Descriptor file(open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
  if (!file.is_open()) fail(path, errno);
  if (exists) fchmod(file.get(), existing.st_mode & 0777U);
  if (!write_all(file.get(), content) || rename(draft.c_str(), target.c_str()) != 0) {
    const int error = errno;
    unlink(draft.c_str());
    fail(path, error);
  }
}

}  // namespace haven
