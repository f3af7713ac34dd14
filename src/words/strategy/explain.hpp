#pragma once

#include <string>

#include "words/proof/certificate.hpp"

namespace haven::words {

/// For a person: the size of the winning set, or a play that player 0 loses.
std::string explain(const Game& game, const Certificate& certificate, Budget& budget);

/// From the start to an unsafe word, or one at which player 0 cannot move. A very long descent is cut short.
std::vector<Word> losing_play(const Game& game, const Refutation& refutation, Budget& budget);

}  // namespace haven::words
