#include "language/objective_syntax.hpp"

#include <fmt/core.h>

#include <charconv>

#include "base/text.hpp"

namespace haven::language {

std::uint32_t read_priority(Tokens& tokens) {
  const std::string_view text = tokens.peek().text;
  std::uint32_t priority = graph::Priorities::max + 1;
  const char* end = std::from_chars(text.data(), text.data() + text.size(), priority).ptr;
  if (end != text.data() + text.size() || priority > graph::Priorities::max) {
    tokens.unexpected(fmt::format("a priority from 0 to {}", graph::Priorities::max));
  }
  tokens.take();
  return priority;
}

bool read_is_min(Tokens& tokens) {
  if (!tokens.at("max") && !tokens.at("min")) tokens.unexpected("'max' or 'min'");
  return is(tokens.take(), "min");
}

std::vector<std::vector<Token>> read_combinations(Tokens& tokens) {
  std::vector<std::vector<Token>> combinations;
  for (bool more = true; more; more = tokens.skip(",")) {
    tokens.expect("{");
    auto& names = combinations.emplace_back();
    for (bool goes_on = !tokens.at("}"); goes_on; goes_on = tokens.skip(",")) {
      names.push_back(tokens.expect_label("a name"));
    }
    tokens.expect("}");
  }
  return combinations;
}

AutomatonSyntax read_automaton(Tokens& tokens, const std::function<void()>& read_guard) {
  AutomatonSyntax automaton;
  std::vector<std::uint32_t> priorities;
  std::vector<Token> targets;
  std::size_t guards = 0;
  const bool is_min = read_is_min(tokens);
  tokens.expect("{");
  for (bool more = true; more; more = !tokens.skip("}")) {
    AutomatonSyntax::State& state = automaton.states.emplace_back();
    state.name = tokens.expect_label("the name of a state");
    if (!automaton.names.insert(state.name.text).is_new) {
      tokens.fail(state.name, fmt::format("the state {} is already declared", quote(state.name.text)));
    }
    tokens.expect(":");
    priorities.push_back(read_priority(tokens));
    tokens.expect("->");
    for (bool goes_on = true; goes_on; goes_on = tokens.skip(",")) {
      targets.push_back(tokens.expect_label("the name of a state"));
      state.transitions.emplace_back();
      if (!tokens.skip("if")) continue;
      read_guard();
      state.transitions.back().guard = guards++;
    }
    if (!tokens.peek().starts_line) tokens.skip(";");
  }
  if (is_min) graph::reverse_priorities(priorities);
  auto target = targets.begin();
  for (std::size_t index = 0; index < priorities.size(); ++index) {
    automaton.states[index].priority = priorities[index];
    for (auto& transition : automaton.states[index].transitions) {
      const Token& name = *target++;
      const auto state = automaton.names.find(name.text);
      if (!state) {
        tokens.fail(name, fmt::format("{} is not a state of the automaton", quote(name.text)),
                    did_you_mean(name.text, automaton.names.all()));
      }
      transition.target = *state;
    }
  }
  return automaton;
}

}  // namespace haven::language
