#include "language/sizes/family.hpp"

#include <fmt/core.h>

#include "base/log.hpp"
#include "base/text.hpp"
#include "language/expansion/expander.hpp"
#include "language/expansion/model.hpp"
#include "language/sizes/translation.hpp"
#include "terms/numbers.hpp"

namespace haven::language::sized {
namespace {

/// From this size on, a model that fits is not expanded until something needs that.
constexpr std::size_t large_size = 100;

bool mentions_parameter(const typed::Expression& expression, std::size_t parameter) {
  return (expression.kind == typed::Expression::Kind::parameter && expression.index == parameter) ||
         std::ranges::any_of(expression.operands, [&](const typed::Expression& operand) {
           return mentions_parameter(operand, parameter);
         });
}

/// Its value as the user or the file writes it; empty if that is an expression.
std::string written_value(const typed::Parameter& parameter, const Overrides& overrides) {
  if (const auto given = overrides.find(std::string(parameter.name.text)); given != overrides.end())
    return given->second;
  return std::string(parameter.default_value.kind == typed::Expression::Kind::number
                         ? parameter.default_value.token.text
                         : "");
}

/// The errors of a few tiny sizes need not stand in the way of a larger one.
sizes::Game translate_for(std::optional<std::size_t> fixed, const Parsed& parsed, std::size_t size,
                          const Overrides& values, Budget& budget) {
  constexpr std::size_t least_usual_size = 8;
  try {
    return translate(parsed.tree, size, 1, values, parsed.source, budget);
  } catch (const InputError&) {
    if (fixed < least_usual_size) throw;
  }
  return translate(parsed.tree, size, least_usual_size, values, parsed.source, budget);
}

/// Translates now, and has the expansion at the smallest size find the errors that are not about sizes.
void translate_at_once(sizes::Family& family, const std::function<void(std::size_t)>& try_expansion,
                       Budget& budget) {
  std::shared_ptr<const sizes::Game> game = family.translate(budget);
  const auto smallest = game->sizes.first();
  if (!smallest || (family.size && !game->sizes.contains(*family.size)))
    throw InputError("no values of the free parameters meet the game's assumptions");
  try_expansion(*smallest);
  family.translate = [kept = std::move(game)](Budget& /*budget*/) { return kept; };
}

}  // namespace

std::optional<std::size_t> size_parameter(const typed::Model& tree, const Overrides& overrides) {
  const Overrides values = without_spaces(overrides);
  const bool has_free = std::ranges::any_of(values, [](const auto& entry) { return entry.second == "free"; });
  for (std::size_t index = 0; index < tree.parameters.size(); ++index) {
    const typed::Parameter& parameter = tree.parameters[index];
    if (parameter.type != typed::Type::integer() || (has_free && written_value(parameter, values) != "free"))
      continue;
    for (const typed::Variable& variable : tree.variables) {
      if (std::ranges::any_of(variable.sizes,
                              [&](const typed::Expression& size) { return mentions_parameter(size, index); }))
        return index;
    }
  }
  return std::nullopt;
}

Reading read_family(const std::shared_ptr<const Parsed>& parsed, std::size_t size, const Overrides& overrides,
                    std::vector<std::string>& warnings, Budget& budget) {
  constexpr double seconds_to_translate = 1;
  const Overrides values = without_spaces(overrides);
  const std::string name(parsed->tree.parameters[size].name.text);
  const std::string value = written_value(parsed->tree.parameters[size], values);
  const auto expand_at = [=](std::size_t at, std::vector<std::string>& remarks, Budget& limits) {
    Overrides fixed = values;
    fixed[name] = std::to_string(at);
    return expand_model(parsed->tree, fixed, parsed->source, remarks, limits);
  };
  const auto family = std::make_shared<sizes::Family>(sizes::Family{name, std::nullopt, nullptr, nullptr});
  if (value != "free") {
    const auto number = terms::parse_number(value);
    if (!number || terms::to_int64(*number).value_or(0) < 1)
      return {nullptr, expand_model(parsed->tree, overrides, parsed->source, warnings, budget)};
    family->size = number->get_num().get_ui();
  }
  family->translate = [=, fixed = family->size](Budget& limits) {
    auto game = std::make_shared<const sizes::Game>(translate_for(fixed, *parsed, size, values, limits));
    log_step(limits, "as words, for every {}: {}, and a transducer with {}", name,
             count_of(game->alphabet.size(), "letter"), count_of(game->words.moves.size(), "state"));
    return game;
  };
  family->expand = [=](std::size_t at, Budget& limits) {
    std::vector<std::string> given_already;
    return expand_at(at, given_already, limits);
  };
  const auto try_expansion = [&](std::size_t at) { expand_at(at, warnings, budget); };
  if (!family->size) {
    for (const typed::Parameter& other : parsed->tree.parameters) {
      if (other.name.text != name && written_value(other, values) == "free") {
        parsed->source.fail(other.name.offset,
                            fmt::format("a game for every {} cannot have a second free parameter", name),
                            Expander::sweep_hint);
      }
    }
    translate_at_once(*family, try_expansion, budget);
    return {family, std::nullopt};
  }
  try {
    Budget turn = budget.turn(seconds_to_translate);
    if (family->size >= large_size) {
      translate_at_once(*family, try_expansion, turn);
      return {family, std::nullopt};
    }
  } catch (const InputError& misfit) {
    log_step(budget, "the arrays are expanded, as {}", split(misfit.what(), '\n').front());
  } catch (const Stopped& stop) {
    if (stop.limit() != Limit::turn) throw;
  }
  return {family, expand_model(parsed->tree, overrides, parsed->source, warnings, budget)};
}

}  // namespace haven::language::sized
