#include "radialis/distributed/nodes.hpp"

#include <boost/sort/pdqsort/pdqsort.hpp>
#include <numeric>

#include "radialis/distributed/detail/curve.hpp"
#include "radialis/distributed/detail/partition.hpp"

namespace radialis::distributed {
namespace detail {
namespace {

Box<double> box_of_all(const PointSet<double>& share) {
  const int dimension = share.dimension();
  const int most = reduced(dimension, MPI_MAX);
  together([&] {
    require(dimension == most, "the nodes of rank {} have {} coordinates, and others {}", rank(),
            dimension, most);
  });
  Matrix<double> corners = BoxTree::boxes_around(share, share.size(), 1);
  reduce(std::span<double>(corners.data(), dimension), MPI_MIN);
  reduce(std::span<double>(corners.data() + dimension, dimension), MPI_MAX);
  Box<double> box{corners.topRows(dimension), corners.bottomRows(dimension)};
  require(box.lower[0] <= box.upper[0], "there are no nodes on any rank");
  require(isfinite((box.upper - box.lower).squaredNorm()),
          "the squared distances between the nodes overflow: use smaller coordinates");
  return box;
}

/// The index in the whole of each node of a share, whose first `leading` nodes precede the
/// remaining ones of every rank.
std::vector<std::int64_t> share_indices(Index size, Index leading) {
  const std::vector<std::int64_t> first = offsets_of(leading);
  const std::vector<std::int64_t> second = offsets_of(size - leading);
  require(first.back() + second.back() <= PETSC_MAX_INT,
          "{} nodes are too many for this PETSc: configure it --with-64-bit-indices",
          first.back() + second.back());
  together([&] { require(std::in_range<int>(size), "a share must have under 2^31 nodes"); });
  std::vector<std::int64_t> indices(size);
  std::iota(indices.begin(), indices.begin() + leading, first[rank()]);
  std::iota(indices.begin() + leading, indices.end(), first.back() + second[rank()]);
  return indices;
}

/// The nodes of all shares that fall in this rank's run of the curve.
std::vector<Address> run_of_curve(const std::vector<std::uint64_t>& keys) {
  const std::vector<std::uint64_t> cuts = curve_cuts(keys);
  std::vector<std::vector<int>> offers(rank_count());
  for (int i = 0; i < std::ssize(keys); ++i) {
    offers[std::upper_bound(cuts.begin(), cuts.end(), keys[i]) - cuts.begin()].push_back(i);
  }
  return offered(offers);
}

BoxTree boxes_of_others(const PointSet<double>& own, Index per_rank) {
  const Matrix<double> mine = BoxTree::boxes_around(own, own.size() / per_rank + 1, per_rank);
  Matrix<double> all(mine.rows(), per_rank * rank_count());
  const auto count = static_cast<int>(mine.size());
  check_mpi(MPI_Allgather(mine.data(), count, MPI_DOUBLE, all.data(), count, MPI_DOUBLE, world()));
  all.middleCols(per_rank * rank(), per_rank) = BoxTree::empty_boxes(own.dimension(), per_rank);
  return BoxTree(all);
}

std::shared_ptr<const Partition> partitioned(const PointSet<double>& share, Index leading) {
  Box<double> box = box_of_all(share);
  std::vector<std::int64_t> indices = share_indices(share.size(), leading);
  std::vector<std::uint64_t> keys = hilbert_keys(share, box);
  const std::vector<Address> arrivals = run_of_curve(keys);
  const Links links(share.size(), arrivals);
  keys = links.pull<std::uint64_t>(keys);
  indices = links.pull<std::int64_t>(indices);
  const Matrix<double> coordinates = links.pull(share.coordinates());

  const Index count = std::ssize(arrivals);
  std::vector<std::pair<std::uint64_t, Index>> order(count);
  for (Index i = 0; i < count; ++i) order[i] = {keys[i], i};
  boost::sort::pdqsort_branchless(order.begin(), order.end());
  Matrix<double> x(share.dimension(), count);
  std::vector<std::int64_t> own_indices(count);
  std::vector<Address> origins(count);
  for (Index i = 0; i < count; ++i) {
    const Index arrival = order[i].second;
    x.col(i) = coordinates.col(arrival);
    own_indices[i] = indices[arrival];
    origins[i] = arrivals[arrival];
  }

  PointSet<double> own(std::move(x));
  BoxTree own_boxes(
      BoxTree::boxes_around(own, Partition::kLeafSize, count / Partition::kLeafSize + 1));
  // More boxes fit a rank's region more closely, but every rank keeps those of all: a few MB.
  const Index per_rank = std::clamp(65536 / rank_count(), 16, 1024);
  BoxTree foreign_boxes = boxes_of_others(own, per_rank);
  return std::make_shared<const Partition>(Partition{
      std::move(own), std::move(own_indices), std::move(origins), share.size(), offsets_of(count),
      std::move(box), std::move(own_boxes), std::move(foreign_boxes), per_rank});
}

void require_components(const Matrix<double>& values) {
  const auto most = reduced<std::int64_t>(values.cols(), MPI_MAX);
  together([&] {
    require(values.cols() == most && most > 0,
            "the values need the same number of columns on every rank, and at least one");
  });
}

}  // namespace

void require_nodal_values(Index count, Index nodes) {
  together([&] {
    require(count == nodes, "there are {} values for the {} nodes of rank {}", count, nodes,
            rank());
  });
}

}  // namespace detail

Nodes::Nodes(const PointSet<double>& share)
    : partition_(detail::partitioned(share, share.size())) {}

Nodes::Nodes(const DomainShare& share) {
  std::optional<PointSet<double>> points;
  together([&] { points = share.interior.joined(share.boundary); });
  partition_ = detail::partitioned(*points, share.interior.size());
}

Index Nodes::size() const {
  return partition_->offsets.back();
}

const Box<double>& Nodes::bounding_box() const {
  return partition_->box;
}

const PointSet<double>& Nodes::own() const {
  return partition_->own;
}

std::span<const std::int64_t> Nodes::indices() const {
  return partition_->indices;
}

Matrix<double> Nodes::from_share(const Matrix<double>& values) const {
  detail::require_nodal_values(values.rows(), partition_->share_size);
  detail::require_components(values);
  const detail::Links links(partition_->share_size, partition_->origins);
  return links.pull(values.transpose()).transpose();
}

Matrix<double> Nodes::to_share(const Matrix<double>& values) const {
  detail::require_nodal_values(values.rows(), own().size());
  detail::require_components(values);
  const detail::Links links(partition_->share_size, partition_->origins);
  return links.push(values.transpose()).transpose();
}

}  // namespace radialis::distributed
