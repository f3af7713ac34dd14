// What a worker tells its parent.
#pragma once

#include <optional>
#include <string>

#include "base/statistics.hpp"
#include "haven/haven.hpp"

namespace haven::portfolio {

/// The parts of an InputError, which ends the whole race.
struct Refusal {
  std::string message;
  std::size_t line = 0;
  std::size_t column = 0;
};

/// Each has the worker's counters, and at most one thing more.
struct Message {
  Statistics::Counters reached;
  std::string log_line = {};
  std::string failure = {};
  std::optional<Refusal> refusal = {};
  std::optional<Result> result = {};
  bool has_answer = false;
};

std::string encode(Message message);

/// Removes the first message from `bytes`, if it has arrived whole.
std::optional<Message> take_message(std::string& bytes);

}  // namespace haven::portfolio
