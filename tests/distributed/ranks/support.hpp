#pragma once

#include "radialis/distributed/nodes.hpp"
#include "radialis/geometry/nodes.hpp"
#include "radialis/io/files.hpp"
#include "radialis/pde/flow.hpp"
#include "support/checks.hpp"

// These tests run on every rank of a job. They use EXPECT and never ASSERT, since a rank that left
// a test early would keep the others waiting.

namespace radialis::distributed {

/// The largest difference, over all ranks, from values at the whole set of nodes.
inline double gap_to_serial(const Nodes& nodes, const Vector<double>& own,
                            const Vector<double>& serial) {
  Vector<double> gaps(own.size());
  for (Index i = 0; i < own.size(); ++i) gaps[i] = own[i] - serial[nodes.indices()[i]];
  return max_over_ranks(max_norm(gaps));
}

inline PointSet<double> jittered_square(int side) {
  return jittered_nodes(Box<double>::cube(2), {side, side});
}

inline Flow<double> unit_turn() {
  return rotation<double>(point({0.5, 0.5}), 2 * pi<double>());
}

/// Smooth, without symmetry, and nowhere negligible, so that any wrong stencil shows.
inline double ripple(const Point<double>& x) {
  return sin(7 * x[0] + 1) * cos(5 * x[x.size() - 1]) + x.sum() / 4;
}

inline double moving_ripple(const Point<double>& x, const double& t) {
  return ripple(x) * cos(3 * t);
}

/// A temporary folder of rank 0, whose name all ranks know.
class SharedFolder {
 public:
  SharedFolder() {
    if (rank() == 0) name_ = folder_.emplace().path().string();
    broadcast(name_);
  }
  ~SharedFolder() { sum_over_ranks(0); }

  std::filesystem::path operator/(const std::string& file) const { return name_ + "/" + file; }

 private:
  std::optional<TemporaryFolder> folder_;
  std::string name_;
};

}  // namespace radialis::distributed
