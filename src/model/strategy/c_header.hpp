#pragma once

#include "model/proof/certificate.hpp"

namespace haven::model {

/// Player 0's strategy as a C header with `PREFIX_pick` and `PREFIX_is_safe`. She must be the certificate's
/// winner. Throws InputError where C cannot hold the strategy.
std::string to_c(const Game& game, const Certificate& certificate, std::string_view prefix, Budget& budget);

/// The same for a set of states in which she can stay for ever.
std::string to_c(const Game& game, const Term& winning_set, std::string_view prefix, Budget& budget);

/// Throws what `to_c` would throw for any proof of this game, so that it shows before a long run.
void require_exportable(const Game& game);

}  // namespace haven::model
