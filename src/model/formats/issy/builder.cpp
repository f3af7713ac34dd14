#include "model/formats/issy/builder.hpp"

#include <fmt/core.h>

#include <map>
#include <set>

#include "base/text.hpp"
#include "terms/numbers.hpp"

namespace haven::model::issy {

void Builder::declare(std::string_view name, Sort sort, bool is_input) {
  constexpr std::size_t max_variables = 100'000;
  if (variable_names_.size() == max_variables)
    fail(name, fmt::format("there are more variables than the limit of {}", max_variables));
  if (!variable_names_.insert(name).is_new) fail(name, fmt::format("{} is already declared", quote(name)));
  result_.game.state.push_back(add_variable(result_.game, {std::string(name)}, sort));
  result_.is_input.push_back(is_input);
}

std::optional<Term> Builder::find(std::string_view name) const {
  const auto index = variable_names_.find(name);
  return index ? std::optional(result_.game.state[*index]) : std::nullopt;
}

Term Builder::next_value(std::string_view where, const Term& variable) const {
  if (result_.is_input[variable->index]) {
    fail(where,
         fmt::format("{} is an input, and so has no next value", quote(variable_names_[variable->index])));
  }
  return primed(variable);
}

Terms Builder::state_variables() const {
  Terms variables = result_.game.state;
  std::erase_if(variables, [&](const Term& variable) { return result_.is_input[variable->index]; });
  return variables;
}

void Builder::add_location(std::string_view name, std::string_view rank, const Term& domain) {
  if (!location_names_.insert(name).is_new)
    fail(name, fmt::format("the location {} is already declared", quote(name)));
  const auto number = std::ranges::all_of(rank, is_digit) ? terms::parse_number(rank) : std::nullopt;
  if (!number) fail(rank, fmt::format("expected a natural number, found {}", quote(rank)));
  for (const Term& variable : variables_in(domain)) {
    if (variable->index >= first_primed_index || result_.is_input[variable->index])
      fail(name, "the domain of a location cannot depend on inputs or next values");
  }
  arena_.locations.push_back({std::string(name), *number, domain, offset_of(name)});
}

std::uint32_t Builder::location_of(std::string_view name) const {
  if (const auto location = location_names_.find(name)) return *location;
  fail(name, fmt::format("{} is not a location of this game", quote(name)),
       did_you_mean(name, location_names_.all()));
}

void Builder::finish_game(std::string_view initial, std::string_view objective,
                          Repeats repeated_transitions) {
  const auto* known = std::ranges::find(objective_names, objective);
  if (known == objective_names.end()) {
    fail(objective, fmt::format("{} is not an objective", quote(objective)),
         "the objectives are " + join({objective_names.begin(), objective_names.end()}));
  }
  arena_.objective = static_cast<Objective>(known - objective_names.begin());
  arena_.initial = location_of(initial);
  constexpr std::size_t max_ranks = 1000;
  std::set<Number> ranks;
  for (Arena::Location& location : arena_.locations) {
    if (arena_.objective != Objective::parity && location.rank > 0) location.rank = 1;
    ranks.insert(location.rank);
  }
  if (ranks.size() > max_ranks)
    fail(objective, fmt::format("this game has more priorities than the limit of {}", max_ranks));
  std::map<std::pair<std::uint32_t, std::uint32_t>, Term> relations;
  for (const auto& [from, to, relation] : std::exchange(transitions_, {})) {
    const std::uint32_t source = location_of(from);
    if (!relations.insert_or_assign({source, location_of(to)}, relation).second &&
        repeated_transitions == Repeats::are_errors) {
      fail(from, fmt::format("there is already a transition from {} to {}", quote(from), quote(to)),
           "join the two with '||'");
    }
  }
  for (const auto& [ends, relation] : relations)
    arena_.locations[ends.first].transitions.push_back({ends.second, relation});
  constexpr std::size_t max_arenas = 1000;  // Their product is built by recursion.
  if (result_.arenas.size() == max_arenas)
    fail(objective, fmt::format("there are more games than the limit of {}", max_arenas));
  result_.arenas.push_back(std::exchange(arena_, {}));
  location_names_ = {};
}

Specification Builder::finish() && {
  if (result_.formulas.empty() && result_.arenas.empty())
    source_.fail(source_.end(), "there is no game and no formula in this file");
  return std::move(result_);
}

}  // namespace haven::model::issy
