// The engine `sizes` as a member of a portfolio, and the checking of its proofs.
#pragma once

#include "portfolio/member.hpp"
#include "portfolio/task.hpp"
#include "sizes/proof/certificate.hpp"

namespace haven::portfolio {

constexpr std::string_view sizes_engine = "sizes";

struct SizedProof {
  std::shared_ptr<const sizes::Game> game;
  sizes::Certificate certificate;
  /// Who it says wins the one size, unless that is free.
  std::optional<int> winner;
};

/// Nothing if the certificate has another form. `family` may be null. Throws InputError or
/// ForeignCertificate.
std::optional<SizedProof> read_sized_proof(const sizes::Family* family, std::string_view text,
                                           const std::string& name, Budget& budget);

CheckResult judge(const sizes::Family& family, const SizedProof& proof, Budget& budget);

/// Keeps references to both arguments.
Member sizes_member(const sizes::Family& family, const Options& options);

}  // namespace haven::portfolio
