#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/text.hpp"
#include "terms/numbers.hpp"
#include "terms/smtlib.hpp"

namespace haven::terms {
namespace {

std::string_view without_bars(std::string_view symbol) {
  return symbol.size() >= 2 && symbol.starts_with('|') && symbol.ends_with('|')
             ? symbol.substr(1, symbol.size() - 2)
             : symbol;
}

}  // namespace

SmtlibReader::SmtlibReader(const Source& source, LookUp look_up, Budget& budget, std::size_t nesting_limit)
    : source_(source),
      look_up_(std::move(look_up)),
      budget_(budget),
      nesting_limit_(nesting_limit),
      token_(source.text().substr(0, 0)) {
  take();
}

std::string_view SmtlibReader::take() {
  budget_.poll();
  std::string_view rest(token_.data() + token_.size(), source_.text().data() + source_.text().size());
  while (!rest.empty() && (is_space(rest[0]) || rest[0] == ';')) {
    rest.remove_prefix(rest[0] == ';' ? std::min(rest.find('\n'), rest.size()) : 1);
  }
  const std::size_t quoted = rest.starts_with('|') ? rest.find('|', 1) : 0;
  const std::size_t length = std::max<std::size_t>(1, rest.find_first_of("() \t\n\f\v", quoted));
  return std::exchange(token_, rest.substr(0, length));
}

void SmtlibReader::expect(std::string_view word) {
  if (!skip(word)) unexpected(quote(word));
}

std::string_view SmtlibReader::expect_symbol(std::string_view what) {
  if (token_.empty() || token_ == "(" || token_ == ")") unexpected(what);
  return without_bars(take());
}

Term SmtlibReader::read_term() {
  if (!skip("(")) return read_symbol();
  Term term = nested([&] { return skip("let") ? read_let() : read_application(); });
  expect(")");
  return term;
}

Term SmtlibReader::read_formula() {
  const std::string_view start = token_;
  Term term = read_term();
  if (term->sort != Sort::boolean) fail(start, "expected a condition, but this is a number");
  return term;
}

Term SmtlibReader::read_symbol() {
  if (token_ == "true" || token_ == "false") return truth(take() == "true");
  const std::string_view symbol = expect_symbol("a term");
  if (const auto bound = bound_.find(symbol); bound != bound_.end() && !bound->second.empty()) {
    return bound->second.back();
  }
  if (auto term = look_up_(symbol)) return *term;
  if (const auto number = parse_number(symbol)) return constant(*number);
  if (const std::string problem = number_problem(symbol); !problem.empty()) fail(symbol, problem);
  fail(symbol, fmt::format("{} is not declared", quote(symbol)));
}

Term SmtlibReader::read_application() {
  const std::string_view function = expect_symbol("a function");
  Terms operands;
  while (token_ != ")") operands.push_back(read_term());
  try {
    return terms::apply(function, operands);
  } catch (const std::runtime_error& error) {  // BadApplication or TooDeep
    fail(function, error.what());
  }
}

Term SmtlibReader::read_let() {
  std::vector<std::pair<std::string_view, Term>> bindings;
  expect("(");
  while (skip("(")) {
    const std::string_view name = expect_symbol("a name");
    bindings.emplace_back(name, read_term());
    expect(")");
  }
  expect(")");
  for (const auto& [name, term] : bindings) bound_[name].push_back(term);
  Term body = read_term();
  for (const auto& binding : bindings) bound_[binding.first].pop_back();
  return body;
}

void SmtlibReader::fail(std::string_view where, std::string_view message, std::string_view hint) const {
  source_.fail(std::min(static_cast<std::size_t>(where.data() - source_.text().data()), source_.end()),
               message, hint);
}

void SmtlibReader::unexpected(std::string_view wanted, std::string_view hint) const {
  fail(token_,
       fmt::format("expected {}, {}", wanted,
                   token_.empty() ? "but the input ends" : "found " + quote(token_)),
       hint);
}

}  // namespace haven::terms
