#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/numbering.hpp"

namespace haven {

/// Distinct names, numbered in the order of their first appearance.
class Names {
 public:
  Numbered insert(std::string_view name) { return table_.insert(name); }
  [[nodiscard]] std::optional<std::uint32_t> find(std::string_view name) const { return table_.find(name); }
  [[nodiscard]] std::size_t size() const { return table_.size(); }

  /// Valid until the next `insert`.
  std::string_view operator[](std::size_t number) const {
    const auto characters = table_[number];
    return {characters.data(), characters.size()};
  }

  [[nodiscard]] std::vector<std::string> all() const {
    std::vector<std::string> names;
    names.reserve(size());
    for (std::size_t number = 0; number < size(); ++number) names.emplace_back((*this)[number]);
    return names;
  }

 private:
  SequenceNumbering<char> table_;
};

}  // namespace haven
