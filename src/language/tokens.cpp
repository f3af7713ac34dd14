#include "language/tokens.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/hints.hpp"
#include "base/keywords.hpp"
#include "base/text.hpp"
#include "base/unicode.hpp"
#include "terms/numbers.hpp"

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

Tokens::Tokens(const Source& source, const SymbolRules& rules, Budget& budget)
    : source_(&source), rules_(&rules), budget_(&budget) {
  advance();
}

bool Tokens::at_any(std::initializer_list<std::string_view> words) const {
  return std::ranges::any_of(words, [&](std::string_view word) { return at(word); });
}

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

std::optional<Token> Tokens::take_number() {
  if (at_end()) return std::nullopt;
  const std::string_view rest = source_->text().substr(current_.offset);
  const std::size_t length = terms::decimal_length(rest);
  const std::size_t end = current_.offset + length;
  if (length == 0 || end < position_ || end_of_word(end) != end) return std::nullopt;
  current_.type = Token::Type::number;
  current_.text = rest.substr(0, length);
  position_ = end;
  return take();
}

// A ';' that starts a line is refused: it would be meant as a comment, and what follows must not take effect.
void Tokens::end_statement(std::string_view wanted, std::string_view hint) {
  if (statement_goes_on()) unexpected(wanted, hint);
  if (!current_.starts_line) skip(";");
}

const UsedNames& Tokens::used_names() const {
  std::optional<UsedNames>& known = *used_names_;
  if (known) return *known;
  UsedNames names;
  Token before;
  for (Tokens all(*source_, *rules_, *budget_); !all.at_end();) {
    const Token word = all.take();
    if (is(before, "let") && all.at("(")) {
      names.functions.insert(word.text);
    } else if (word.type == Token::Type::name &&
               (is(before, "enum") || all.at_any({":", ",", "[", "=", "}", ")", "<", "in"}))) {
      names.others.insert(word.text);
    }
    before = word;
  }
  return known.emplace(std::move(names));
}

void Tokens::fail(const Token& where, std::string_view message, std::string_view hint) const {
  source_->fail(where.offset, message, hint);
}

// What is missing at the end of a line is shown there, not at whatever the next line starts with.
void Tokens::unexpected(std::string_view wanted, std::string_view hint) const {
  if (at("'")) hint = "a prime follows only the variable that a move sets, as in x' = x + 1";
  if (at_end()) source_->fail(previous_end_, fmt::format("expected {}, but the input ends", wanted), hint);
  const std::string_view text = source_->text();
  const bool is_on_next_line = current_.starts_line && previous_end_ > 0 && text[previous_end_ - 1] != ';';
  if (is_on_next_line && comment_opener(text.substr(current_.offset)).empty()) {
    source_->fail(previous_end_, fmt::format("expected {} before the end of the line", wanted), hint);
  }
  const auto symbol = current_.type == Token::Type::symbol ? symbol_from(current_.offset) : std::nullopt;
  const std::string_view found = symbol ? symbol->written : current_.text;
  fail(current_, fmt::format("expected {}, found {}", wanted, quote(found)), hint);
}

void Tokens::fail_nesting() const {
  fail(current_, fmt::format("nested deeper than the limit of {}", max_nesting));
}

std::optional<MathSymbol> Tokens::symbol_from(std::size_t start) const {
  return rules_->reads_symbols ? symbol_at(source_->text().substr(start)) : std::nullopt;
}

std::size_t Tokens::end_of_word(std::size_t start) const {
  const std::string_view text = source_->text();
  while (start < text.size() && is_name_character(text[start])) {
    if (rules_->reads_spaces && (unicode_space_length(text.substr(start)) > 0 || symbol_from(start))) break;
    ++start;
  }
  return start;
}

std::size_t Tokens::end_of_protected_name(std::size_t start) const {
  std::size_t longest = start;
  for (std::size_t end = start; end - start < rules_->longest_name;) {
    budget_->poll();
    const auto symbol = symbol_from(end);
    const std::size_t next = symbol ? end + symbol->written.size() : end_of_word(end);
    if (next == end) break;
    end = next;
    if (rules_->names.contains(source_->text().substr(start, end - start))) longest = end;
  }
  return longest;
}

bool Tokens::skip_blanks() {
  bool has_line_end = false;
  for (std::size_t length = 1; length > 0; position_ += length) {
    const std::string_view rest = source_->text().substr(position_);
    if (rest.starts_with('#')) {
      length = std::min(rest.find('\n'), rest.size());
    } else if (!rest.empty() && is_space(rest[0])) {
      length = 1;
      has_line_end = has_line_end || rest[0] == '\n';
    } else {
      length = rules_->reads_spaces ? unicode_space_length(rest) : 0;
    }
  }
  return has_line_end;
}

void Tokens::advance() {
  budget_->poll();
  const std::string_view text = source_->text();
  previous_end_ = position_;
  const bool starts_line = skip_blanks() || previous_end_ == 0 || at(";");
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
  } else if (const std::size_t name_end = end_of_protected_name(start); name_end > start) {
    finish(Token::Type::name, name_end);
  } else if (const auto symbol = symbol_from(start)) {
    finish(Token::Type::symbol, start + symbol->written.size());
    current_.text = symbol->meaning;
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
