// Terms as logic. No width is fixed: each number gets the bits that its range needs, so nothing overflows.
#pragma once

#include "circuit/aig.hpp"
#include "terms/rewrite.hpp"

namespace haven::translate {

using circuit::Signal;
using circuit::Signals;
using terms::Number;
using terms::Term;

/// The number `low + unit * n`, where `bits` are n, lowest first.
struct Word {
  Signals bits;
  Number low = 0;
  Number unit = 1;
};

/// How many bits tell `count` values apart.
std::size_t width_for(const Number& count);

class Arithmetic {
 public:
  /// Keeps references to both arguments.
  Arithmetic(circuit::Aig& aig, Budget& budget) : aig_(aig), budget_(budget) {}

  /// Every variable must be defined before it is met. A truth value is a word from 0 to 1.
  void define(const Term& variable, Word word) { words_[variable] = std::move(word); }

  Signal truth(const Term& formula) { return bits(formula, 0, 1)[0]; }
  /// The lowest `width` bits of `term - low`, which must be an integer.
  Signals bits(const Term& term, const Number& low, std::size_t width) {
    return rebased(word(term), low, 1, width);
  }
  /// Whether the bits, lowest first, are at most `bound`.
  Signal at_most(const Signals& bits, const mpz_class& bound);
  Signal equal(const Signals& bits, const mpz_class& value);

 private:
  const Word& word(const Term& term);
  Word compute(const Term& term);
  Word sum(const Term& term, const Number& offset);
  Word choice(const Term& term);
  Word divide(const Term& term);
  Signal compare(const Term& comparison);
  /// The lowest `width` bits of `(word - low) / unit`.
  Signals rebased(const Word& word, const Number& low, const Number& unit, std::size_t width);
  /// Adds `factor * addend` to `total`, modulo its width.
  void add(Signals& total, const Signals& addend, const mpz_class& factor);

  circuit::Aig& aig_;
  Budget& budget_;
  terms::TermMap<Word> words_;
};

}  // namespace haven::translate
