// How much memory processes use, from Linux's /proc. A figure that cannot be read is 0.
#pragma once

#include <sys/types.h>

#include <cstddef>
#include <optional>

namespace haven {

/// Of this process. Safe in a signal handler.
std::size_t resident_bytes();

std::size_t resident_bytes(pid_t process);

/// Like `resident_bytes`, with shared pages divided among their sharers. Far slower.
std::size_t proportional_bytes(pid_t process);

/// Lets the heap grow in huge pages from here on. Starting Z3 is mostly page faults, and this spares them.
/// It changes `malloc` for the whole process, so it is for workers only.
void prefer_huge_heap();

/// The meaning of `Limits::megabytes`.
std::size_t memory_limit_bytes(std::optional<std::size_t> megabytes);

}  // namespace haven
