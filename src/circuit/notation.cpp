#include "circuit/notation.hpp"

#include <fmt/core.h>

#include "base/text.hpp"

namespace haven::circuit {

std::string bits_text(const Game& game, const Bits& values, std::size_t first) {
  constexpr std::size_t max_names = 24;
  std::vector<std::string> names;
  for (std::size_t index = 0; index < values.size(); ++index) {
    if (values[index]) names.push_back(game.names[first + index]);
  }
  if (names.size() > max_names) {
    const std::size_t more = names.size() - max_names;
    names.resize(max_names);
    names.push_back(fmt::format("and {} more", more));
  }
  return "{" + join(names) + "}";
}

}  // namespace haven::circuit
