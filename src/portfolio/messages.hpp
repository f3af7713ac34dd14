// What a worker tells its parent.
#pragma once

#include <optional>
#include <string>

#include "base/statistics.hpp"
#include "haven/haven.hpp"

namespace haven::portfolio {

/// With neither a failure nor a result, it reports progress.
struct Message {
  Statistics::Counters reached;
  std::string failure;
  std::optional<Result> result;
};

std::string encode(Message message);

/// Removes the first message from `bytes`, if it has arrived whole.
std::optional<Message> take_message(std::string& bytes);

}  // namespace haven::portfolio
