// What a container, a systemd unit or a Slurm job may use. Linux puts each process into a control group, and
// the limits of that group and of all groups above it hold, however large the machine is.
#pragma once

#include <cstddef>
#include <optional>
#include <string>

namespace haven {

struct CgroupLimits {
  std::optional<std::size_t> memory_bytes;
  /// The quota of processor time, rounded up to whole cores.
  std::optional<std::size_t> cores;
};

/// From cgroups of version 1 and 2, as /proc/self and /sys/fs/cgroup show them below the folder `root`.
CgroupLimits read_cgroup_limits(const std::string& root);

/// Those of this process, which are read once.
const CgroupLimits& cgroup_limits();

/// How many processes can run at full speed: the cores that this process may be put on, within the quota.
unsigned usable_cores(const CgroupLimits& cgroup = cgroup_limits());

}  // namespace haven
