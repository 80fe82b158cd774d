#include "radialis/numeric/detail/control_group.hpp"

#include <algorithm>
#include <fstream>
#include <string>
#include <vector>

namespace radialis::detail {
namespace {

/// The positive numbers that a file starts with. "max" and -1, which mean no limit, end them.
std::vector<double> limits_in(const std::filesystem::path& path) {
  std::ifstream file(path);
  file.imbue(std::locale::classic());
  std::vector<double> numbers;
  for (double number = 0; file >> number && number > 0;) numbers.push_back(number);
  return numbers;
}

void include_group(const std::filesystem::path& folder, GroupLimits& limits) {
  for (const char* name : {"memory.max", "memory.limit_in_bytes"}) {
    for (const double bytes : limits_in(folder / name))
      limits.bytes = std::min(limits.bytes, bytes);
  }
  // The quota, and then its period.
  std::vector<double> time = limits_in(folder / "cpu.max");
  for (const char* name : {"cpu.cfs_quota_us", "cpu.cfs_period_us"}) {
    for (const double microseconds : limits_in(folder / name)) time.push_back(microseconds);
  }
  if (time.size() == 2) limits.cores = std::min(limits.cores, time[0] / time[1]);
}

}  // namespace

GroupLimits group_limits(const std::filesystem::path& root) {
  GroupLimits limits;
  const std::filesystem::path mount = root / "sys/fs/cgroup";
  std::ifstream groups(root / "proc/self/cgroup");
  // A line reads NUMBER:CONTROLLERS:PATH, with no controllers in version 2.
  for (std::string line; std::getline(groups, line);) {
    const std::size_t first = line.find(':') + 1;
    const std::size_t second = line.find(':', first);
    if (second == std::string::npos) continue;
    // A container may see its own group at the top, under a path that is not there.
    std::filesystem::path folder = mount / line.substr(first, second - first);
    include_group(folder, limits);
    for (const auto& part : std::filesystem::path(line.substr(second + 1)).relative_path()) {
      include_group(folder /= part, limits);
    }
  }
  return limits;
}

}  // namespace radialis::detail
