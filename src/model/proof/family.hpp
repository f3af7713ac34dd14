// A game with free parameters is a family of games, and its answer says for which values each player wins.
#pragma once

#include <array>

#include "model/proof/certificate.hpp"

namespace haven::model {

struct Case {
  /// Over the free parameters.
  Term when;
  /// For each game with such values.
  Certificate certificate;
};

using Cases = std::vector<Case>;

/// The members of the family at which `when` holds.
Game restricted(const Game& game, const Term& when);

std::optional<std::string> find_flaw(const Game& game, const Case& one, Budget& budget);

/// Over the free parameters; together they cover the values that the game allows.
struct Conditions {
  std::array<Term, 2> wins;
  Term undecided;
};

/// Just as the cases have them, which is seldom short.
Conditions conditions_of(const Game& game, const Cases& cases);

/// Whether `shorter`, once written as SMT-LIB and read back, holds for the same values as `condition`.
bool says_the_same(const Game& game, const Term& condition, const Term& shorter, Budget& budget);

/// Lines for a person.
std::string explain(const Game& game, const Conditions& conditions);

std::string write_certificate(const Game& game, const Cases& cases);

/// Throws InputError or ForeignCertificate.
Cases read_cases(const Game& game, const CertificateReader& reader, Budget& budget);

}  // namespace haven::model
