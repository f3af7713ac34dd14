// The lexer of .hv, as a cursor. A statement starts on a new line, and runs on for as long as it is
// incomplete or the next line starts with an operator; so line ends are not tokens but a mark on them.
#pragma once

#include <cstdint>
#include <string_view>

#include "base/source.hpp"

namespace haven::language {

struct Token {
  enum class Type : std::uint8_t { name, number, string, symbol, end };

  Type type = Type::end;
  /// Of a string, without its quotes.
  std::string_view text;
  std::size_t offset = 0;
  bool starts_line = true;
};

/// Whether the token is this keyword or symbol. A string never is.
inline bool is(const Token& token, std::string_view word) {
  return token.type != Token::Type::string && token.text == word;
}

/// Letters and vertices may be called `l`, `007` or `"#"`.
inline bool is_label(const Token& token) {
  return token.type != Token::Type::symbol && token.type != Token::Type::end;
}

/// The words with which some form of the language starts a statement.
const std::vector<std::string>& statement_keywords();
bool is_statement_keyword(const Token& token);
bool is_objective_keyword(const Token& token);

/// A copy is an independent cursor, for looking ahead.
class Tokens {
 public:
  static constexpr std::size_t max_nesting = 200;

  /// Keeps pointers to both arguments.
  Tokens(const Source& source, Budget& budget);

  [[nodiscard]] const Token& peek() const { return current_; }
  /// The token after the next.
  [[nodiscard]] Token second() const;
  [[nodiscard]] bool at(std::string_view word) const { return is(current_, word); }
  [[nodiscard]] bool at_end() const { return current_.type == Token::Type::end; }
  /// Whether the next token belongs to the statement even if that is complete.
  [[nodiscard]] bool line_goes_on() const {
    return !at_end() && (!current_.starts_line || open_brackets_ > 0);
  }

  Token take();
  bool skip(std::string_view word);
  Token expect(std::string_view word);
  /// `what` describes the name for the error message.
  Token expect_name(std::string_view what);
  Token expect_label(std::string_view what);
  void expect_line_end() const;

  /// Runs `parse` one level deeper. Every recursion of a parser goes through here.
  template <class Parse>
  auto nested(Parse parse) {
    if (++depth_ > max_nesting) fail_nesting();
    auto result = parse();
    --depth_;
    return result;
  }

  [[noreturn]] void fail(const Token& where, std::string_view message, std::string_view hint = {}) const;
  /// "expected `wanted`, found ..."
  [[noreturn]] void unexpected(std::string_view wanted, std::string_view hint = {}) const;

  [[nodiscard]] Place place(const Token& token) const { return source_->place(token.offset); }
  [[nodiscard]] const Source& source() const { return *source_; }
  [[nodiscard]] Budget& budget() const { return *budget_; }

 private:
  void advance();
  [[nodiscard]] std::size_t end_of_word(std::size_t start) const;
  [[noreturn]] void fail_nesting() const;

  const Source* source_;
  Budget* budget_;
  Token current_;
  std::size_t position_ = 0;
  std::size_t previous_end_ = 0;
  std::size_t open_brackets_ = 0;
  std::size_t depth_ = 0;
};

}  // namespace haven::language
