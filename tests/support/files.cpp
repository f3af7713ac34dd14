#include "support/files.hpp"

#include <dlfcn.h>
#include <sys/wait.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <sstream>

namespace haven::test {

namespace fs = std::filesystem;

namespace {

/// Absolute, as commands run in a sandbox.
fs::path shared_folder() {
  const char* chosen = std::getenv("HAVEN_SHARED");
  return fs::path(HAVEN_ROOT) / (chosen != nullptr && *chosen != '\0' ? chosen : HAVEN_SHARED);
}

}  // namespace

std::string project_file(const std::string& relative) { return fs::path(HAVEN_ROOT) / relative; }

std::optional<std::string> shared_file(const std::string& relative) {
  std::string path = shared_folder() / relative;
  if (fs::exists(path)) return path;
  std::cout << "SKIPPED: this test needs " << path << "; HAVEN_SHARED names the folder with corpus/\n";
  return std::nullopt;
}

bool skips_for_sanitizer() {
  const bool is_sanitized = dlsym(RTLD_DEFAULT, "__asan_init") != nullptr;
  if (is_sanitized) std::cout << "SKIPPED: ASan alone takes more memory than this test allows\n";
  return is_sanitized;
}

std::string read_file(const std::string& path) {
  std::ostringstream content;
  content << std::ifstream(path, std::ios::binary).rdbuf();
  return content.str();
}

Sandbox::Sandbox() : directory_(fs::temp_directory_path() / "haven-test-XXXXXX") {
  if (mkdtemp(directory_.data()) == nullptr) throw std::runtime_error("no temporary directory");
}

Sandbox::~Sandbox() {
  std::error_code ignored;
  fs::remove_all(directory_, ignored);
}

void Sandbox::write(const std::string& name, const std::string& content) const {
  std::ofstream(path(name), std::ios::binary) << content;
}

bool Sandbox::has(const std::string& name) const { return fs::exists(path(name)); }

Outcome Sandbox::run(const std::string& script) const {
  setenv("SANDBOX", directory_.c_str(), 1);
  setenv("ROOT", HAVEN_ROOT, 1);
  setenv("SHARED", shared_folder().c_str(), 1);
  setenv("BINARIES", fs::path(HAVEN_BINARY).parent_path().c_str(), 1);
  write(".script", script);
  const int status =
      std::system(R"(cd "$SANDBOX" && PATH="$BINARIES:$PATH" bash .script >.out 2>.err </dev/null)");
  return {WEXITSTATUS(status), read(".out"), read(".err")};
}

}  // namespace haven::test
