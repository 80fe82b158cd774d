#pragma once

#include "radialis/distributed/nodes.hpp"

// These give every rank what all have, and so suit only what fits into one.

namespace radialis::distributed::detail {

/// Those of all ranks, one after another.
template <std::copyable Item>
std::vector<Item> joined(std::span<const Item> own) {
  std::vector<Item> all;
  for (int root = 0; root < rank_count(); ++root) {
    std::vector<Item> part(own.begin(), own.end());
    broadcast(part, root);
    all.insert(all.end(), part.begin(), part.end());
  }
  return all;
}

inline Matrix<double> joined_columns(const Matrix<double>& own) {
  const std::vector<double> all = joined<double>({own.data(), own.data() + own.size()});
  return Eigen::Map<const Matrix<double>>(all.data(), own.rows(), std::ssize(all) / own.rows());
}

/// The nodes of all shares, without their labels.
inline DomainNodes<double> whole_of(const DomainShare& share) {
  const PointSet<double> interior(joined_columns(share.interior.coordinates()));
  if (share.on_sphere) return DomainNodes<double>::on_sphere(interior);
  const Index d = interior.dimension();
  const PointSet<double> boundary(joined_columns(share.boundary.coordinates()));
  return {interior, boundary, joined_columns(share.normals.reshaped(d, share.boundary.size())),
          std::vector<std::string>(boundary.size()), share.periods};
}

}  // namespace radialis::distributed::detail
