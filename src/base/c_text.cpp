#include "base/c_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <unordered_map>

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

/// All that could end the comment or start one, form a trigraph, stand for the prefix or reverse the
/// direction of the text is written in octal, as in a string.
std::string c_comment(std::string_view text) {
  const std::string shown = printable(text);
  std::string comment = "/* ";
  for (std::size_t at = 0, escaped_until = 0; at < shown.size(); ++at) {
    const std::string_view rest = std::string_view(shown).substr(at);
    const bool may_set_direction = rest.starts_with("\xE2\x80") || rest.starts_with("\xE2\x81");
    if (may_set_direction) escaped_until = at + 3;
    const bool is_special = at < escaped_until || rest.starts_with("*/") || rest.starts_with("/*") ||
                            rest.starts_with("??") || rest.starts_with('$') || rest.starts_with('@');
    comment +=
        is_special ? fmt::format("\\{:03o}", static_cast<unsigned char>(rest[0])) : std::string(1, rest[0]);
  }
  return comment + " */";
}

bool has_ascii_letter_or_digit(std::string_view name) {
  return std::ranges::any_of(name,
                             [](char c) { return c > 0 && c != '_' && c < 0x7F && is_name_character(c); });
}

struct ConstantName {
  /// The name's ASCII letters and digits. Programs have been written against these, so they never change.
  std::string plain;
  /// The same, unless that has lost what tells the name from others.
  std::string readable;
};

std::vector<ConstantName> constant_names(const std::vector<std::string>& names) {
  Identifiers identifiers({"COUNT"});
  std::vector<ConstantName> constants;
  std::unordered_map<std::string, std::string_view> first_with_form;
  std::set<std::string> ambiguous_forms;
  for (const std::string& name : names) {
    const std::string form = plain_identifier(name);
    if (first_with_form.try_emplace(form, name).first->second != name) ambiguous_forms.insert(form);
    constants.push_back({identifiers.distinct(form), {}});
  }
  for (std::size_t index = 0; index < names.size(); ++index) {
    const std::string form = plain_identifier(names[index]);
    std::string spelled = in_ascii(names[index]);
    if (ambiguous_forms.contains(form) || !has_ascii_letter_or_digit(spelled)) {
      spelled = with_symbols_spelled(spelled);
    }
    spelled = plain_identifier(spelled);
    constants[index].readable = spelled == form ? constants[index].plain : identifiers.distinct(spelled);
  }
  return constants;
}

}  // namespace

std::string c_names(std::string_view kind, const std::vector<std::string>& names,
                    const std::vector<std::string>& descriptions) {
  const std::string prefix = fmt::format("@_{}_", in_capitals(kind));
  std::vector<std::string> constants;
  std::vector<std::string> aliases;
  std::vector<std::string> strings;
  for (std::size_t index = 0; const auto& [plain, readable] : constant_names(names)) {
    const std::string& name = names[index];
    const std::string& description = descriptions.empty() ? name : descriptions[index];
    const bool is_evident = readable == description || readable == "n" + description;
    constants.push_back(prefix + readable + (is_evident ? "" : " " + c_comment(description)));
    if (plain != readable && has_ascii_letter_or_digit(name)) {
      aliases.push_back(fmt::format("{0}{1} = {0}{2}", prefix, plain, readable));
    }
    strings.push_back(c_string(name));
    ++index;
  }
  constants.push_back(prefix + "COUNT");
  constants.insert(constants.end(), aliases.begin(), aliases.end());
  strings.emplace_back("0");
  return fmt::format("enum {{{}}};\nstatic const char *const $_{}_names[] = {{{}}};\n\n", wrapped(constants),
                     kind, wrapped(strings));
}

std::string c_table(std::string_view name, const std::vector<std::int64_t>& values) {
  std::vector<std::string> items;
  items.reserve(values.size() + 1);
  for (const std::int64_t value : values) items.push_back(std::to_string(value));
  items.emplace_back("0");
  return c_array("int32_t", name, items);
}

std::string c_array(std::string_view type, std::string_view name, const std::vector<std::string>& items) {
  return fmt::format("static const {} $_{}_[] = {{{}}};\n", type, name, wrapped(items));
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
