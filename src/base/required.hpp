#pragma once

#include <optional>

namespace haven {

/// The value of an optional that the caller knows to be set. Throws if it is not.
template <class Optional>
auto& required(Optional& optional) {
  if (!optional) throw std::bad_optional_access();
  return *optional;
}

}  // namespace haven
