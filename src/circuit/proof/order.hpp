// An order of BDD variables, as certificates have it.
#pragma once

#include "base/certificate_json.hpp"

namespace haven::circuit {

/// With commas between the indices.
std::string order_text(const std::vector<std::uint32_t>& order);

/// Distinct indices below `end`. `noun` says in errors what they stand for. Throws InputError.
std::vector<std::uint32_t> read_order(const std::vector<JsonValue>& items, std::size_t end,
                                      std::string_view noun);

}  // namespace haven::circuit
