// Types, and the rules on where each may stand.
//
// An `if` whose condition turns out constant takes the type of the branch that it picks, and a sum over an
// empty range is the integer 0. So a few types depend on the parameters, and the type checker can only give
// an open type: `mixed`, or a real that `may_be_integer`. The rules let an open type pass wherever one of its
// possibilities would. Expansion, which knows the possibility that came true, applies them again.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "language/tokens.hpp"

namespace haven::language::typed {

struct Enumeration {
  std::string name;
  std::vector<std::string> cases;
};

struct Type {
  enum class Kind : std::uint8_t {
    condition,
    integer,
    real,
    enumeration,
    mixed,  ///< Of an `if` whose branches have unrelated types.
    none,   ///< Of an expression that never gives a value, because it is faulty.
  };

  Kind kind = Kind::condition;
  /// Two enumerations are the same only if they come from one declaration.
  std::shared_ptr<const Enumeration> enumeration = nullptr;
  /// Of a real.
  bool may_be_integer = false;

  bool operator==(const Type&) const = default;
  [[nodiscard]] bool is_number() const { return kind == Kind::integer || kind == Kind::real; }
  /// "a condition", "an integer", ...
  [[nodiscard]] std::string describe() const;

  static Type condition() { return {Kind::condition}; }
  static Type integer() { return {Kind::integer}; }
  static Type real() { return {Kind::real}; }
  static Type mixed() { return {Kind::mixed}; }
  static Type none() { return {Kind::none}; }
};

/// Of a value that has one type or the other.
Type either(const Type& left, const Type& right);

/// Of a sum or a product of two operands that passed `check_number`.
Type arithmetic(const Type& left, const Type& right);

/// An error that is reported only if the faulty code is expanded.
struct Fault {
  std::size_t offset = 0;
  std::string message;
  std::string hint = {};
};

// Each rule gives the fault at `where`, if there is one.

/// An integer may stand for a real.
std::optional<Fault> check_fits(const Token& where, const Type& wanted, const Type& found);
std::optional<Fault> check_number(const Token& where, const Type& found);
/// Both must be numbers, or else of one type.
std::optional<Fault> check_alike(const Token& where, const Type& left, const Type& right);
/// For an operand of `<`, `<=`, `>` or `>=`.
std::optional<Fault> check_ordered(const Token& relation, const Type& found);
/// For the result of `%`.
std::optional<Fault> check_remainder(const Token& operation, const Type& found);

}  // namespace haven::language::typed
