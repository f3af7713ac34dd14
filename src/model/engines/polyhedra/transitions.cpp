#include "model/engines/polyhedra/transitions.hpp"

#include <set>

#include "polyhedra/projection.hpp"
#include "polyhedra/search.hpp"

namespace haven::model::polyhedral {

Transitions::Transitions(const Layout& layout, Space& space) : layout_(layout), space_(space) {
  domain_ = convex_part(layout.game().domain, layout.data(), {});
  for (const GroundMove& step : layout.moves()) {
    std::set<std::size_t> read;
    const auto add_reads = [&](const Term& term) {
      for_each_node(term, [&](const Term& node) {
        space_.spend(8);
        if (const auto index = node->op == terms::Op::variable ? layout.control_index(node) : std::nullopt)
          read.insert(*index);
      });
    };
    add_reads(step.guard);
    for (const Term& variable : layout.game().state) {
      const Term& next = step.next[variable->index];
      if (next != variable && !is_number(next)) add_reads(next);
    }
    rules_.push_back({&step, {read.begin(), read.end()}});
  }
}

Polyhedron Transitions::convex_part(const Term& formula, const Terms& variables,
                                    const ControlValues& location) {
  Linearizer linearizer(layout_, space_, location, {});
  Polyhedron convex;
  for (const Term& part : conjuncts(formula)) {
    const bool is_plain =
        is_comparison(part) && std::ranges::all_of(part->operands, [&](const Term& operand) {
          return operand->op == terms::Op::variable && (!location.empty() || !layout_.control_index(operand));
        });
    if (is_plain && linearizer.where(part).size() == 1) convex.add(linearizer.where(part).front());
  }
  for (const Term& variable : variables) {
    if (variable->sort != Sort::boolean) continue;
    const Form* axis = space_.axis(layout_.dimension_of(variable));
    convex.add({{axis, 1}, {axis->opposite, 0}});
  }
  return convex;
}

std::vector<const Branch*> Transitions::at(const ControlValues& location) {
  Linearizer shared(layout_, space_, location, domain_);
  std::vector<const Branch*> branches;
  ControlValues key;
  for (Rule& rule : rules_) {
    space_.spend(8);
    key.clear();
    for (const std::size_t index : rule.control_read) key.push_back(location[index]);
    const auto [entry, is_new] = rule.known.try_emplace(key);
    if (is_new && rule.step->arguments.empty()) {
      entry->second = branches_of(*rule.step, shared, {});
    } else if (is_new) {
      const Polyhedron ranges = convex_part(rule.step->guard, rule.step->arguments, location);
      Linearizer own(layout_, space_, location, domain_ & ranges);
      entry->second = branches_of(*rule.step, own, ranges);
    }
    for (const Branch& branch : entry->second) branches.push_back(&branch);
  }
  return branches;
}

void Transitions::assign(Partial& partial, const Term& variable, Affine value) const {
  const auto control = layout_.control_index(variable);
  const auto modulus = layout_.modulus_of(variable);
  if (control) {
    const Rational fixed =
        modulus ? value.constant - (*modulus * (value.constant / *modulus).floor()) : value.constant;
    if (!fixed.numerator().is_small()) throw GaveUp("a control variable outgrows 64 bits");
    partial.branch.changes.emplace_back(*control, fixed.numerator().word());
    if (!modulus) return;
    value = Affine().add(value.add({{}, fixed}, -1), 1 / *modulus);
  }
  const Dimension dimension = layout_.dimension_of(variable);
  if (value != Affine::of(dimension)) partial.images.emplace_back(dimension, std::move(value));
}

auto Transitions::split(const std::vector<Partial>& partials, const Term& variable,
                        const Linearizer::Cases& cases) -> std::vector<Partial> {
  constexpr std::size_t max_branches = 1024;
  std::vector<Partial> longer;
  for (const Partial& partial : partials) {
    for (const auto& [when, value] : cases) {
      Partial extended = partial;
      if (cases.size() > 1) {
        Union& guard = extended.branch.guard;
        for (Polyhedron& part : guard) part.add(when);
        std::erase_if(guard, [&](const Polyhedron& part) { return is_empty(space_, part & domain_); });
        if (guard.empty()) continue;
      }
      assign(longer.emplace_back(std::move(extended)), variable, value);
    }
    if (longer.size() > max_branches) throw GaveUp("a move splits into too many cases");
  }
  return longer;
}

std::vector<Branch> Transitions::branches_of(const GroundMove& step, Linearizer& linearizer,
                                             const Polyhedron& context) {
  constexpr std::size_t max_corner_arguments = 2;
  const Union guard = linearizer.intersection(linearizer.where(step.guard), {context});
  if (guard.empty()) return {};
  std::vector<Partial> partials = {{{step.move->player, guard, nullptr, {}, {}}, {}}};
  for (const Term& variable : layout_.game().state) {
    const Term& next = step.next[variable->index];
    if (next == variable) continue;
    partials = split(partials, variable,
                     layout_.control_index(variable)
                         ? linearizer.cases_by_remainder(next, layout_.modulus_of(variable).value_or(1))
                         : linearizer.cases_of(next));
  }
  std::vector<Branch> branches;
  for (auto& [branch, images] : partials) {
    branch.update = &updates_.try_emplace(images, space_, images).first->second;
    drop_unread_arguments(branch, step.arguments);
    if (!branch.arguments.empty() && branch.arguments.size() <= max_corner_arguments)
      add_corners(branch, branches);
    branches.push_back(std::move(branch));
  }
  return branches;
}

void Transitions::add_corners(const Branch& branch, std::vector<Branch>& corners) {
  const Dimension argument = branch.arguments.back();
  for (const Polyhedron& part : branch.guard) {
    for (const Constraint& bound : part) {
      const polyhedra::Integer weight = bound.form->weight_of(argument);
      const bool is_attained = !bound.is_strict && (!space_.is_integer(argument) ||
                                                    (bound.form->is_integral && abs(weight).is_one()));
      if (weight.is_zero() || !is_attained) continue;
      const Affine excess = Affine::of(*bound.form).add({{}, bound.bound}, -1);
      const AffineMap at_bound(space_, {{argument, Affine::of(argument).add(excess, Rational(-1, weight))}});
      const auto images = branch.update->images_after(at_bound);
      Branch corner = {branch.player,
                       {at_bound.preimage(part)},
                       &updates_.try_emplace(images, space_, images).first->second,
                       {branch.arguments.begin(), branch.arguments.end() - 1},
                       branch.changes,
                       true};
      if (is_empty(space_, corner.guard.front() & domain_)) continue;
      if (corner.arguments.empty()) {
        corners.push_back(std::move(corner));
      } else {
        add_corners(corner, corners);
      }
    }
  }
}

void Transitions::drop_unread_arguments(Branch& branch, const Terms& arguments) {
  std::vector<Dimension> unread;
  for (const Term& argument : arguments) {
    const Dimension dimension = layout_.dimension_of(argument);
    (branch.update->reads(dimension) ? branch.arguments : unread).push_back(dimension);
  }
  if (unread.empty()) return;
  Union guard;
  for (const Polyhedron& part : branch.guard) {
    const auto shadow = project(space_, part, unread, domain_);
    if (!shadow) {
      branch.arguments.insert(branch.arguments.end(), unread.begin(), unread.end());
      return;
    }
    for (const Polyhedron& piece : *shadow) add_part(guard, piece);
  }
  branch.guard = std::move(guard);
}

}  // namespace haven::model::polyhedral
