#include "model/formats/issy/product.hpp"

#include <fmt/core.h>

#include <map>

#include "base/text.hpp"
#include "model/formats/issy/assignments.hpp"
#include "model/notation.hpp"
#include "solvers/smt.hpp"
#include "terms/evaluate.hpp"

namespace haven::model::issy {
namespace {

class ProductBuilder {
 public:
  ProductBuilder(const Specification& specification, const Source& source, Budget& budget)
      : specification_(specification),
        state_(specification.game.state),
        first_open_(static_cast<std::uint32_t>(state_.size())),
        source_(source),
        budget_(budget) {
    Terms next;
    Terms open;
    for (const Term& variable : state_) {
      next.push_back(primed(variable));
      open.push_back(terms::variable(first_open_ + variable->index, variable->sort));
      if (specification.is_input[variable->index]) inputs_.push_back(variable);
    }
    to_next_ = {state_, next};
    to_open_ = {next, open};
  }

  std::vector<ProductLocation> build() && {
    Parts initial;
    for (const Arena& arena : specification_.arenas) initial.push_back(&arena.locations[arena.initial]);
    number_of(initial);
    for (std::size_t location = 0; location < locations_.size(); ++location) {
      if (locations_[location].is_unsafe) continue;
      Parts target;
      add_transitions(location, Term(), target);
      locations_[location].has_move = where_movable(locations_[location]);
    }
    return std::move(locations_);
  }

 private:
  using Parts = std::vector<const Arena::Location*>;

  std::uint32_t number_of(const Parts& parts) {
    const auto [entry, is_new] = numbers_.try_emplace(parts, locations_.size());
    if (!is_new) return entry->second;
    ProductLocation& location = locations_.emplace_back(ProductLocation{parts, {}, {}});
    std::vector<std::string> names;
    for (std::size_t arena = 0; arena < parts.size(); ++arena) {
      names.push_back(parts[arena]->name);
      location.domain = location.domain & parts[arena]->domain;
      if (specification_.arenas[arena].objective == Objective::safety && parts[arena]->rank == 0)
        location.is_unsafe = true;
    }
    location.name = parts.empty() ? "running" : join(names, "_");
    return entry->second;
  }

  /// `target` has the next locations of the first arenas, and `relation` what those take.
  void add_transitions(std::size_t location, const Term& relation, Parts& target) {
    constexpr std::size_t max_transitions = 200'000;
    if (++transitions_ > max_transitions) {
      fail_at(locations_[location],
              fmt::format("the games have more transitions together than the limit of {}", max_transitions));
    }
    if (is_false(relation)) return;
    if (target.size() == specification_.arenas.size()) {
      const std::uint32_t number = number_of(target);
      locations_[location].transitions.push_back({number, relation & to_next_(locations_[number].domain)});
      return;
    }
    const Arena& arena = specification_.arenas[target.size()];
    for (const Arena::Transition& transition : locations_[location].parts[target.size()]->transitions) {
      budget_.poll(64);
      target.push_back(&arena.locations[transition.target]);
      add_transitions(location, relation & transition.relation, target);
      target.pop_back();
    }
  }

  /// Most files never need it.
  solvers::Smt& smt() { return smt_ ? *smt_ : smt_.emplace(2 * state_.size(), budget_); }

  Term where_movable(const ProductLocation& location) {
    constexpr std::size_t max_cases = 256;
    Terms settled;
    Terms open;
    for (const Arena::Transition& transition : location.transitions) {
      for (const Case& one :
           solve_for_next_values({to_open_(transition.relation), {}}, first_open_, max_cases, budget_)) {
        if (is_true(one.guard)) return one.guard;
        (open_variables(one.guard, first_open_).empty() ? settled : open).push_back(one.guard);
      }
    }
    Term movable = any_of(settled) | without_next_values(location, any_of(open) & !any_of(settled));
    if (!smt().find(location.domain & !movable)) return {};
    const auto blocked = inputs_.empty() ? smt().find(location.domain & !movable)
                                         : smt().find_for_all(location.domain, inputs_, !movable);
    if (!blocked) return movable;
    Terms shown = variables_in(movable & location.domain);
    std::erase_if(shown, [&](const Term& variable) { return specification_.is_input[variable->index]; });
    fail_at(location,
            fmt::format("the play might be blocked at {}{}: no input has a transition", quote(location.name),
                        shown.empty() ? "" : ", where " + values_text(specification_.game, shown, *blocked)));
  }

  /// Where some next values satisfy the relation. The projection is checked, as a verdict rests on it.
  Term without_next_values(const ProductLocation& location, const Term& relation) {
    const Terms open = open_variables(relation, first_open_);
    // Where integers and reals mix, the parts may never end, and each takes longer than the last.
    const auto has = [](const Terms& variables, Sort sort) {
      return std::ranges::any_of(variables, [&](const Term& variable) { return variable->sort == sort; });
    };
    const std::size_t max_parts =
        has(open, Sort::integer) && has(variables_in(relation), Sort::real) ? 100 : 1000;
    Terms parts;
    while (const auto values = smt().find(relation & !any_of(parts))) {
      parts.push_back(all_of(smt().project(implicant(relation, *values), open, *values)));
      if (parts.size() > max_parts) break;
    }
    const bool is_exact = parts.size() <= max_parts && (parts.empty() || open.empty() ||
                                                        !smt().find_for_all(any_of(parts), open, !relation));
    if (!is_exact)
      fail_at(location, "haven cannot work out which inputs have a transition from this location");
    return any_of(parts);
  }

  [[noreturn]] void fail_at(const ProductLocation& location, const std::string& message) const {
    source_.fail(location.parts.empty() ? 0 : location.parts[0]->offset, message);
  }

  const Specification& specification_;
  const Terms& state_;
  Terms inputs_;
  /// Z3's models need small indices, so there the next values follow the state.
  std::uint32_t first_open_;
  const Source& source_;
  Budget& budget_;
  terms::Substitution to_next_;
  terms::Substitution to_open_;
  std::optional<solvers::Smt> smt_;
  std::vector<ProductLocation> locations_;
  std::map<Parts, std::uint32_t> numbers_;
  std::size_t transitions_ = 0;
};

}  // namespace

std::vector<ProductLocation> product_of(const Specification& specification, const Source& source,
                                        Budget& budget) {
  return ProductBuilder(specification, source, budget).build();
}

}  // namespace haven::model::issy
