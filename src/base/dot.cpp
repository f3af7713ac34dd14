#include "base/dot.hpp"

#include <fmt/core.h>

#include "base/text.hpp"
#include "haven/error.hpp"

namespace haven {

std::string escaped(std::string_view name) {
  std::string text;
  for (const char c : printable(name)) {
    // Graphviz would put a node's name in the place of \N, even here.
    if (c == '\\') text += c;
    text += std::string_view("&<>\"[]").find(c) == std::string_view::npos ? std::string(1, c)
                                                                          : fmt::format("&#{};", int{c});
  }
  return text.empty() ? " " : text;
}

void require_small(std::size_t nodes, std::string_view what) {
  if (nodes > max_dot_nodes) {
    throw InputError(
        fmt::format("{} has {} nodes, and a picture has at most {}", what, nodes, max_dot_nodes));
  }
}

std::string digraph(std::string_view body, std::string_view caption) {
  return fmt::format(
      "digraph {{\n  graph [fontname=Helvetica, fontsize=11, pad=0.15, label=<<br/>{}>];\n"
      "  node [fontname=Helvetica, fontsize=12];\n  edge [fontname=Helvetica, fontsize=11];\n{}}}\n",
      caption, body);
}

}  // namespace haven
