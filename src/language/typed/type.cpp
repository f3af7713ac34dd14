#include "language/typed/type.hpp"

#include <fmt/core.h>

#include "base/text.hpp"

namespace haven::language::typed {
namespace {

/// No rule can object to these two.
bool fits_anywhere(const Type& type) { return type == Type::mixed() || type == Type::none(); }

Type real_or_integer() { return {Type::Kind::real, nullptr, true}; }

}  // namespace

std::string Type::describe() const {
  switch (kind) {
    case Kind::condition: return "a condition";
    case Kind::integer: return "an integer";
    case Kind::real: return "a real number";
    case Kind::enumeration: return "a case of " + enumeration->name;
    case Kind::mixed: return "a value whose type depends on a condition";
    case Kind::none: break;
  }
  return "no value";
}

Type either(const Type& left, const Type& right) {
  if (left == right || right == Type::none()) return left;
  if (left == Type::none()) return right;
  return left.is_number() && right.is_number() ? real_or_integer() : Type::mixed();
}

Type arithmetic(const Type& left, const Type& right) {
  if (left == Type::none() || right == Type::none()) return Type::none();
  if (left == Type::real() || right == Type::real()) return Type::real();
  return left == Type::integer() && right == Type::integer() ? Type::integer() : real_or_integer();
}

std::optional<Fault> check_fits(const Token& where, const Type& wanted, const Type& found) {
  if (found == wanted || fits_anywhere(found) || (wanted == Type::real() && found.is_number()) ||
      (wanted == Type::integer() && found.may_be_integer)) {
    return std::nullopt;
  }
  return Fault{where.offset, fmt::format("expected {}, but this is {}", wanted.describe(), found.describe())};
}

std::optional<Fault> check_number(const Token& where, const Type& found) {
  if (found.is_number() || fits_anywhere(found)) return std::nullopt;
  return Fault{where.offset, fmt::format("expected a number, but this is {}", found.describe()),
               found.enumeration ? "" : "to count it, write (if ... then 1 else 0)"};
}

std::optional<Fault> check_alike(const Token& where, const Type& left, const Type& right) {
  if (left == right || (left.is_number() && right.is_number()) || fits_anywhere(left) ||
      fits_anywhere(right)) {
    return std::nullopt;
  }
  return Fault{where.offset, fmt::format("{} has {} on one side and {} on the other", quote(where.text),
                                         left.describe(), right.describe())};
}

std::optional<Fault> check_ordered(const Token& relation, const Type& found) {
  if (found.is_number() || fits_anywhere(found)) return std::nullopt;
  return Fault{relation.offset,
               fmt::format("{} compares numbers, and this is {}", quote(relation.text), found.describe())};
}

std::optional<Fault> check_remainder(const Token& operation, const Type& found) {
  if (found != Type::real()) return std::nullopt;
  return Fault{operation.offset, "'%' takes integers, not real numbers"};
}

}  // namespace haven::language::typed
