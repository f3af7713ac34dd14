#pragma once

#include <optional>
#include <string>

#include "words/proof/certificate.hpp"

namespace haven::words {

/// The first condition that the certificate breaks, with a witness word; nothing if it proves its claim.
std::optional<std::string> find_flaw(const Game& game, const Certificate& certificate, Budget& budget);

/// The same for the claim that the winner wins from the set or the layers, whatever the initial words.
std::optional<std::string> find_flaw_in_sets(const Game& game, const Certificate& certificate,
                                             Budget& budget);

}  // namespace haven::words
