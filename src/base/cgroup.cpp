#include "base/cgroup.hpp"

#include <fcntl.h>
#include <sched.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "base/descriptor.hpp"
#include "base/text.hpp"

namespace haven {
namespace {

/// Empty if it cannot be read.
std::string kernel_file(const std::string& path) {
  const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  std::string text;
  std::array<char, 4096> buffer{};
  while (file.is_open()) {
    const ssize_t count = read(file.get(), buffer.data(), buffer.size());
    if (count <= 0) break;
    text.append(buffer.data(), static_cast<std::size_t>(count));
  }
  return text;
}

/// The number at the start of the text. "No limit" is written as `max`, as -1, or as nearly 2^63.
std::optional<std::size_t> limit_in(std::string_view text) {
  constexpr std::size_t unlimited = std::size_t{1} << 62U;
  std::size_t number = 0;
  std::from_chars(text.data(), text.data() + text.size(), number);
  return number > 0 && number < unlimited ? std::optional(number) : std::nullopt;
}

void tighten(std::optional<std::size_t>& limit, std::optional<std::size_t> other) {
  if (other) limit = std::min(limit.value_or(*other), *other);
}

std::optional<std::size_t> cores_in(std::string_view quota, std::string_view period) {
  const auto time = limit_in(quota);
  const auto each = limit_in(period);
  return time && each ? std::optional((*time + *each - 1) / *each) : std::nullopt;
}

bool lists(std::string_view list, std::string_view item) {
  return std::ranges::count(split(list, ','), item) > 0;
}

/// mountinfo writes a space, for one, as \040.
std::string without_octal_escapes(std::string_view field) {
  std::string text;
  for (std::size_t at = 0; at < field.size(); ++at) {
    int code = static_cast<unsigned char>(field[at]);
    if (code == '\\' && at + 3 < field.size()) {
      std::from_chars(&field[at + 1], field.data() + at + 4, code, 8);
      at += 3;
    }
    text += static_cast<char>(code);
  }
  return text;
}

/// Finds this process's groups. Version 1 has a tree of groups for each controller, such as "memory" or
/// "cpu". Version 2 has one tree for all, which goes by the empty name.
class CgroupTrees {
 public:
  explicit CgroupTrees(const std::string& root)
      : root_(root),
        groups_(kernel_file(root + "/proc/self/cgroup")),
        mounts_(kernel_file(root + "/proc/self/mountinfo")) {}

  /// The folders of the process's group and of the visible groups above it, from the top down.
  [[nodiscard]] std::vector<std::string> folders(const std::string& controller) const {
    const auto group = group_in(controller);
    if (!group) return {};
    const Mount mount = mount_of(controller);
    std::vector<std::string> folders = {root_ + mount.folder};
    // A container may see its own group as the top, under a name that says nothing about the folders.
    if (!(*group + "/").starts_with(mount.group + "/") || group->starts_with("/..")) return folders;
    for (const std::string_view name : split(std::string_view(*group).substr(mount.group.size()), '/')) {
      if (!name.empty()) folders.push_back(folders.back() + "/" + std::string(name));
    }
    return folders;
  }

 private:
  struct Mount {
    /// The group that `folder` shows; empty for the root of the tree.
    std::string group;
    std::string folder;
  };

  /// The lines are ID:CONTROLLERS:GROUP.
  [[nodiscard]] std::optional<std::string> group_in(const std::string& controller) const {
    for (const std::string_view line : split(groups_, '\n')) {
      const auto fields = split(line, ':');
      if (fields.size() < 3 || !lists(fields[1], controller)) continue;
      return std::string(line.substr(fields[0].size() + fields[1].size() + 2));
    }
    return std::nullopt;
  }

  /// The lines are ID PARENT DEVICE GROUP FOLDER ... - TYPE SOURCE OPTIONS. A later mount hides an earlier
  /// one.
  [[nodiscard]] Mount mount_of(const std::string& controller) const {
    Mount mount = {"", "/sys/fs/cgroup/" + controller};
    for (const std::string_view line : split(mounts_, '\n')) {
      if (line.find(controller.empty() ? " - cgroup2 " : " - cgroup ") == std::string_view::npos) continue;
      const auto fields = split(line, ' ');
      if (fields.size() < 5 || !(controller.empty() || lists(fields.back(), controller))) continue;
      mount = {fields[3] == "/" ? "" : without_octal_escapes(fields[3]), without_octal_escapes(fields[4])};
    }
    return mount;
  }

  std::string root_;
  std::string groups_;
  std::string mounts_;
};

}  // namespace

CgroupLimits read_cgroup_limits(const std::string& root) {
  const CgroupTrees trees(root);
  CgroupLimits limits;
  for (const std::string& folder : trees.folders("")) {
    tighten(limits.memory_bytes, limit_in(kernel_file(folder + "/memory.max")));
    tighten(limits.memory_bytes,
            limit_in(kernel_file(folder + "/memory.high")));  // Past it, the group stalls.
    const std::string quota = kernel_file(folder + "/cpu.max");
    tighten(limits.cores, cores_in(quota, quota.substr(quota.find(' ') + 1)));
  }
  for (const std::string& folder : trees.folders("cpu")) {
    tighten(limits.cores,
            cores_in(kernel_file(folder + "/cpu.cfs_quota_us"), kernel_file(folder + "/cpu.cfs_period_us")));
  }
  const std::vector<std::string> folders = trees.folders("memory");
  for (const std::string& folder : folders) {
    tighten(limits.memory_bytes, limit_in(kernel_file(folder + "/memory.limit_in_bytes")));
  }
  // This figure includes the groups above, which a container cannot see.
  constexpr std::string_view inherited = "hierarchical_memory_limit ";
  const std::string statistics = folders.empty() ? "" : kernel_file(folders.back() + "/memory.stat");
  if (const std::size_t at = statistics.find(inherited); at != std::string::npos) {
    tighten(limits.memory_bytes, limit_in(statistics.substr(at + inherited.size())));
  }
  return limits;
}

const CgroupLimits& cgroup_limits() {
  static const CgroupLimits limits = read_cgroup_limits("");
  return limits;
}

unsigned usable_cores(const CgroupLimits& cgroup) {
  cpu_set_t cores;
  const auto allowed =
      static_cast<std::size_t>(sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1);
  return static_cast<unsigned>(std::min(allowed, cgroup.cores.value_or(allowed)));
}

}  // namespace haven
