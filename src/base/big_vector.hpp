#pragma once

#include <cstddef>
#include <vector>

namespace haven {

void* allocate_big(std::size_t bytes);
void release_big(void* block, std::size_t bytes) noexcept;

/// Asks the kernel for huge pages under large blocks. Graph algorithms jump about in arrays of many
/// megabytes, where page faults and address translation otherwise cost more than the work.
template <class Item>
struct BigAllocator {
  using value_type = Item;

  BigAllocator() = default;
  template <class Other>
  explicit BigAllocator(const BigAllocator<Other>& /*other*/) {}

  Item* allocate(std::size_t count) { return static_cast<Item*>(allocate_big(count * sizeof(Item))); }
  void deallocate(Item* block, std::size_t count) noexcept { release_big(block, count * sizeof(Item)); }
  bool operator==(const BigAllocator&) const = default;
};

template <class Item>
using BigVector = std::vector<Item, BigAllocator<Item>>;

}  // namespace haven
