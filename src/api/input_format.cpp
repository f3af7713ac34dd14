#include "api/input_format.hpp"

#include <algorithm>

#include "base/keywords.hpp"
#include "base/text.hpp"
#include "base/unicode.hpp"
#include "circuit/formats/aiger.hpp"
#include "graph/formats/pgsolver.hpp"
#include "model/formats/issy/issy.hpp"
#include "model/formats/rpg.hpp"
#include "words/formats/block_reader.hpp"

namespace haven::api {
namespace {

std::string_view after_spaces(std::string_view text) {
  while (!text.empty() && (is_space(text[0]) || unicode_space_length(text) > 0)) {
    text.remove_prefix(std::max<std::size_t>(1, unicode_space_length(text)));
  }
  return text;
}

/// At the very start of a file, DIMACS's "c some words" can only be meant as a comment too.
std::string_view leading_opener(std::string_view text) {
  const bool is_dimacs = text.starts_with("c ") && text.size() > 2 && is_name_character(text[2]) &&
                         static_cast<unsigned char>(text[2]) < 0x80;
  return is_dimacs ? "c" : comment_opener(text);
}

/// `text` starts with a comment. Gives what follows it and the spaces after it.
std::string_view after_comment(std::string_view text) {
  const std::string_view closer = text.starts_with("/*") ? "*/" : "\n";
  const std::size_t end = text.find(closer, closer.size());
  return end == std::string_view::npos ? text.substr(text.size())
                                       : after_spaces(text.substr(end + closer.size()));
}

std::string_view after_comments(std::string_view text) {
  for (text = after_spaces(text); !leading_opener(text).empty();) text = after_comment(text);
  return text;
}

std::string_view first_word(std::string_view text) {
  std::size_t length = 0;
  while (length < text.size() && is_name_character(text[length]) &&
         unicode_space_length(text.substr(length)) == 0) {
    ++length;
  }
  return text.substr(0, length);
}

/// A .hv file starts with a keyword, or with an edge, whose source may be named like any format's keyword.
bool looks_like_hv(std::string_view text) {
  const std::string_view word = first_word(text);
  const std::string_view next = after_comments(text.substr(word.size()));
  return text.starts_with('"') || std::ranges::count(line_keywords, word) > 0 ||
         std::ranges::count(objective_keywords, word) > 0 || next.starts_with('-') || next.starts_with("−") ||
         next.starts_with("→");
}

}  // namespace

InputFormat format_of(std::string_view text) {
  const std::string_view opener = leading_opener(after_spaces(text));
  const std::string_view rest = after_comments(text);
  if (graph::looks_like_pgsolver_game(rest)) return InputFormat::pgsolver;
  if (circuit::looks_like_aiger(rest)) return InputFormat::aiger;
  if (model::issy::looks_like_issy(rest)) return InputFormat::issy;
  if (model::issy::looks_like_llissy(rest)) return InputFormat::llissy;
  const bool has_rpg_comment = comments_of(InputFormat::rpg).has(opener) && !opener.empty();
  if (has_rpg_comment && model::looks_like_rpg(first_word(rest))) return InputFormat::rpg;
  if (looks_like_hv(rest)) return InputFormat::hv;
  if (model::looks_like_rpg(rest)) return InputFormat::rpg;
  if (words::looks_like_blocks(rest) || opener.starts_with('/')) return InputFormat::blocks;
  return has_rpg_comment ? InputFormat::rpg : InputFormat::hv;
}

const CommentStyle& comments_of(InputFormat format) {
  static constexpr CommentStyle pgsolver = {"a PGSolver file has no comments"};
  static constexpr CommentStyle aiger = {"an AIGER file has comments only at its end, after a line 'c'"};
  static constexpr CommentStyle rpg = {"in an .rpg file, a comment starts with ';'", {";"}};
  static constexpr CommentStyle blocks = {"in the block format, a comment starts with '//' or '/*'",
                                          {"//", "/*"}};
  static constexpr CommentStyle issy = {"in an .issy file, a comment starts with '//' or '/*'", {"//", "/*"}};
  static constexpr CommentStyle llissy = {"in an .llissy file, a comment starts with ';'", {";"}};
  switch (format) {
    case InputFormat::issy: return issy;
    case InputFormat::llissy: return llissy;
    case InputFormat::pgsolver: return pgsolver;
    case InputFormat::aiger: return aiger;
    case InputFormat::rpg: return rpg;
    case InputFormat::blocks: return blocks;
    case InputFormat::hv: break;
  }
  return hv_comments;
}

void require_own_comments(std::string_view text, InputFormat format, const std::string& file) {
  const CommentStyle& style = comments_of(format);
  for (std::string_view rest = after_spaces(text); !leading_opener(rest).empty();
       rest = after_comment(rest)) {
    if (style.has(leading_opener(rest))) continue;
    const std::string_view before = text.substr(0, text.size() - rest.size());
    const std::size_t line_start = before.rfind('\n') + 1;  // npos + 1 is 0
    const std::string_view line = text.substr(line_start, text.find('\n', line_start) - line_start);
    const auto line_number = 1 + static_cast<std::size_t>(std::ranges::count(before, '\n'));
    fail_at({file, line_number, line, before.size() - line_start},
            "this looks like a comment, but " + std::string(style.advice));
  }
}

}  // namespace haven::api
