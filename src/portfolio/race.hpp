#pragma once

#include <vector>

#include "portfolio/member.hpp"

namespace haven::portfolio {

/// The result of the first member that has one; else "unknown", with how far each came.
Result race(std::vector<Member> members, const Options& options);

}  // namespace haven::portfolio
