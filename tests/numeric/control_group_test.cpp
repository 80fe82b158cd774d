#include "radialis/numeric/detail/control_group.hpp"

#include "radialis/io/files.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

/// `files` are under `sys/fs/cgroup`.
std::pair<double, double> limits_of(const std::string& groups,
                                    const std::vector<std::pair<std::string, std::string>>& files) {
  const TemporaryFolder root;
  prepare_folder(root.path() / "proc/self");
  write_file(root.path() / "proc/self/cgroup", groups);
  for (const auto& [name, text] : files) {
    const auto path = root.path() / "sys/fs/cgroup" / name;
    prepare_folder(path.parent_path());
    write_file(path, text);
  }
  const auto [bytes, cores] = detail::group_limits(root.path());
  return {bytes, cores};
}

TEST(ControlGroups, GiveTheLeastLimitsOnTheWayToTheProcess) {
  const double none = infinity<double>();
  EXPECT_EQ(limits_of("0::/slurm/job/step\n", {{"slurm/memory.max", "9000\n"},
                                               {"slurm/job/memory.max", "4000\n"},
                                               {"slurm/job/step/memory.max", "max\n"},
                                               {"slurm/other/memory.max", "10\n"},
                                               {"slurm/job/cpu.max", "max 100000\n"},
                                               {"slurm/job/step/cpu.max", "150000 100000\n"}}),
            std::pair(4000.0, 1.5));
  EXPECT_EQ(limits_of("4:cpu,cpuacct:/a\n3:memory:/b\n1:name=systemd:/c\n",
                      {{"memory/b/memory.limit_in_bytes", "500\n"},
                       {"cpu,cpuacct/cpu.cfs_quota_us", "-1\n"},
                       {"cpu,cpuacct/cpu.cfs_period_us", "100\n"},
                       {"cpu,cpuacct/a/cpu.cfs_quota_us", "300\n"},
                       {"cpu,cpuacct/a/cpu.cfs_period_us", "100\n"}}),
            std::pair(500.0, 3.0));
  EXPECT_EQ(limits_of("0::/of/the/host\n", {{"memory.max", "700\n"}}), std::pair(700.0, none));
  EXPECT_EQ(limits_of("", {}), std::pair(none, none));
}

}  // namespace
}  // namespace radialis
