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

 private:
  Counters counters_;
};

}  // namespace haven
