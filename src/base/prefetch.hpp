#pragma once

namespace haven {

/// Starts to load the cache line at `address`, which need not be valid.
inline void prefetch(const void* address) {
  __builtin_prefetch(address);
  // g++ drops calls to a function that does nothing but prefetch. This counts as an effect.
  asm volatile("");
}

}  // namespace haven
