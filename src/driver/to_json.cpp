#include <fmt/core.h>

#include <utility>

#include "base/certificate_json.hpp"
#include "base/text.hpp"
#include "haven/haven.hpp"

namespace haven {

std::string to_json(const Result& result) {
  std::vector<std::string> members;
  const auto add = [&](std::string_view key, const auto& value) {
    members.push_back(fmt::format("{}: {}", json_string(key), value));
  };
  const auto take_object = [&] { return "{" + join(std::exchange(members, {})) + "}"; };
  for (const auto& [name, count] : result.stats) add(name, count);
  const std::string stats = take_object();

  add("format", 1);
  add("kind", result.kind.empty() ? "null" : json_string(result.kind));
  add("winner", result.winner ? std::to_string(*result.winner) : "null");
  if (!result.winner) add("reason", json_string(result.reason));
  add("engine", json_string(result.engine));
  add("checked", result.checked);
  add("seconds", fmt::format("{:.6f}", result.seconds));
  add("stats", stats);
  return take_object();
}

}  // namespace haven
