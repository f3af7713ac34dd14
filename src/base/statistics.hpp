#pragma once

#include <cstdint>
#include <map>
#include <string>

namespace haven {

/// An engine's named counters. It keeps them current, so that a stopped run shows how far it came.
class Statistics {
 public:
  using Counters = std::map<std::string, std::int64_t>;

  void set(const std::string& name, std::size_t value) { counters_[name] = static_cast<std::int64_t>(value); }
  void add(const std::string& name, std::size_t amount = 1) {
    counters_[name] += static_cast<std::int64_t>(amount);
  }
  [[nodiscard]] const Counters& counters() const { return counters_; }

  /// The engine has its answer, and only the check is left.
  void mark_answered() { has_answer_ = true; }
  [[nodiscard]] bool has_answer() const { return has_answer_; }

 private:
  bool has_answer_ = false;
  Counters counters_;
};

}  // namespace haven
