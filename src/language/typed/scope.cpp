#include "language/typed/scope.hpp"

#include <fmt/core.h>

#include <ranges>

#include "base/text.hpp"

namespace haven::language::typed {

std::optional<Fault> Scope::declare(const Token& name, const Symbol& symbol) {
  if (find(name.text) != nullptr) {
    return Fault{name.offset, fmt::format("{} is already declared", quote(name.text))};
  }
  if (locals_.open_blocks > 0) {
    locals_.symbols.emplace(name.text, symbol);
    locals_.order.push_back(name.text);
  } else {
    globals_.emplace(name.text, symbol);
  }
  return std::nullopt;
}

std::optional<Fault> Scope::declare_local(const Token& name, const Type& type) {
  return declare(name, {Expression::Kind::local, type, locals_.slots++});
}

const Symbol* Scope::find(std::string_view name) const {
  for (const auto* symbols : {&locals_.symbols, &globals_}) {
    if (const auto entry = symbols->find(name); entry != symbols->end()) return &entry->second;
  }
  return nullptr;
}

Fault Scope::undeclared(const Token& name) {
  // Each suggestion compares all names, and checking goes on after a fault. This keeps their total linear.
  constexpr std::size_t max_compared_names = 1'000'000;
  Fault fault = {name.offset, fmt::format("{} is not declared", quote(name.text))};
  if (is(name, "next") || is(name, "always") || is(name, "eventually"))
    fault.hint = "as a temporal operator, it needs a condition after it";
  if (compared_names_ > max_compared_names) return fault;
  std::vector<std::string> known;
  for (const auto* symbols : {&locals_.symbols, &globals_}) {
    for (const auto& entry : std::views::reverse(*symbols)) known.emplace_back(entry.first);
  }
  known.insert(known.end(), {"abs", "min", "max", "sum", "forall", "exists"});
  compared_names_ += known.size();
  if (std::string hint = did_you_mean(name.text, known); !hint.empty()) fault.hint = std::move(hint);
  return fault;
}

std::set<std::string_view> Scope::global_names() const {
  std::set<std::string_view> names;
  for (const auto& entry : globals_) names.insert(names.end(), entry.first);
  return names;
}

}  // namespace haven::language::typed
