#include "model/proof/split_set.hpp"

namespace haven::model {
namespace {

using terms::Op;

bool is_constant(const Term& term) { return is_number(term) || is_true(term) || is_false(term); }

/// The variable and the value, if the literal is `x`, `not x` or `x == value`.
std::optional<std::pair<Term, Term>> assignment_in(const Term& literal) {
  if (literal->op == Op::variable) return {{literal, terms::truth(true)}};
  if (literal->operands.size() != 1) return std::nullopt;
  if (literal->op == Op::negation) return {{literal->operands[0], terms::truth(false)}};
  if (literal->op != Op::equal) return std::nullopt;
  return {{literal->operands[0], terms::constant(literal->number / literal->weights[0])}};
}

/// By equal literals, and by tighter bounds on equal sums.
bool plainly_implies(const Term& tight, const Term& loose) {
  if (tight == loose) return true;
  if (loose->op == Op::conjunction) {
    return std::ranges::all_of(loose->operands,
                               [&](const Term& part) { return plainly_implies(tight, part); });
  }
  if (tight->op == Op::conjunction) {
    return std::ranges::any_of(tight->operands,
                               [&](const Term& part) { return plainly_implies(part, loose); });
  }
  return is_comparison(tight) && is_comparison(loose) && loose->op != Op::equal &&
         tight->operands == loose->operands && tight->weights == loose->weights &&
         tight->number < loose->number;
}

}  // namespace

bool SplitSet::Order::operator()(const Location& left, const Location& right) const {
  return std::ranges::lexicographical_compare(left, right, [](const Term& a, const Term& b) {
    return a != b && (a->op != b->op ? a->op < b->op : a->number < b->number);
  });
}

// (a or b) and c is filed as a and c, and b and c: that is how a set comes that was narrowed by a priority or
// a rank.
void SplitSet::add(const Term& set) {
  if (!control_->empty() && set->op == Op::conjunction && set->operands.size() > 1 &&
      set->operands[0]->op == Op::disjunction) {
    const Term common = terms::all_of({set->operands.begin() + 1, set->operands.end()});
    for (const Term& alternative : set->operands[0]->operands) file(alternative, common);
  } else {
    for (const Term& alternative : disjuncts(set)) file(alternative, Term());
  }
}

void SplitSet::file(const Term& alternative, const Term& common) {
  const Term whole = alternative & common;
  std::vector<std::optional<Term>> values(control_->size());
  Terms rest;
  for (const Term& literal : whole->op == Op::conjunction ? whole->operands : Terms{whole}) {
    const auto assignment = assignment_in(literal);
    const auto index = static_cast<std::size_t>(
        (assignment ? std::ranges::find(*control_, assignment->first) : control_->end()) - control_->begin());
    if (assignment && index < values.size() && !values[index]) {
      values[index] = assignment->second;
    } else {
      rest.push_back(literal);
    }
  }
  Location location;
  for (const std::optional<Term>& value : values) {
    if (value) location.push_back(*value);
  }
  if (location.size() < control_->size()) {
    parts_[{}].push_back(whole);
  } else {
    // A long proof would otherwise drag all its earlier, smaller polyhedra through each query.
    constexpr std::size_t latest = 64;
    Terms& parts = parts_[location];
    const Term part = terms::Substitution(*control_, location)(all_of(rest));
    const auto recent = parts.end() - static_cast<std::ptrdiff_t>(std::min(latest, parts.size()));
    parts.erase(
        std::remove_if(recent, parts.end(), [&](const Term& old) { return plainly_implies(old, part); }),
        parts.end());
    parts.push_back(part);
  }
}

std::vector<SplitSet::Location> SplitSet::locations() const {
  std::vector<Location> all;
  all.reserve(parts_.size());
  for (const auto& entry : parts_) all.push_back(entry.first);
  return all;
}

Term SplitSet::part(const Location& location) const {
  const auto found = parts_.find(location);
  return found == parts_.end() ? terms::truth(false) : any_of(found->second);
}

Term SplitSet::is_at(const Location& location) const {
  Terms equations;
  for (std::size_t index = 0; index < location.size(); ++index)
    equations.push_back(equal((*control_)[index], location[index]));
  return all_of(equations);
}

Term SplitSet::at(const Terms& values) const {
  if (values.empty()) return part({});
  if (std::ranges::all_of(values, is_constant))
    return part(values) | terms::Substitution(*control_, values)(part({}));
  Terms alternatives;
  for (const auto& [location, parts] : parts_) {
    const bool may_be_here =
        location.empty() || std::ranges::equal(values, location, [](const Term& value, const Term& here) {
          return value == here || !is_constant(value);
        });
    if (may_be_here) alternatives.push_back(is_at(location) & any_of(parts));
  }
  return any_of(alternatives);
}

}  // namespace haven::model
