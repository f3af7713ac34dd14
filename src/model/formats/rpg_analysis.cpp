#include "model/formats/rpg_analysis.hpp"

#include <algorithm>

#include "terms/rewrite.hpp"

namespace haven::model {
namespace {

struct IncomingChoice {
  std::uint32_t source;
  const RpgProgram::Choice* choice;
};

/// By location, the choices that lead to it.
std::vector<std::vector<IncomingChoice>> incoming_choices(const RpgProgram& program) {
  std::vector<std::vector<IncomingChoice>> incoming(program.locations.size());
  for (std::uint32_t source = 0; source < program.locations.size(); ++source) {
    for (const auto& branch : program.locations[source].branches) {
      for (const auto& choice : branch.choices) incoming[choice.target].push_back({source, &choice});
    }
  }
  return incoming;
}

}  // namespace

// A variable is live where a condition reads it. From there liveness spreads backwards over each choice: to
// the variables that its update reads, or to the variable itself if the choice leaves it alone.
std::vector<std::set<std::uint32_t>> live_variables(const RpgProgram& program, Budget& budget) {
  std::vector<std::set<std::uint32_t>> live(program.locations.size());
  std::vector<std::pair<std::uint32_t, Term>> pending;
  const auto read_at = [&](std::uint32_t location, const Term& term) {
    budget.poll(64);
    for (const Term& variable : variables_in(term)) {
      const bool is_new = live[location].insert(variable->index).second;
      if (is_new && !program.is_input(variable)) pending.emplace_back(location, variable);
    }
  };
  for (std::uint32_t location = 0; location < live.size(); ++location) {
    for (const Term& test : program.locations[location].tests) read_at(location, test);
  }
  for (const auto incoming = incoming_choices(program); !pending.empty();) {
    const auto [location, output] = pending.back();
    pending.pop_back();
    for (const auto& [source, choice] : incoming[location]) {
      const auto update = choice->updates.find(output->index);
      read_at(source, update == choice->updates.end() ? output : update->second);
    }
  }
  return live;
}

std::vector<bool> won_locations(const RpgProgram& program, Budget& budget) {
  std::vector<bool> is_won;
  std::vector<std::size_t> pending;
  for (const auto& location : program.locations) {
    const bool is_good =
        program.type == RpgProgram::Type::parity ? location.rank.get_num() % 2 == 1 : location.rank > 0;
    if (!is_good) pending.push_back(is_won.size());
    is_won.push_back(is_good);
  }
  if (program.type == RpgProgram::Type::reach) return is_won;
  for (const auto incoming = incoming_choices(program); !pending.empty();) {
    const std::size_t location = pending.back();
    pending.pop_back();
    budget.poll(incoming[location].size());
    for (const IncomingChoice& edge : incoming[location]) {
      if (is_won[edge.source]) pending.push_back(edge.source);
      is_won[edge.source] = false;
    }
  }
  return is_won;
}

Term SufficientRange::holds(const Term& variable) const {
  return at_most(terms::constant(low), variable) & at_most(variable, terms::constant(high));
}

Term SufficientRange::representative(const Term& variable) const {
  const Term bottom = terms::constant(low);
  const Term top = terms::constant(high);
  return choose(below(variable, bottom), bottom + remainder(variable - bottom, period),
                choose(below(top, variable), top - remainder(top - variable, period), variable));
}

std::optional<SufficientRange> sufficient_range(const Term& variable, const Terms& uses, Budget& budget) {
  if (variable->sort != Sort::integer) return std::nullopt;
  Number period = 1;
  std::set<Number> thresholds;
  terms::TermMap<bool>
      follows_variable;  // Whether a term's value can change without bound with the variable.
  bool is_bounded = true;
  const auto visit = [&](const Term& node) {
    const bool has_it = node == variable || std::ranges::any_of(node->operands, [&](const Term& part) {
                          return follows_variable[part];
                        });
    const bool is_periodic = has_it && node->op == terms::Op::remainder;
    const bool is_threshold = has_it && is_comparison(node) && node->operands == Terms{variable};
    if (is_periodic) period = lcm(period.get_num(), node->number.get_num());
    if (is_threshold) thresholds.insert(node->number / node->weights[0]);
    if (has_it && (node->op == terms::Op::quotient || (is_comparison(node) && !is_threshold))) {
      is_bounded = false;
    }
    follows_variable[node] = has_it && !is_periodic && !is_threshold;
  };
  for (const Term& use : uses) {
    budget.poll(64);
    for_each_node(use, visit);
    if (!is_bounded || follows_variable[use]) return std::nullopt;
  }
  if (thresholds.empty()) return SufficientRange{0, period - 1, period};
  return SufficientRange{*thresholds.begin() - period, *thresholds.rbegin() + period, period};
}

}  // namespace haven::model
