#include "language/regex.hpp"

#include <fmt/core.h>

#include <array>
#include <numeric>

#include "automata/sets.hpp"
#include "base/text.hpp"

namespace haven::language {

using automata::Dfa;
using automata::Letter;

Fragment RegexReader::read_relation() {
  std::vector<Fragment> parts;
  parts.push_back(read_intersection());
  while (tokens_.skip("|") || tokens_.skip_symbol("or")) parts.push_back(read_intersection());
  return parts.size() == 1 ? std::move(parts[0]) : Fragment::choice(parts);
}

Fragment RegexReader::read_set() {
  const Token start = tokens_.peek();
  Fragment set = read_relation();
  require_set(start, set);
  return set;
}

void RegexReader::define() {
  const Token name = tokens_.expect_name("a name to define");
  if (alphabet_.find(name.text) || definitions_.contains(name.text) || parameters_.contains(name.text)) {
    tokens_.fail(name, fmt::format("{} is already declared", quote(name.text)));
  }
  if (is(name, "_") || is(name, "not")) tokens_.fail(name, fmt::format("{} is reserved", quote(name.text)));
  tokens_.expect("=");
  Fragment body = read_relation();
  definitions_.emplace(name.text, std::move(body));
}

Fragment RegexReader::read_intersection() {
  const Token start = tokens_.peek();
  Fragment first = read_complement();
  const auto at_operator = [&] { return !is_label(tokens_.peek()) && tokens_.at_any({"&", "and", "-"}); };
  if (!at_operator()) return first;
  Dfa set = to_dfa(start, first);
  while (at_operator()) {
    const bool subtracts = is(tokens_.take(), "-");
    const Token operand = tokens_.peek();
    const Dfa other = to_dfa(operand, read_complement());
    set = subtracts ? subtract(set, other, tokens_.budget()) : intersect(set, other, tokens_.budget());
  }
  return Fragment::copying(set);
}

Fragment RegexReader::read_complement() {
  if (!tokens_.skip("not")) return read_sequence();
  const Token operand = tokens_.peek();
  const Dfa set = to_dfa(operand, tokens_.nested([&] { return read_complement(); }));
  return Fragment::copying(complement(set, tokens_.budget()));
}

Fragment RegexReader::read_sequence() {
  std::vector<Fragment> parts;
  parts.push_back(read_repetition());
  while (tokens_.statement_goes_on() &&
         (is_label(tokens_.peek()) || tokens_.at_any({"(", ".", "..", "not"}))) {
    parts.push_back(read_repetition());
  }
  return parts.size() == 1 ? std::move(parts[0]) : Fragment::sequence(parts);
}

Fragment RegexReader::read_repetition() {
  Fragment part = read_rewrite();
  while (true) {
    const Token operation = tokens_.peek();
    if (tokens_.skip("*")) {
      part = repeat(operation, part, 0, std::nullopt);
    } else if (tokens_.skip("+")) {
      part = repeat(operation, part, 1, std::nullopt);
    } else if (tokens_.skip("?")) {
      part = repeat(operation, part, 0, 1);
    } else if (tokens_.skip("{")) {
      part = read_counted(part);
    } else {
      return part;
    }
  }
}

Fragment RegexReader::read_counted(const Fragment& part) {
  const Token start = tokens_.peek();
  const auto read_count = [&] {
    const Token where = tokens_.peek();
    const terms::Number count = parameters_.read_integer(tokens_);
    if (count < 0) {
      tokens_.fail(where, fmt::format("a count cannot be negative, and this one is {}", count.get_str()));
    }
    return count > max_expansion ? max_expansion + 1 : count.get_num().get_ui();
  };
  const std::size_t least = read_count();
  std::optional<std::size_t> most = least;
  if (tokens_.skip(",")) most = tokens_.at("}") ? std::nullopt : std::optional(read_count());
  if (!tokens_.at("}")) tokens_.unexpected("'}'", "counts are written {n}, {least,most} or {least,}");
  tokens_.take();
  if (most && *most < least) {
    tokens_.fail(start, fmt::format("the counts {} to {} run backwards", least, *most));
  }
  return repeat(start, part, least, most);
}

Fragment RegexReader::read_rewrite() {
  const Token left = tokens_.peek();
  Fragment from = read_atom();
  if (!tokens_.skip(":")) return from;
  const Token right = tokens_.peek();
  const Fragment to = read_atom();
  require_set(left, from);
  require_set(right, to);
  Fragment rewrite = Fragment::rewriting(from, to);
  charge(left, rewrite.size());
  return rewrite;
}

Fragment RegexReader::read_atom() {
  const Token token = tokens_.peek();
  if (tokens_.skip("(")) {
    Fragment inner = tokens_.nested([&] { return read_relation(); });
    tokens_.expect(")");
    tokens_.budget().poll(inner.size());
    return inner;
  }
  if (tokens_.skip(".")) {
    charge(token, alphabet_.size());
    std::vector<Letter> letters(alphabet_.size());
    std::iota(letters.begin(), letters.end(), 0);
    return Fragment::one_of(letters);
  }
  if (tokens_.at("..")) tokens_.fail(token, "'..' is not an expression", "for any two letters write '. .'");
  if (tokens_.skip("_")) return Fragment::one_of(std::array{automata::epsilon});
  if (tokens_.at("not")) tokens_.fail(token, "'not' needs parentheses here", "write (not ...)");
  return look_up(token);
}

Fragment RegexReader::look_up(const Token& name) {
  const auto letter = is_label(name) ? alphabet_.find(name.text) : std::nullopt;
  const auto definition = is_label(name) ? definitions_.find(name.text) : definitions_.end();
  if (letter || definition != definitions_.end()) {
    tokens_.take();
    if (letter) return Fragment::one_of(std::array{*letter});
    charge(name, definition->second.size());
    return definition->second;
  }
  if (!is_label(name)) tokens_.unexpected("a letter or '('");
  if (name.starts_line && is_statement_keyword(name)) {
    tokens_.unexpected(tokens_.statement_goes_on() ? "')'" : "a letter or '('");
  }
  std::vector<std::string> known = alphabet_.all();
  for (const auto& entry : definitions_) known.emplace_back(entry.first);
  std::string hint = did_you_mean(name.text, known);
  if (std::ranges::all_of(name.text, [&](const char& c) { return alphabet_.find({&c, 1}).has_value(); })) {
    hint = "put spaces between letters";
  }
  if (parameters_.contains(name.text)) {
    hint = fmt::format("a parameter counts repetitions, as in x{{{}}}", name.text);
  }
  tokens_.fail(name, fmt::format("{} is not in the alphabet and is not defined", quote(name.text)), hint);
}

Fragment RegexReader::repeat(const Token& where, const Fragment& part, std::size_t least,
                             std::optional<std::size_t> most) {
  charge(where, part.size(), most.value_or(least + 1));
  return part.repeated(least, most);
}

void RegexReader::require_set(const Token& start, const Fragment& fragment) const {
  if (!fragment.is_set()) {
    tokens_.fail(start, "expected a set of words, but this expression rewrites them",
                 "a:b belongs in a 'move' line");
  }
}

Dfa RegexReader::to_dfa(const Token& start, const Fragment& fragment) {
  require_set(start, fragment);
  return fragment.to_dfa(alphabet_.size(), tokens_.budget());
}

void RegexReader::charge(const Token& where, std::size_t size, std::size_t copies) {
  expansion_ += size * copies;
  if (expansion_ > max_expansion) {
    tokens_.fail(where,
                 fmt::format("this expands past the limit of {} states and transitions", max_expansion));
  }
  tokens_.budget().poll(size * copies);
}

}  // namespace haven::language
