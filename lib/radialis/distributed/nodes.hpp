#pragma once

#include <memory>
#include <span>

#include "radialis/distributed/job.hpp"
#include "radialis/distributed/shares.hpp"

namespace radialis::distributed {
namespace detail {
struct Partition;
}

/// Nodes that are split among the ranks, in equal runs along a Hilbert curve. A rank keeps only its
/// own, and a vector of nodal values has an entry for each of those. Cheap to copy. Only the
/// constructors, `from_share` and `to_share` are collective.
class Nodes {
 public:
  /// The whole lists the ranks' shares one after another. A node's index in that list breaks ties
  /// between neighbours, so the stencils are those of the serial library on the whole.
  explicit Nodes(const PointSet<double>& share);
  explicit Nodes(const DomainShare& share);

  /// Of all ranks.
  [[nodiscard]] Index size() const;
  [[nodiscard]] const Box<double>& bounding_box() const;
  [[nodiscard]] int dimension() const { return own().dimension(); }

  /// This rank's nodes, along the curve.
  [[nodiscard]] const PointSet<double>& own() const;
  /// Their indices in the whole.
  [[nodiscard]] std::span<const std::int64_t> indices() const;

  /// Takes values, a row per node of this rank's share, to the nodes' owners.
  [[nodiscard]] Matrix<double> from_share(const Matrix<double>& values) const;
  /// The reverse.
  [[nodiscard]] Matrix<double> to_share(const Matrix<double>& values) const;

  [[nodiscard]] const detail::Partition& partition() const { return *partition_; }

 private:
  std::shared_ptr<const detail::Partition> partition_;
};

/// Nodal values on this rank, and what it took to find them.
struct Solution {
  Vector<double> values;
  /// The most nodes of other ranks that this one fetched for one operator.
  Index halo = 0;
  /// How often a halo proved too small, and grew.
  int halo_growths = 0;
  /// Of all linear solves.
  Index iterations = 0;
  /// The steps that a checkpoint had already taken.
  int resumed_steps = 0;
};

}  // namespace radialis::distributed
