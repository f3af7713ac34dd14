// What each player wins of a model, from any state. The result's certificate has a case for each player who
// is proved to win somewhere.
#pragma once

#include "portfolio/member.hpp"
#include "portfolio/task.hpp"

namespace haven::portfolio {

/// Keeps a reference to `task`, and throws InputError if the objective does not fit.
Member regions_member(const Task& task);

/// By player, from the certificate of that member's result.
std::array<terms::Term, 2> read_regions(const model::Game& game, std::string_view certificate,
                                        Budget& budget);

}  // namespace haven::portfolio
