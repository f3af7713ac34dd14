#pragma once

#include <unordered_map>

#include "terms/term.hpp"

namespace haven::language {

/// The current value of each of the game's variables, by index.
///
/// Adding to a term copies it, so a loop of `total += a[i]` would take quadratic time. Additions therefore
/// wait until the entry is read, and are then made in one sum.
class Store {
 public:
  [[nodiscard]] std::size_t size() const { return values_.size(); }
  void push_back(terms::Term value) { values_.push_back(std::move(value)); }

  terms::Term& operator[](std::size_t index) {
    if (auto waiting = addends_.extract(index)) {
      waiting.mapped().push_back(values_[index]);
      values_[index] = sum(waiting.mapped());
    }
    return values_[index];
  }

  void add_to(std::size_t index, terms::Term addend) { addends_[index].push_back(std::move(addend)); }

 private:
  terms::Terms values_;
  std::unordered_map<std::size_t, terms::Terms> addends_;
};

}  // namespace haven::language
