#include "language/form.hpp"

namespace haven::language {

ArenaForm form_of(Tokens tokens) {
  while (!tokens.at_end()) {
    const Token first = tokens.take();
    if (!first.starts_line) continue;
    const bool goes_on = !tokens.at(",") && !tokens.at("-") && !tokens.at("->") && tokens.line_goes_on();
    if (goes_on && (is(first, "alphabet") || is(first, "move"))) return ArenaForm::words;
    if (goes_on && (is(first, "var") || is(first, "enum"))) return ArenaForm::model;
  }
  return ArenaForm::graph;
}

}  // namespace haven::language
