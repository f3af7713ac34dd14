// What the names in a .hv file stand for, and the state in which its expressions are being read.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "language/syntax/syntax.hpp"
#include "terms/term.hpp"

namespace haven::language {

struct Enumeration {
  std::string name;
  std::vector<std::string> cases;
};

struct Type {
  terms::Sort sort = terms::Sort::boolean;
  /// If set, the integers 0, 1, ... stand for its cases.
  std::shared_ptr<const Enumeration> enumeration = nullptr;

  bool operator==(const Type&) const = default;
  [[nodiscard]] bool is_number() const { return sort != terms::Sort::boolean && !enumeration; }
  /// "a condition", "an integer", ...
  [[nodiscard]] std::string describe() const;
};

struct Value {
  terms::Term term;
  Type type = {};
  /// It comes from a division of integers that can leave a remainder, such as 1 / 2.
  bool is_rounded = false;
};

struct Symbol {
  enum class Kind : std::uint8_t { constant, variable, argument, definition };

  Kind kind = Kind::constant;
  /// The type of all but a definition, and the term of a constant.
  Value value = {};
  /// Of a variable or argument: its elements are consecutive in `Scope::store`, row by row.
  std::vector<std::size_t> dimensions = {};
  std::size_t first = 0;
  /// Of a definition.
  std::vector<Token> parameters = {};
  std::shared_ptr<const Expression> body = nullptr;
};

class Scope {
 public:
  /// How many steps loops, quantifiers, arrays and definitions may expand to.
  static constexpr std::size_t max_expansion = 2'000'000;

  static constexpr std::string_view sweep_hint = "'haven sweep' solves the game for value after value";

  /// Keeps pointers to both arguments.
  Scope(const Source& source, Budget& budget);

  /// A name may hide no other, so that each means one thing wherever it stands.
  void declare(const Token& name, Symbol symbol);
  /// Runs `action`, and then forgets the names that it declared.
  template <class Action>
  void locally(Action action) {
    ++open_blocks_;
    const std::size_t before = locals_.size();
    action();
    locals_.resize(before);
    --open_blocks_;
  }
  /// Runs `action` where only the global names and `parameters` can be seen.
  template <class Action>
  void apart(std::vector<std::pair<std::string_view, Symbol>> parameters, Action action) {
    locals_.swap(parameters);
    locally(action);
    locals_.swap(parameters);
  }

  [[nodiscard]] const Symbol* find(std::string_view name) const;
  /// Fails, with a suggestion, if the name is unknown.
  [[nodiscard]] const Symbol& look_up(const Token& name) const;

  /// Counts against `max_expansion`.
  void charge(const Token& where, const terms::Number& steps);
  [[noreturn]] void fail(const Token& where, std::string_view message, std::string_view hint = {}) const;
  [[nodiscard]] Budget& budget() const { return *budget_; }

  /// The current value of each variable and argument, by index. Assignments change it.
  terms::Terms store;
  /// What is known to hold of the variables and arguments: their ranges, and the conditions around the
  /// expression being read.
  terms::Terms facts;
  /// The variables that stand for parameters.
  terms::Terms free_parameters;
  /// The type of `player0` and `player1`.
  Type player;

 private:
  const Source* source_;
  Budget* budget_;
  std::map<std::string_view, Symbol> globals_;
  std::vector<std::pair<std::string_view, Symbol>> locals_;
  std::size_t open_blocks_ = 0;
  terms::Number expansion_ = 0;
};

}  // namespace haven::language
