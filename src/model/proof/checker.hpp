#pragma once

#include <optional>
#include <string>

#include "model/proof/certificate.hpp"

namespace haven::model {

/// The first condition that the certificate breaks, with a state; nothing if it proves its claim.
/// Throws GaveUp if Z3 cannot tell.
std::optional<std::string> find_flaw(const Game& game, const Certificate& certificate, Budget& budget);

}  // namespace haven::model
