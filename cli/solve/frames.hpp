#pragma once

#include <fmt/ranges.h>

#include "cli/solve/runs.hpp"

namespace radialis::cli {

/// The coordinates and `u`, a row per node, with every digit.
template <Real T>
std::string field_csv(const std::vector<std::string>& coordinates, const NodalField<T>& u) {
  std::string csv = fmt::format("{},u\n", fmt::join(coordinates, ","));
  for (Index i = 0; i < u.values.size(); ++i) {
    for (const T& x : u.nodes[i]) csv += to_string(x) + ",";
    csv += to_string(u.values[i]) + "\n";
  }
  return csv;
}

/// The frames of a run. It keeps copies beside the run's checkpoint, since a resumed run does not
/// see the earlier steps again.
class FrameStore {
 public:
  /// Make it before the run starts. `checkpoint` may be empty.
  FrameStore(std::vector<std::string> coordinates, const std::filesystem::path& checkpoint);

  /// Number 0 starts the run, or starts it again.
  void add(int number, Frame frame);
  /// By rising time.
  [[nodiscard]] std::vector<Frame> all() const;

 private:
  std::vector<std::string> coordinates_;
  std::filesystem::path folder_;
  bool resumes_;
  std::map<double, NodalField<double>> frames_;
};

}  // namespace radialis::cli
