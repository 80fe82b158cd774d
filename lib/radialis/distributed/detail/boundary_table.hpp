#pragma once

#include "radialis/distributed/detail/stencil_rows.hpp"

namespace radialis::distributed::detail {

/// The normals and labels of a share's boundary, at the ranks that own its nodes.
class BoundaryTable {
 public:
  /// `labels` are those that have a condition. Throws `InvalidInput` if one is on no node or, if
  /// they must be `complete`, a node has another.
  BoundaryTable(const Nodes& nodes, const DomainShare& share,
                const std::vector<std::string>& labels, bool complete);

  [[nodiscard]] bool is_inner(Index node) const { return table_(node, 0) == 0; }
  /// Its place among the `labels`, or their number if it is none of them.
  [[nodiscard]] std::size_t label(Index node) const {
    return static_cast<std::size_t>(table_(node, 0)) - 1;
  }
  /// Of unit length.
  [[nodiscard]] Point<double> normal(Index node) const {
    return table_.row(node).tail(table_.cols() - 1);
  }

 private:
  /// A row per own node: the number of its label, from 1, or 0 inside; then its normal.
  Matrix<double> table_;
};

/// With a period for each axis, and checked to be the same on all ranks.
Closure closure_of(const DomainShare& share);

}  // namespace radialis::distributed::detail
