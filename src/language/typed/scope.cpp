#include "language/typed/scope.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/text.hpp"

namespace haven::language {

using terms::Sort;

std::string Type::describe() const {
  if (enumeration) return "a case of " + enumeration->name;
  if (sort == Sort::boolean) return "a condition";
  return sort == Sort::integer ? "an integer" : "a real number";
}

Scope::Scope(const Source& source, Budget& budget)
    : player{Sort::integer,
             std::make_shared<const Enumeration>(Enumeration{"{player0, player1}", {"player0", "player1"}})},
      source_(&source),
      budget_(&budget) {
  globals_["false"].value = {terms::truth(false)};
  globals_["true"].value = {terms::truth(true)};
  globals_["player0"].value = {terms::constant(0), player};
  globals_["player1"].value = {terms::constant(1), player};
}

void Scope::declare(const Token& name, Symbol symbol) {
  if (find(name.text) != nullptr) fail(name, fmt::format("{} is already declared", quote(name.text)));
  if (open_blocks_ > 0) {
    locals_.emplace_back(name.text, std::move(symbol));
  } else {
    globals_.emplace(name.text, std::move(symbol));
  }
}

const Symbol* Scope::find(std::string_view name) const {
  for (const auto& [local, symbol] : locals_) {
    if (local == name) return &symbol;
  }
  const auto global = globals_.find(name);
  return global == globals_.end() ? nullptr : &global->second;
}

const Symbol& Scope::look_up(const Token& name) const {
  if (const Symbol* symbol = find(name.text)) return *symbol;
  std::vector<std::string> known = {"abs", "min", "max", "sum", "forall", "exists"};
  for (const auto& entry : globals_) known.emplace(known.begin(), entry.first);
  for (const auto& entry : locals_) known.emplace(known.begin(), entry.first);
  fail(name, fmt::format("{} is not declared", quote(name.text)), did_you_mean(name.text, known));
}

void Scope::charge(const Token& where, const terms::Number& steps) {
  budget_->poll(32);
  expansion_ += steps;
  if (expansion_ > max_expansion) {
    fail(where, fmt::format("the game expands past the limit of {} steps here", max_expansion));
  }
}

void Scope::fail(const Token& where, std::string_view message, std::string_view hint) const {
  source_->fail(where.offset, message, hint);
}

}  // namespace haven::language
