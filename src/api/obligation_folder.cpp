#include "api/obligation_folder.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include "base/signals.hpp"
#include "haven/files.hpp"

namespace haven::api {

ObligationFolder::ObligationFolder(const std::string& directory)
    : directory_(directory), drafts_(directory_ / fmt::format(".haven-{}.obligations", gettid())) {
  if (directory.empty()) throw InputError("the directory for the obligations has no name");
  std::error_code error;
  for (auto path = directory_; path.has_relative_path(); path = path.parent_path()) {
    if (symlink_status(path, error).type() != std::filesystem::file_type::not_found) break;
    made_.push_back(path);
  }
  create_directories(directory_, error);
  require_success(error);
  require_no_obligations();
  create_directory(drafts_, error);
  require_success(error);
}

ObligationFolder::~ObligationFolder() {
  std::error_code ignored;
  remove_all(drafts_, ignored);
  for (const auto& path : made_) rmdir(path.c_str());
}

void ObligationFolder::add(const Obligation& obligation) {
  write_file(drafts_ / std::to_string(names_.size()), obligation.text);
  names_.push_back(obligation.file_name);
}

std::size_t ObligationFolder::publish() {
  const std::size_t digits = std::to_string(names_.size()).size();
  const auto place_of = [&](std::size_t index) {
    return directory_ / fmt::format("{:0{}}-{}", index + 1, digits, names_[index]);
  };
  const SignalsHeld held;
  require_no_obligations();  // Another run may have finished in the meantime.
  for (std::size_t index = 0; index < names_.size(); ++index) {
    std::error_code error;
    rename(drafts_ / std::to_string(index), place_of(index), error);
    for (std::size_t moved = 0; error && moved < index; ++moved) unlink(place_of(moved).c_str());
    require_success(error);
  }
  made_.clear();
  return names_.size();
}

void ObligationFolder::require_no_obligations() const {
  std::error_code error;
  for (std::filesystem::directory_iterator entry(directory_, error), end; entry != end;
       entry.increment(error)) {
    const auto extension = entry->path().extension();
    if (extension != ".smt2" && extension != ".cnf" && extension != ".qdimacs") continue;
    throw InputError(fmt::format(
        "{}: it already has {}, which would pass for an obligation of this proof; remove such files, or name "
        "another directory",
        printable(directory_.native()), quote(entry->path().filename().native())));
  }
  require_success(error);
}

void ObligationFolder::require_success(const std::error_code& error) const {
  if (error)
    throw InputError(fmt::format("{}: cannot write: {}", printable(directory_.native()), error.message()));
}

}  // namespace haven::api
