#pragma once

#include <cstddef>

namespace haven {

/// The resident memory of this process, as `Limits::megabytes` counts it; 0 if the system does not tell. A
/// signal handler may call this, so a program can watch a limit from outside the library.
std::size_t resident_bytes();

}  // namespace haven
