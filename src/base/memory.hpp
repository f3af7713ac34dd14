// How much memory processes use, from Linux's /proc. A figure that cannot be read is 0.
#pragma once

#include <sys/types.h>

#include <cstddef>
#include <optional>

#include "base/cgroup.hpp"
#include "haven/memory.hpp"

namespace haven {

std::size_t resident_bytes(pid_t process);

/// Like `resident_bytes`, with shared pages divided among their sharers. Far slower.
std::size_t proportional_bytes(pid_t process);

/// Lets the heap grow in huge pages from here on. Starting Z3 is mostly page faults, and this spares them.
/// It changes `malloc` for the whole process, so it is for workers only.
void prefer_huge_heap();

/// What `Limits::megabytes` comes to. Unset, it is three quarters of the machine's memory or of the cgroup's,
/// whichever is less. It always stays below the cgroup's, at which the kernel would kill the process.
std::size_t memory_limit_bytes(std::optional<std::size_t> megabytes,
                               const CgroupLimits& cgroup = cgroup_limits());

}  // namespace haven
