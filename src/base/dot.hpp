#pragma once

#include <array>
#include <optional>
#include <string>

namespace haven {

constexpr std::size_t max_dot_nodes = 1000;

/// For each player; they can be told apart by the colour-blind too.
constexpr std::array<std::string_view, 2> light_colours = {"#BFE0F5", "#FAD3B4"};
constexpr std::array<std::string_view, 2> strong_colours = {"#0072B2", "#D55E00"};

inline std::string_view fill_for(std::optional<int> winner) {
  return winner ? light_colours.at(static_cast<std::size_t>(*winner)) : "white";
}

/// A name as text within an HTML-like label, where nothing of it is markup.
std::string escaped(std::string_view name);

/// Throws InputError past `max_dot_nodes`.
void require_small(std::size_t nodes, std::string_view what);

/// `caption` is markup.
std::string digraph(std::string_view body, std::string_view caption);

}  // namespace haven
