#include <fmt/core.h>

#include "base/certificate_json.hpp"
#include "base/text.hpp"
#include "haven/haven.hpp"

namespace haven {
namespace {

class Object {
 public:
  template <class Json>
  Object& add(std::string_view key, const Json& value) {
    members_.push_back(fmt::format("{}: {}", json_string(key), value));
    return *this;
  }
  [[nodiscard]] std::string text() const { return "{" + join(members_) + "}"; }

 private:
  std::vector<std::string> members_;
};

template <class Items, class Write>
std::string list(const Items& items, Write write) {
  std::vector<std::string> written;
  written.reserve(items.size());
  for (const auto& item : items) written.push_back(write(item));
  return "[" + join(written) + "]";
}

std::string names(const std::vector<std::string>& vertices) { return list(vertices, json_string); }

std::string move_json(const Move& move) {
  return Object()
      .add("vertex", json_string(move.vertex))
      .add("memory", move.memory)
      .add("successors", names(move.successors))
      .text();
}

std::string strategy_json(const Strategy& strategy) {
  return Object().add("region", names(strategy.region)).add("moves", list(strategy.moves, move_json)).text();
}

std::string validation_json(const Validation& validation) {
  Object object;
  object.add("agrees", validation.agrees).add("vertices", validation.vertices);
  object.add("exact", validation.exact).add("sampled", validation.sampled);
  if (!validation.agrees) object.add("disagreement", json_string(validation.disagreement));
  return object.text();
}

}  // namespace

std::string to_json(const Result& result) {
  Object stats;
  for (const auto& [name, count] : result.stats) stats.add(name, count);
  Object object;
  object.add("format", 1);
  object.add("kind", result.kind.empty() ? "null" : json_string(result.kind));
  object.add("winner", result.winner ? std::to_string(*result.winner) : "null");
  if (!result.winner) object.add("reason", json_string(result.reason));
  object.add("engine", json_string(result.engine));
  object.add("checked", result.checked);
  object.add("seconds", fmt::format("{:.6f}", result.seconds));
  object.add("stats", stats.text());
  if (result.won) object.add("won", list(*result.won, [](std::size_t size) { return std::to_string(size); }));
  if (result.whole_region) object.add("whole_region", *result.whole_region);
  if (!result.warnings.empty()) object.add("warnings", names(result.warnings));
  if (result.conditions) {
    object.add("player0_wins_when", json_string(result.conditions->player0_wins_when));
    object.add("player1_wins_when", json_string(result.conditions->player1_wins_when));
    object.add("undecided_when", json_string(result.conditions->undecided_when));
  }
  if (result.validation) object.add("validation", validation_json(*result.validation));
  if (result.layers) object.add("layers", list(*result.layers, names));
  if (result.strategy) object.add("strategy", list(*result.strategy, strategy_json));
  return object.text();
}

}  // namespace haven
