// Terms in SMT-LIB's syntax.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <unordered_map>

#include "base/source.hpp"
#include "terms/term.hpp"

namespace haven::terms {

/// A function was applied to operands that it does not take.
class BadApplication : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The linear functions of SMT-LIB, by name. Throws BadApplication.
Term apply(std::string_view function, const Terms& operands);

/// Shared subterms are written once, with `let`. `names` is by variable index.
std::string to_smtlib(const Term& term, const std::vector<std::string>& names);
/// The same for a place that takes `sort`, so an integer may be written as a real.
std::string to_smtlib(const Term& term, Sort sort, const std::vector<std::string>& names);

/// A cursor over S-expressions, with comments from `;` to the end of the line.
class SmtlibReader {
 public:
  using LookUp = std::function<std::optional<Term>(std::string_view)>;
  static constexpr std::size_t max_nesting = 1000;

  /// Keeps references to `source` and `budget`. `look_up` gives the variable with a name.
  SmtlibReader(const Source& source, LookUp look_up, Budget& budget, std::size_t nesting_limit = max_nesting);

  /// A parenthesis or a symbol; empty at the end.
  [[nodiscard]] std::string_view peek() const { return token_; }
  std::string_view take();
  bool skip(std::string_view word) { return token_ == word && !take().empty(); }
  void expect(std::string_view word);
  std::string_view expect_symbol(std::string_view what);

  Term read_term();
  Term read_formula();

  /// Runs `read` one level deeper.
  template <class Read>
  auto nested(Read read) {
    if (++depth_ > nesting_limit_) {
      fail(token_, "nested deeper than the limit of " + std::to_string(nesting_limit_));
    }
    auto result = read();
    --depth_;
    return result;
  }

  /// `where` is a token of this source.
  [[noreturn]] void fail(std::string_view where, std::string_view message, std::string_view hint = {}) const;
  [[noreturn]] void unexpected(std::string_view wanted, std::string_view hint = {}) const;

 private:
  Term read_symbol();
  Term read_application();
  Term read_let();

  const Source& source_;
  LookUp look_up_;
  Budget& budget_;
  std::size_t nesting_limit_;
  std::string_view token_;
  std::size_t depth_ = 0;
  std::unordered_map<std::string_view, Terms> bound_;
};

}  // namespace haven::terms
