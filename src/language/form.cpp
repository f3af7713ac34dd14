#include "language/form.hpp"

namespace haven::language {

Form form_of(Tokens tokens) {
  while (!tokens.at_end()) {
    const Token first = tokens.take();
    if (!first.starts_line) continue;
    if (tokens.at("->")) break;
    if ((is(first, "alphabet") || is(first, "move")) && !tokens.at(",") && !tokens.at("-") &&
        tokens.line_goes_on())
      return Form::words;
  }
  return Form::graph;
}

}  // namespace haven::language
