#pragma once

#include "words/proof/certificate.hpp"

namespace haven::words {

/// Player 0's strategy as a C header with `PREFIX_pick` and `PREFIX_is_safe`. She must be the certificate's
/// winner.
std::string to_c(const Game& game, const Certificate& certificate, std::string_view prefix);

/// A row for each state: whether it accepts, and the next state for each letter, or -1.
std::vector<std::int64_t> c_rows(const Dfa& dfa);

}  // namespace haven::words
