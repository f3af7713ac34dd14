#include "base/memory.hpp"

#include <fcntl.h>
#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdint>
#include <cstdlib>
#include <limits>
#include <string>
#include <string_view>

#include "base/descriptor.hpp"

namespace haven {
namespace {

std::size_t number_after(const char* path, std::string_view marker) {
  const Descriptor file(open(path, O_RDONLY | O_CLOEXEC));
  std::array<char, 512> buffer{};
  const ssize_t size = read(file.get(), buffer.data(), buffer.size());
  const std::string_view text(buffer.data(), static_cast<std::size_t>(std::max<ssize_t>(size, 0)));
  const std::size_t start = text.find_first_of("0123456789", text.find(marker));
  std::size_t number = 0;
  if (start != std::string_view::npos) std::from_chars(&text[start], text.data() + text.size(), number);
  return number;
}

std::size_t page_bytes() { return static_cast<std::size_t>(getpagesize()); }

std::string proc_file(pid_t process, const char* name) {
  return "/proc/" + std::to_string(process) + "/" + name;
}

}  // namespace

std::size_t resident_bytes() { return number_after("/proc/self/statm", " ") * page_bytes(); }

std::size_t resident_bytes(pid_t process) {
  return number_after(proc_file(process, "statm").c_str(), " ") * page_bytes();
}

std::size_t proportional_bytes(pid_t process) {
  return number_after(proc_file(process, "smaps_rollup").c_str(), "\nPss:") * 1024;
}

void prefer_huge_heap() {
  constexpr int reserve = 32 << 20;
  mallopt(M_MMAP_THRESHOLD, reserve);
  mallopt(M_TOP_PAD, 2 * reserve);
  mallopt(M_TRIM_THRESHOLD, 4 * reserve);
  char* start = static_cast<char*>(sbrk(0));
  const std::size_t misalignment = reinterpret_cast<std::uintptr_t>(start) % page_bytes();
  void* volatile block = std::malloc(reserve / 2);  // Makes the heap grow by the padding, untouched.
  madvise(start - misalignment, static_cast<std::size_t>(static_cast<char*>(sbrk(0)) - start), MADV_HUGEPAGE);
  std::free(block);
}

std::size_t memory_limit_bytes(std::optional<std::size_t> megabytes, const CgroupLimits& cgroup) {
  constexpr std::size_t unlimited = std::numeric_limits<std::size_t>::max() / 2;
  const std::size_t ceiling = cgroup.memory_bytes.value_or(unlimited);
  // The last tenth is for the kernel's own pages, and for what grows between two looks at the limit.
  if (megabytes) return std::min(std::min(*megabytes, unlimited >> 20U) << 20U, ceiling / 10 * 9);
  return std::min(static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES)) * page_bytes(), ceiling) / 4 * 3;
}

}  // namespace haven
