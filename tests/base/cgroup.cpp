#include "base/cgroup.hpp"

#include <filesystem>

#include "base/memory.hpp"
#include "support/files.hpp"
#include "support/test.hpp"

namespace haven::test {
namespace {

CgroupLimits limits_in_tree(const std::map<std::string, std::string>& files) {
  const Sandbox sandbox;
  for (const auto& [name, content] : files) {
    std::filesystem::create_directories(std::filesystem::path(sandbox.path(name)).parent_path());
    sandbox.write(name, content + "\n");
  }
  return read_cgroup_limits(sandbox.path(""));
}

}  // namespace

TEST_CASE("the tightest limit among nested cgroups of version 2 holds") {
  const CgroupLimits limits = limits_in_tree(
      {{"proc/self/cgroup", "0::/slurm/job:7/task"},
       {"proc/self/mountinfo", R"(30 24 0:26 / /my\040groups rw shared:4 - cgroup2 cgroup2 rw)"},
       {"my groups/slurm/memory.max", "9000"},
       {"my groups/slurm/cpu.max", "250000 100000"},
       {"my groups/slurm/job:7/memory.max", "5000"},
       {"my groups/slurm/job:7/cpu.max", "800000 100000"},
       {"my groups/slurm/job:7/task/memory.max", "max"},
       {"my groups/slurm/job:7/task/cpu.max", "max 100000"},
       {"my groups/slurm/job:8/memory.max", "10"}});
  CHECK(limits.memory_bytes == 5000U);
  CHECK(limits.cores == 3U);
}

TEST_CASE("a container finds its cgroup at the top of the tree") {
  for (const std::string group : {"/", "/../other", "/docker/abc"}) {
    CAPTURE(group);
    const CgroupLimits limits = limits_in_tree({{"proc/self/cgroup", "0::" + group},
                                                {"sys/fs/cgroup/memory.max", "7000"},
                                                {"sys/fs/cgroup/memory.high", "6000"},
                                                {"sys/fs/other/memory.max", "10"},
                                                {"sys/fs/cgroup/cpu.max", "10000 100000"}});
    CHECK(limits.memory_bytes == 6000U);
    CHECK(limits.cores == 1U);
  }
}

TEST_CASE("cgroups of version 1 have a tree for each controller") {
  std::map<std::string, std::string> files = {
      {"proc/self/cgroup", "5:cpuset:/x\n4:memory:/docker/abc/inner\n3:cpu,cpuacct:/jobs/7\n0::/"},
      {"proc/self/mountinfo",
       "1 0 0:1 /docker/abc /groups/memory ro - cgroup cgroup rw,memory\n"
       "2 0 0:2 / /groups/cpu,cpuacct ro - cgroup cgroup rw,cpu,cpuacct\n"
       "3 0 0:3 / /groups/cpuset ro - cgroup cgroup rw,cpuset"},
      {"groups/memory/memory.limit_in_bytes", "9223372036854771712"},
      {"groups/cpu,cpuacct/jobs/cpu.cfs_quota_us", "-1"},
      {"groups/cpu,cpuacct/jobs/cpu.cfs_period_us", "50000"}};
  CHECK_FALSE(limits_in_tree(files).memory_bytes);
  CHECK_FALSE(limits_in_tree(files).cores);
  files["groups/cpu,cpuacct/jobs/cpu.cfs_quota_us"] = "100000";
  files["groups/memory/inner/memory.limit_in_bytes"] = "8000";
  CHECK(limits_in_tree(files).cores == 2U);
  CHECK(limits_in_tree(files).memory_bytes == 8000U);
  files["groups/memory/inner/memory.stat"] = "cache 5\nhierarchical_memory_limit 4000\ntotal_cache 5";
  CHECK(limits_in_tree(files).memory_bytes == 4000U);
}

TEST_CASE("the usable memory and cores stay within the cgroup's") {
  constexpr std::size_t megabyte = 1U << 20U;
  const CgroupLimits small = {100 * megabyte, 1};
  CHECK(memory_limit_bytes(std::nullopt, small) == 75 * megabyte);
  CHECK(memory_limit_bytes(80, small) == 80 * megabyte);
  CHECK(memory_limit_bytes(500, small) == 90 * megabyte);
  CHECK(usable_cores(small) == 1);
  const CgroupLimits none = limits_in_tree({});
  CHECK(memory_limit_bytes(500, none) == 500 * megabyte);
  CHECK(usable_cores(none) == usable_cores({.memory_bytes = {}, .cores = 1'000'000}));
}

}  // namespace haven::test
