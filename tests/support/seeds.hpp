#pragma once

#include <cstdint>
#include <cstdlib>
#include <ranges>
#include <string>

namespace haven::test {

/// The first seed and the one after the last: 0 and 1000, or as in HAVEN_GAMES=FIRST..END.
inline std::pair<unsigned, unsigned> tested_seeds() {
  const char* wanted = std::getenv("HAVEN_GAMES");
  const std::string range = wanted != nullptr ? wanted : "0..1000";
  return {std::stoul(range), std::stoul(range.substr(range.find("..") + 2))};
}

/// For a test that usually takes `usual` seeds: its share of `tested_seeds()`.
inline auto scaled_seeds(unsigned usual) {
  const auto [first, end] = tested_seeds();
  const auto scaled = [&](std::uint64_t seed) { return static_cast<unsigned>(seed * usual / 1000); };
  return std::views::iota(scaled(first), scaled(end));
}

}  // namespace haven::test
