#include "circuit/proof/order.hpp"

#include <fmt/core.h>

#include <utility>

namespace haven::circuit {

std::string order_text(const std::vector<std::uint32_t>& order) {
  std::string text;
  for (const std::uint32_t index : order) text += (text.empty() ? "" : ",") + std::to_string(index);
  return text;
}

std::vector<std::uint32_t> read_order(const std::vector<JsonValue>& items, std::size_t end,
                                      std::string_view noun) {
  std::vector<std::uint32_t> order;
  std::vector<bool> is_placed(end, false);
  for (const JsonValue& item : items) {
    const std::int64_t index = item.integer();
    if (index < 0 || std::cmp_greater_equal(index, end))
      item.fail(fmt::format("expected the index of a {}", noun));
    order.push_back(static_cast<std::uint32_t>(index));
    if (is_placed[order.back()]) item.fail(fmt::format("this {} is in the order already", noun));
    is_placed[order.back()] = true;
  }
  return order;
}

}  // namespace haven::circuit
