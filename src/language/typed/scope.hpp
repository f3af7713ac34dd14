// What the names in a model stand for. A name may hide no other, so that each means one thing wherever it
// stands. Only the parameters of a definition may repeat a global name.
#pragma once

#include <map>
#include <utility>

#include "language/typed/tree.hpp"

namespace haven::language::typed {

struct Symbol {
  /// Of the expression that the name becomes; `call` for a definition.
  Expression::Kind kind = Expression::Kind::constant;
  /// A definition has none.
  Type type = Type::none();
  /// As in the expression; of a definition, its number.
  std::size_t index = 0;
};

class Scope {
 public:
  /// The name is global unless a block is open. If it is taken, nothing is declared.
  [[nodiscard]] std::optional<Fault> declare(const Token& name, const Symbol& symbol);
  /// Declares a local value in the next slot.
  [[nodiscard]] std::optional<Fault> declare_local(const Token& name, const Type& type);
  [[nodiscard]] Slot next_slot() const { return locals_.slots; }

  /// Runs `action`, and then forgets the names that it declared.
  template <class Action>
  auto in_block(Action action) {
    const std::size_t names = locals_.order.size();
    const Slot slots = locals_.slots;
    ++locals_.open_blocks;
    auto result = action();
    --locals_.open_blocks;
    locals_.slots = slots;
    for (; locals_.order.size() > names; locals_.order.pop_back())
      locals_.symbols.erase(locals_.order.back());
    return result;
  }

  /// Runs `action` where only the global names and these parameters can be seen.
  template <class Action>
  auto in_function(const std::vector<Token>& names, const std::vector<Type>& types, Action action) {
    Locals outer = std::exchange(locals_, {});
    for (std::size_t i = 0; i < names.size(); ++i) {
      locals_.symbols.emplace(names[i].text, Symbol{Expression::Kind::local, types[i], locals_.slots++});
    }
    auto result = in_block(action);
    locals_ = std::move(outer);
    return result;
  }

  [[nodiscard]] const Symbol* find(std::string_view name) const;
  /// The fault for a name that `find` does not know, with a suggestion.
  Fault undeclared(const Token& name);

  [[nodiscard]] std::size_t global_count() const { return globals_.size(); }
  [[nodiscard]] std::set<std::string_view> global_names() const;

 private:
  struct Locals {
    std::map<std::string_view, Symbol> symbols;
    /// The names that blocks declared, oldest first.
    std::vector<std::string_view> order;
    Slot slots = 0;
    std::size_t open_blocks = 0;
  };

  std::map<std::string_view, Symbol> globals_;
  Locals locals_;
  std::size_t compared_names_ = 0;
};

}  // namespace haven::language::typed
