#pragma once

#include <optional>
#include <string>

#include "base/pinned.hpp"

namespace haven::test {

/// A path in the checkout.
std::string project_file(const std::string& relative);

/// A path in the folder that holds `corpus/` and `tools/`. If it is not there, says that the test is skipped.
/// HAVEN_SHARED names that folder, in the environment or else as a CMake option, relative to the checkout.
std::optional<std::string> shared_file(const std::string& relative);

/// For tests with a tight memory limit. Says so if it is true.
bool skips_for_sanitizer();

std::string read_file(const std::string& path);

struct Outcome {
  int status = 0;
  std::string out;
  std::string err;
};

/// A temporary directory in which to run commands.
class Sandbox : Pinned {
 public:
  Sandbox();
  ~Sandbox();

  [[nodiscard]] std::string path(const std::string& name) const { return directory_ + "/" + name; }
  void write(const std::string& name, const std::string& content) const;
  [[nodiscard]] std::string read(const std::string& name) const { return read_file(path(name)); }
  [[nodiscard]] bool has(const std::string& name) const;

  /// Runs a shell script here, with the built `haven` on its PATH, the checkout in $ROOT, and the folder of
  /// `shared_file` in $SHARED.
  [[nodiscard]] Outcome run(const std::string& script) const;

 private:
  std::string directory_;
};

}  // namespace haven::test
