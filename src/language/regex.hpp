// Regular expressions over letters and rewrites. From loosest to tightest:
//
//   a | b      a & b,  a - b      not a      a b      a*  a+  a?  a{n}  a{n,m}  a{n,}      a:b
#pragma once

#include <map>

#include "base/names.hpp"
#include "language/fragment.hpp"
#include "language/parameters.hpp"

namespace haven::language {

class RegexReader {
 public:
  /// States and arcs that the repetitions and definitions of one file may expand to.
  static constexpr std::size_t max_expansion = 20'000'000;

  /// Keeps references to its arguments.
  RegexReader(Tokens& tokens, const Names& alphabet, ParameterReader& parameters)
      : tokens_(tokens), alphabet_(alphabet), parameters_(parameters) {}

  Fragment read_relation();
  /// Refuses an expression that rewrites.
  Fragment read_set();
  /// Reads `NAME = EXPRESSION`, after the keyword.
  void define();

 private:
  Fragment read_intersection();
  Fragment read_complement();
  Fragment read_sequence();
  Fragment read_repetition();
  Fragment read_counted(const Fragment& part);
  Fragment read_rewrite();
  Fragment read_atom();
  Fragment look_up(const Token& name);

  Fragment repeat(const Token& where, const Fragment& part, std::size_t least,
                  std::optional<std::size_t> most);
  void require_set(const Token& start, const Fragment& fragment) const;
  automata::Dfa to_dfa(const Token& start, const Fragment& fragment);
  void charge(const Token& where, std::size_t size, std::size_t copies = 1);

  Tokens& tokens_;
  const Names& alphabet_;
  ParameterReader& parameters_;
  std::map<std::string_view, Fragment> definitions_;
  std::size_t expansion_ = 0;
};

}  // namespace haven::language
