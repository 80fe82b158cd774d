#pragma once

#include <filesystem>
#include <optional>

#include "radialis/distributed/detail/partition.hpp"

namespace radialis::distributed::detail {

/// What a run must share with the one that wrote a checkpoint.
struct RunIdentity {
  std::uint64_t nodes;
  std::uint64_t initial_values;
  std::uint64_t scheme;
  double dt;
  double start_time;
};

/// `scheme` spells out the options that the result depends on.
RunIdentity identify_run(const Nodes& nodes, const Vector<double>& initial, std::string_view scheme,
                         double dt, double start_time);

/// All that the next step needs.
struct RunState {
  int step = 0;
  /// Of `|u|`, by the maximum principle.
  double bound = 0;
  /// Nodal values: `u`, and then whatever else the scheme carries along.
  std::vector<Vector<double>> fields;
};

/// A checkpoint: a header, and then the fields of each node in the order of the whole, which no
/// partition changes. Every rank reads and writes a run of it, through MPI-IO.
class CheckpointFile {
 public:
  static constexpr std::uint64_t kVersion = 1;

  /// Throws `InvalidInput` unless a file can be made there.
  CheckpointFile(const std::filesystem::path& path, Nodes nodes, const RunIdentity& identity);

  /// Replaces `state` if the file exists.
  void read(RunState& state) const;

  /// Writes `NAME.partial`, flushes it to the disk, and renames it.
  void write(const RunState& state) const;

 private:
  std::filesystem::path path_;
  Nodes nodes_;
  RunIdentity identity_;
  Range range_;
  Links links_;  ///< From the own nodes to the ranks' runs of the file.
};

}  // namespace radialis::distributed::detail
