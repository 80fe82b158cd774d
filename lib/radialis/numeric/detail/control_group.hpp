#pragma once

#include <filesystem>
#include <limits>

namespace radialis::detail {

/// What the control groups of this process allow it, as Slurm, systemd and containers set them.
struct GroupLimits {
  double bytes = std::numeric_limits<double>::infinity();
  /// The quota of processor time, in cores.
  double cores = std::numeric_limits<double>::infinity();
};

/// The least limits of its own groups and of all above them, in version 1 or 2 of the interface.
/// `root` is where `proc` and `sys` are.
GroupLimits group_limits(const std::filesystem::path& root = "/");

}  // namespace radialis::detail
