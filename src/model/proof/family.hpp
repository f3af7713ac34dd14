// A game with free parameters is a family of games, and its answer says for which values each player wins.
#pragma once

#include <functional>

#include "base/statistics.hpp"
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

/// Calls `report` with all cases so far, each time the last of them is new. Returns when no value is left,
/// and else throws Stopped or GaveUp.
void solve_family(const Game& game, const std::function<void(const Cases&)>& report, Budget& budget,
                  Statistics& stats);

std::optional<std::string> find_flaw(const Game& game, const Case& one, Budget& budget);

/// Over the free parameters; together they cover the values that the game allows.
struct Conditions {
  std::array<Term, 2> wins;
  Term undecided;
};

Conditions conditions_of(const Game& game, const Cases& cases, Budget& budget);

/// Lines for a person.
std::string explain(const Game& game, const Conditions& conditions);

std::string write_certificate(const Game& game, const Cases& cases);

/// Throws InputError or ForeignCertificate.
Cases read_cases(const Game& game, const CertificateReader& reader, Budget& budget);

}  // namespace haven::model
