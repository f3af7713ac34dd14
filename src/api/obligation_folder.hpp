// A part of a proof's obligations, or a mix with another proof's, could pass for a whole proof. So they are
// gathered in a hidden folder, and appear together in a directory that has no others.
#pragma once

#include <filesystem>
#include <vector>

#include "base/obligation.hpp"
#include "base/pinned.hpp"

namespace haven::api {

/// All members throw InputError if they cannot write.
class ObligationFolder : Pinned {
 public:
  /// Makes the directory if it is missing. Refuses one that has files with the extensions of obligations.
  explicit ObligationFolder(const std::string& directory);
  /// Without `publish`, it leaves things as they were.
  ~ObligationFolder();

  void add(const Obligation& obligation);
  /// Numbers the files in their order, and returns how many there are.
  std::size_t publish();

 private:
  void require_no_obligations() const;
  void require_success(const std::error_code& error) const;

  std::filesystem::path directory_;
  std::filesystem::path drafts_;
  /// Innermost first: the directories to remove unless the files are published.
  std::vector<std::filesystem::path> made_;
  std::vector<std::string> names_;
};

}  // namespace haven::api
