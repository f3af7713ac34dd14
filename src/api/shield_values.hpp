// Between a Shield's values and exact numbers.
#pragma once

#include "haven/shield.hpp"
#include "terms/term.hpp"

namespace haven::api {

/// Throws InputError if the value is not of the variable's type.
terms::Number to_number(const Shield::Value& value, const Shield::Variable& variable);
Shield::Value to_value(const terms::Number& number, Shield::Variable::Type type);

}  // namespace haven::api
