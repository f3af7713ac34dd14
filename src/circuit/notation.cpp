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

std::string exact_text(const Game& game, const Bits& values, std::size_t first) {
  std::string text = bits_text(game, values, first);
  try {
    if (read_bits(game, text, first, values.size()) == values) return text;
  } catch (const InputError&) {
    text.clear();  // It was cut short, or a name has a comma.
  }
  text.resize(values.size());
  std::ranges::transform(values, text.begin(), [](bool value) { return value ? '1' : '0'; });
  return text;
}

Bits read_bits(const Game& game, std::string_view text, std::size_t first, std::size_t count) {
  Bits values(count, false);
  if (text.size() == count && text.find_first_not_of("01") == std::string_view::npos) {
    for (std::size_t index = 0; index < count; ++index) values[index] = text[index] == '1';
    return values;
  }
  if (text.starts_with('{') && text.ends_with('}')) text = text.substr(1, text.size() - 2);
  const auto names = std::span(game.names).subspan(first, count);
  for (const std::string_view name :
       trimmed(text).empty() ? std::vector<std::string_view>() : split(text, ',')) {
    const auto found = std::ranges::find(names, trimmed(name));
    if (found == names.end()) {
      throw InputError(
          fmt::format("{} is none of {}", quote(trimmed(name)), bits_text(game, Bits(count, true), first)));
    }
    values[static_cast<std::size_t>(found - names.begin())] = true;
  }
  return values;
}

}  // namespace haven::circuit
