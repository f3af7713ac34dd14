#include "base/c_text.hpp"

#include <fmt/core.h>

#include <cctype>

#include "base/identifiers.hpp"
#include "base/text.hpp"

namespace haven {
namespace {

/// All that could end a string, start a trigraph or stand for the prefix is written in octal.
std::string c_string(std::string_view text) {
  std::string literal = "\"";
  for (const char c : text) {
    const bool is_plain =
        c >= ' ' && c <= '~' && std::string_view("\"\\?$@").find(c) == std::string_view::npos;
    literal += is_plain ? std::string(1, c) : fmt::format("\\{:03o}", static_cast<unsigned char>(c));
  }
  return literal + "\"";
}

std::string in_capitals(std::string_view text) {
  std::string capitals(text);
  for (char& c : capitals) c = static_cast<char>(std::toupper(static_cast<unsigned char>(c)));
  return capitals;
}

std::string wrapped(const std::vector<std::string>& items) {
  constexpr std::size_t width = 100;
  std::string text;
  std::size_t column = width;
  for (const std::string& item : items) {
    const bool breaks = column + item.size() > width;
    text += (breaks ? "\n  " : " ") + item + (&item == &items.back() ? "\n" : ",");
    column = (breaks ? 2 : column) + item.size() + 2;
  }
  return text;
}

}  // namespace

std::string c_names(std::string_view kind, const std::vector<std::string>& names) {
  Identifiers identifiers({"COUNT"});
  std::vector<std::string> constants;
  std::vector<std::string> strings;
  for (const std::string& name : names) {
    constants.push_back(fmt::format("@_{}_{}", in_capitals(kind), identifiers.make(name)));
    strings.push_back(c_string(name));
  }
  constants.push_back(fmt::format("@_{}_COUNT", in_capitals(kind)));
  strings.emplace_back("0");
  return fmt::format("enum {{{}}};\nstatic const char *const $_{}_names[] = {{{}}};\n\n", wrapped(constants),
                     kind, wrapped(strings));
}

std::string c_table(std::string_view name, const std::vector<std::int64_t>& values) {
  std::vector<std::string> items;
  items.reserve(values.size() + 1);
  for (const std::int64_t value : values) items.push_back(std::to_string(value));
  items.emplace_back("0");
  return fmt::format("static const int32_t $_{}_[] = {{{}}};\n", name, wrapped(items));
}

std::string c_header(std::string_view about, std::string_view body, std::string_view prefix) {
  const std::string draft = fmt::format(
      "/* A winning strategy of player 0, written by haven for C99 and C++. Names that end in _ are "
      "private.\n *\n{} */\n"
      "#ifndef @_STRATEGY_H\n#define @_STRATEGY_H\n\n#include <stdbool.h>\n#include "
      "<stdint.h>\n\n{}\n#endif\n",
      about, body);
  std::string text;
  for (const char c : draft) {
    if (c == '$') text += prefix;
    if (c == '@') text += in_capitals(prefix);
    if (c != '$' && c != '@') text += c;
  }
  return text;
}

}  // namespace haven
