// What `Shield` and `export_c` share: getting player 0's proof, by solving or from a certificate.
#pragma once

#include "api/prove.hpp"
#include "haven/shield.hpp"
#include "translate/as_model.hpp"

namespace haven::api {

/// Checks the given certificate, or else solves. Throws InputError if it is invalid.
std::string shield_certificate(const Game& game, const Options& options, const ShieldOptions& shield);

/// Throws InputError if the options are wrong, or need reals that the game lacks.
std::optional<terms::Number> margin_of(const Game& game, const Options& options, const ShieldOptions& shield);

/// For a model as the user wrote it.
translate::PlayedModel played_model(const AnyGame& game, const portfolio::AnyProof& proof, Budget& budget);

struct ShieldProof {
  translate::PlayedModel played;
  std::string certificate;
};

/// Nothing if player 0 loses, or has no strategy with the margin.
std::optional<ShieldProof> prove_shield(const Game& game, const Options& options, const ShieldOptions& shield,
                                        Budget& budget);

/// Throws InputError if it is one for every size.
portfolio::AnyProof read_shield_certificate(const Game& game, const std::string& certificate, Budget& budget);

}  // namespace haven::api
