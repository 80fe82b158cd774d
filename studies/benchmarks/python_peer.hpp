#pragma once

#include <string>
#include <vector>

#include "radialis/geometry/point_set.hpp"
#include "radialis/io/files.hpp"

namespace radialis::bench {

/// A script of `peer/` that interpolates, and times itself in memory. The data pass through files
/// of raw doubles.
class PythonPeer {
 public:
  PythonPeer(std::string python, const std::string& script, const PointSet<double>& nodes,
             const Vector<double>& values, const PointSet<double>& targets);

  /// Returns the seconds that the script prints.
  [[nodiscard]] double run(const std::vector<std::string>& arguments) const;
  /// Its values at the targets, after a run.
  [[nodiscard]] Vector<double> result() const;
  [[nodiscard]] std::filesystem::path folder() const { return folder_.path(); }

 private:
  std::string python_;
  std::filesystem::path script_;
  Index target_count_;
  TemporaryFolder folder_;
};

/// Throws `Error` if that interpreter lacks the package.
std::string package_version(const std::string& python, const std::string& package);

}  // namespace radialis::bench
