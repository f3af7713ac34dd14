#include "language/parameters.hpp"

#include <fmt/core.h>

#include <charconv>
#include <optional>

#include "base/text.hpp"

namespace haven::language {
namespace {

std::optional<std::int64_t> to_integer(std::string_view text) {
  std::int64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  return error == std::errc() && end == text.data() + text.size() ? std::optional(value) : std::nullopt;
}

std::int64_t apply(const Tokens& tokens, const Token& operation, std::int64_t left, std::int64_t right) {
  std::int64_t result = 0;
  bool overflows = false;
  if (is(operation, "+")) {
    overflows = __builtin_add_overflow(left, right, &result);
  } else if (is(operation, "-")) {
    overflows = __builtin_sub_overflow(left, right, &result);
  } else if (is(operation, "*")) {
    overflows = __builtin_mul_overflow(left, right, &result);
  } else {
    if (right <= 0) tokens.fail(operation, "the divisor must be positive");
    const std::int64_t remainder = (left % right) + (left % right < 0 ? right : 0);
    result = is(operation, "%") ? remainder : (left / right) - (left % right < 0 ? 1 : 0);
  }
  if (overflows) tokens.fail(operation, "this number is too large");
  return result;
}

}  // namespace

void Parameters::declare(Tokens& tokens) {
  const Token name = tokens.expect_name("the name of the parameter");
  if (contains(name.text)) tokens.fail(name, fmt::format("{} is already declared", quote(name.text)));
  for (const std::string_view word : {":", "int", "="}) tokens.expect(word);
  std::int64_t value = read_integer(tokens);
  if (const auto given = overrides_.find(std::string(name.text)); given != overrides_.end()) {
    const auto parsed = to_integer(given->second);
    if (!parsed)
      tokens.fail(name,
                  fmt::format("-p {0}: {0} takes an integer, not {1}", name.text, quote(given->second)));
    value = *parsed;
  }
  values_.emplace(name.text, value);
}

std::int64_t Parameters::read_integer(Tokens& tokens) const {
  std::int64_t value = read_product(tokens);
  while (tokens.at("+") || tokens.at("-")) {
    const Token operation = tokens.take();
    value = apply(tokens, operation, value, read_product(tokens));
  }
  return value;
}

std::int64_t Parameters::read_product(Tokens& tokens) const {
  std::int64_t value = read_factor(tokens);
  while (tokens.at("*") || tokens.at("/") || tokens.at("%")) {
    const Token operation = tokens.take();
    value = apply(tokens, operation, value, read_factor(tokens));
  }
  return value;
}

std::int64_t Parameters::read_factor(Tokens& tokens) const {
  const Token token = tokens.peek();
  if (tokens.skip("-")) return apply(tokens, token, 0, tokens.nested([&] { return read_factor(tokens); }));
  if (tokens.skip("(")) {
    const std::int64_t value = tokens.nested([&] { return read_integer(tokens); });
    tokens.expect(")");
    return value;
  }
  if (token.type == Token::Type::number) {
    const auto value = to_integer(tokens.take().text);
    if (!value) tokens.fail(token, "expected an integer that fits 64 bits");
    return *value;
  }
  const auto found = values_.find(tokens.expect_name("a number or a parameter").text);
  if (found == values_.end()) {
    tokens.fail(token, fmt::format("{} is not a parameter", quote(token.text)),
                did_you_mean(token.text, names()));
  }
  return found->second;
}

std::vector<std::string> Parameters::names() const {
  std::vector<std::string> names;
  names.reserve(values_.size());
  for (const auto& entry : values_) names.push_back(entry.first);
  return names;
}

void Parameters::require_all_used(std::string_view file) const {
  for (const auto& [name, value] : overrides_) {
    if (contains(name)) continue;
    throw InputError(fmt::format("{}: -p {}: this game has no such parameter; it has {}", file,
                                 printable(name), values_.empty() ? "none" : join(names())));
  }
}

}  // namespace haven::language
