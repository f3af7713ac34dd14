#pragma once

#include <functional>

#include "circuit/proof/parity_certificate.hpp"

namespace haven::circuit {

/// Puts the values of the latches into words.
using StateText = std::function<std::string(const Bits&)>;

/// The first condition that the certificate breaks, with a witness. It trusts no engine and no solver.
std::optional<std::string> find_flaw(const ParityGame& game, const ParityCertificate& certificate,
                                     const StateText& text_of, Budget& budget);

}  // namespace haven::circuit
