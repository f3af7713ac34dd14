// Walks over terms. Each visits a shared node once.
#pragma once

#include <functional>
#include <unordered_map>

#include "terms/term.hpp"

namespace haven::terms {

template <class Value>
using TermMap = std::unordered_map<Term, Value, TermHash>;

/// Replaces terms, usually variables, all at once. It remembers its results, so keep it for reuse.
class Substitution {
 public:
  Substitution() = default;
  Substitution(const Terms& from, const Terms& to);
  /// Puts each of `variables` to its value.
  Substitution(const Terms& variables, const Values& values);

  Term operator()(const Term& term);

 private:
  TermMap<Term> results_;
};

/// Calls `visit` once for each node, operands first.
void for_each_node(const Term& term, const std::function<void(const Term&)>& visit);

/// The variables in a term.
Terms variables_in(const Term& term);

/// Turns each quotient and remainder that depends on `variables` into a new variable, which it appends to
/// them. Its indices start at `first_free`.
struct Purified {
  Term term;
  /// What the new variables must satisfy; this determines them.
  Term definitions;
  /// The quotient that each new variable stands for.
  Terms meanings;
};
Purified purify(const Term& term, Terms& variables, std::uint32_t first_free);

}  // namespace haven::terms
