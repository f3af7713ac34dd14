#include "base/big_vector.hpp"

#include <sys/mman.h>

#include <cstdint>
#include <new>

namespace haven {
namespace {

constexpr std::size_t huge_page = std::size_t{2} << 20U;
/// A multiple of every usual page size.
constexpr std::size_t grain = std::size_t{64} << 10U;
/// Smaller blocks come from the heap.
constexpr std::size_t smallest_mapping = 4 * grain;

std::size_t round_up(std::size_t bytes, std::size_t unit) { return (bytes + unit - 1) / unit * unit; }

}  // namespace

// The block starts on a huge page's border and ends where it must, so its tail takes small pages only.
void* allocate_big(std::size_t bytes) {
  if (bytes < smallest_mapping) return ::operator new(bytes);
  const std::size_t length = round_up(bytes, grain);
  void* mapping =
      mmap(nullptr, length + huge_page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapping == MAP_FAILED) throw std::bad_alloc();
  const auto address = reinterpret_cast<std::uintptr_t>(mapping);
  const std::size_t lead = round_up(address, huge_page) - address;
  char* block = static_cast<char*>(mapping) + lead;
  if (lead > 0) munmap(mapping, lead);
  munmap(block + length, huge_page - lead);
  madvise(block, length, MADV_HUGEPAGE);
  return block;
}

void release_big(void* block, std::size_t bytes) noexcept {
  if (bytes < smallest_mapping) {
    ::operator delete(block);
  } else {
    munmap(block, round_up(bytes, grain));
  }
}

}  // namespace haven
