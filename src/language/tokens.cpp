#include "language/tokens.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/keywords.hpp"
#include "base/text.hpp"

namespace haven::language {
namespace {

constexpr auto double_symbols =
    std::to_array<std::string_view>({"->", "=>", "..", "==", "!=", "<=", ">=", "+=", "-=", "&&", "||"});

}  // namespace

const std::vector<std::string>& statement_keywords() {
  static const std::vector<std::string> keywords = [] {
    std::vector<std::string> all(line_keywords.begin(), line_keywords.end());
    all.insert(all.end(), objective_keywords.begin(), objective_keywords.end());
    return all;
  }();
  return keywords;
}

bool is_statement_keyword(const Token& token) {
  return std::ranges::any_of(statement_keywords(),
                             [&](std::string_view keyword) { return is(token, keyword); });
}

bool is_objective_keyword(const Token& token) {
  return std::ranges::any_of(objective_keywords,
                             [&](std::string_view keyword) { return is(token, keyword); });
}

Tokens::Tokens(const Source& source, Budget& budget) : source_(&source), budget_(&budget) { advance(); }

Token Tokens::second() const {
  Tokens ahead = *this;
  ahead.advance();
  return ahead.current_;
}

Token Tokens::take() {
  const Token taken = current_;
  if (at("(") || at("[")) ++open_brackets_;
  if ((at(")") || at("]")) && open_brackets_ > 0) --open_brackets_;
  advance();
  return taken;
}

bool Tokens::skip(std::string_view word) {
  if (!at(word)) return false;
  take();
  return true;
}

Token Tokens::expect(std::string_view word) {
  if (!at(word)) unexpected(quote(word));
  return take();
}

Token Tokens::expect_name(std::string_view what) {
  if (current_.type != Token::Type::name || is_digit(current_.text[0])) unexpected(what);
  return take();
}

Token Tokens::expect_label(std::string_view what) {
  if (!is_label(current_)) unexpected(what);
  return take();
}

void Tokens::expect_line_end() const {
  if (line_goes_on()) unexpected("the end of the line");
}

void Tokens::fail(const Token& where, std::string_view message, std::string_view hint) const {
  source_->fail(where.offset, message, hint);
}

// What is missing at the end of a line is shown there, not at whatever the next line starts with.
void Tokens::unexpected(std::string_view wanted, std::string_view hint) const {
  if (at("/")) hint = "a comment starts with '#'";
  if (at("'")) hint = "there are no primed variables; a move assigns, as in x = x + 1";
  if (at_end()) source_->fail(previous_end_, fmt::format("expected {}, but the input ends", wanted), hint);
  if (current_.starts_line && previous_end_ > 0) {
    source_->fail(previous_end_, fmt::format("expected {} before the end of the line", wanted), hint);
  }
  fail(current_, fmt::format("expected {}, found {}", wanted, quote(current_.text)), hint);
}

void Tokens::fail_nesting() const {
  fail(current_, fmt::format("nested deeper than the limit of {}", max_nesting));
}

std::size_t Tokens::end_of_word(std::size_t start) const {
  const std::string_view text = source_->text();
  while (start < text.size() && is_name_character(text[start])) ++start;
  return start;
}

void Tokens::advance() {
  budget_->poll();
  const std::string_view text = source_->text();
  previous_end_ = position_;
  bool starts_line = position_ == 0;
  while (position_ < text.size() && (is_space(text[position_]) || text[position_] == '#')) {
    starts_line = starts_line || text[position_] == '\n';
    position_ = text[position_] == '#' ? std::min(text.find('\n', position_), text.size()) : position_ + 1;
  }
  const std::size_t start = position_;
  const auto finish = [&](Token::Type type, std::size_t end) {
    current_ = {type, text.substr(start, end - start), start, starts_line};
    position_ = end;
  };
  if (start == text.size()) {
    current_ = {Token::Type::end, {}, previous_end_, true};
  } else if (text[start] == '"') {
    const std::size_t close = text.find_first_of("\"\n", start + 1);
    if (close == std::string_view::npos || text[close] != '"') {
      source_->fail(start, "this quote is never closed");
    }
    finish(Token::Type::string, close + 1);
    current_.text = text.substr(start + 1, close - start - 1);
  } else if (is_name_character(text[start])) {
    const std::size_t end = end_of_word(start);
    const auto is_digits = [&](std::size_t from, std::size_t to) {
      return from < to && std::ranges::all_of(text.substr(from, to - from), is_digit);
    };
    const bool has_fraction = text.substr(end).starts_with('.') && is_digits(end + 1, end_of_word(end + 1));
    if (is_digits(start, end)) {
      finish(Token::Type::number, has_fraction ? end_of_word(end + 1) : end);
    } else {
      finish(Token::Type::name, end);
    }
  } else {
    const bool is_double = std::ranges::find(double_symbols, text.substr(start, 2)) != double_symbols.end();
    finish(Token::Type::symbol, start + (is_double ? 2 : 1));
  }
}

}  // namespace haven::language
