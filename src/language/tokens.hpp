// The lexer of .hv, as a cursor. A statement starts on a new line or after ';'. It runs on for as long as it
// is incomplete or the next line starts with an operator. So a line end is not a token: the token after it is
// marked instead.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <memory>
#include <optional>
#include <set>
#include <string_view>
#include <vector>

#include "base/source.hpp"
#include "language/symbols.hpp"

namespace haven::language {

struct Token {
  enum class Type : std::uint8_t { name, number, string, symbol, end };

  Type type = Type::end;
  /// A string is without its quotes, and a symbol such as ≤ has its ASCII spelling.
  std::string_view text;
  std::size_t offset = 0;
  /// Also true after ';'.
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

/// What a file uses as names, going by the tokens around each word. The parser asks this of words that can
/// also be operators.
struct UsedNames {
  /// Definitions with a list of parameters.
  std::set<std::string_view> functions;
  std::set<std::string_view> others;
};

/// A copy is an independent cursor, for looking ahead.
class Tokens {
 public:
  static constexpr std::size_t max_nesting = 200;

  /// Keeps pointers to all arguments.
  Tokens(const Source& source, const SymbolRules& rules, Budget& budget);

  [[nodiscard]] const Token& peek() const { return current_; }
  /// The token after the next.
  [[nodiscard]] Token second() const;
  [[nodiscard]] bool at(std::string_view word) const { return is(current_, word); }
  [[nodiscard]] bool at_any(std::initializer_list<std::string_view> words) const;
  [[nodiscard]] bool at_end() const { return current_.type == Token::Type::end; }
  /// Whether the next token belongs to the statement even if that is complete.
  [[nodiscard]] bool statement_goes_on() const {
    return !at_end() && (open_brackets_ > 0 || (!current_.starts_line && !at(";")));
  }

  /// The source from `first` to the end of the last token that was taken.
  [[nodiscard]] std::string_view text_from(const Token& first) const {
    return source_->text().substr(first.offset, previous_end_ - first.offset);
  }

  Token take();
  bool skip(std::string_view word);
  /// Skips ∧ or ∨, but not the word of that `meaning`, which can be a letter or an action.
  bool skip_symbol(std::string_view meaning) { return current_.type == Token::Type::symbol && skip(meaning); }
  Token expect(std::string_view word);
  /// `what` describes the name for the error message.
  Token expect_name(std::string_view what);
  Token expect_label(std::string_view what);
  /// Takes the number that starts here, if one does. Only an expression may ask for `.5` or `1e-3`: in a
  /// graph or a regular expression, those are several tokens.
  std::optional<Token> take_number();
  /// Requires the end of the line, or takes a ';'.
  void end_statement(std::string_view wanted = "the end of the line", std::string_view hint = {});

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

  /// Of the whole file. The first call reads it.
  [[nodiscard]] const UsedNames& used_names() const;

  [[nodiscard]] const Source& source() const { return *source_; }
  [[nodiscard]] Budget& budget() const { return *budget_; }

 private:
  void advance();
  /// Moves past spaces and comments, and tells whether a line ended among them.
  bool skip_blanks();
  [[nodiscard]] std::optional<MathSymbol> symbol_from(std::size_t start) const;
  [[nodiscard]] std::size_t end_of_word(std::size_t start) const;
  /// Of the longest protected name that starts here; `start` if there is none.
  [[nodiscard]] std::size_t end_of_protected_name(std::size_t start) const;
  [[noreturn]] void fail_nesting() const;

  const Source* source_;
  const SymbolRules* rules_;
  Budget* budget_;
  std::shared_ptr<std::optional<UsedNames>> used_names_ = std::make_shared<std::optional<UsedNames>>();
  Token current_;
  std::size_t position_ = 0;
  std::size_t previous_end_ = 0;
  std::size_t open_brackets_ = 0;
  std::size_t depth_ = 0;
};

}  // namespace haven::language
