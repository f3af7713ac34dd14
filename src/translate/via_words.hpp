// An answer for a model that was found on its words. It has the functions that each kind's certificate has.
#pragma once

#include "haven/validation.hpp"
#include "model/strategy/range_warning.hpp"
#include "model/strategy/strategy.hpp"
#include "translate/model_to_words.hpp"
#include "words/proof/certificate.hpp"

namespace haven::translate {

struct ViaWords {
  /// Translates; the rest is for the caller to fill in.
  ViaWords(const model::Game& model, Budget& budget)
      : digits(model, budget), game(to_words(model, digits, budget)) {}

  Digits digits;
  words::Game game;
  words::Certificate certificate;
  /// In the model.
  int winner = 0;
};

inline int winner_of(const ViaWords& answer) { return answer.winner; }

std::optional<std::string> find_flaw(const model::Game& game, const ViaWords& answer, Budget& budget);
std::string explain(const model::Game& game, const ViaWords& answer, Budget& budget);
Validation validate(const model::Game& game, const ViaWords& answer, std::size_t max_vertices,
                    Budget& budget);
/// Keeps references to all arguments.
model::Strategy strategy_of(const model::Game& game, const ViaWords& answer, Budget& budget);
/// Keeps references to all arguments.
model::ProvedStates proved_states(const model::Game& game, const ViaWords& answer, Budget& budget);
std::string write_certificate(const model::Game& game, const ViaWords& answer);

/// Throws InputError or ForeignCertificate.
ViaWords read_via_words(const model::Game& game, const CertificateReader& reader, Budget& budget);

}  // namespace haven::translate
