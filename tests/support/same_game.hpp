// Two ways to compare the games that two texts give.
#pragma once

#include <map>
#include <set>

#include "support/test.hpp"

namespace haven::test {

/// Games are the same if they are written out the same.
std::string written_out(const std::string& text, const Parameters& parameters = {});

/// For each vertex that a play can reach, its priority and owner, and its successors. Finite games with the
/// same variables are the same if these are, whatever their terms.
std::map<std::string, std::set<std::string>> arena_of(const std::string& text);

}  // namespace haven::test
