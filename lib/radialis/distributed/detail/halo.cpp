#include "radialis/distributed/detail/halo.hpp"

#include <boost/sort/pdqsort/pdqsort.hpp>

namespace radialis::distributed::detail {
namespace {

/// Lists the own nodes that lie in any of a series of balls, each node once.
class BallCollector {
 public:
  explicit BallCollector(const Partition& partition)
      : partition_(partition), listed_(partition.own.size()) {}

  void add(const double* ball) {
    const Matrix<double>& x = partition_.own.coordinates();
    const double radius = ball[x.rows()];
    partition_.own_boxes.for_each_near(ball, radius, [&](Index leaf) {
      const Index end = std::min((leaf + 1) * Partition::kLeafSize, x.cols());
      for (Index i = leaf * Partition::kLeafSize; i < end; ++i) {
        if (listed_[i]) continue;
        double distance = 0;
        for (Index axis = 0; axis < x.rows(); ++axis) distance += square(x(axis, i) - ball[axis]);
        if (distance > square(radius)) continue;
        listed_[i] = true;
        list_.push_back(static_cast<int>(i));
      }
    });
  }

  /// Returns the list, and starts another.
  std::vector<int> take() {
    for (const int i : list_) listed_[i] = false;
    return std::exchange(list_, {});
  }

 private:
  const Partition& partition_;
  std::vector<bool> listed_;
  std::vector<int> list_;
};

/// The nodes of other ranks in the balls. Each ball goes to the ranks that it may touch, and they
/// answer with their nodes in it.
std::vector<Address> halo_addresses(const Partition& partition, const Matrix<double>& balls) {
  std::vector<std::vector<int>> questions(rank_count());
  for (int i = 0; i < balls.cols(); ++i) {
    partition.foreign_boxes.for_each_near(&balls(0, i), balls(balls.rows() - 1, i), [&](Index box) {
      std::vector<int>& list = questions[box / partition.boxes_per_rank];
      if (list.empty() || list.back() != i) list.push_back(i);
    });
  }
  const std::vector<Address> askers = offered(questions);
  const Matrix<double> asked = Links(balls.cols(), askers).pull(balls);
  std::vector<std::vector<int>> answers(rank_count());
  BallCollector collector(partition);
  for (Index k = 0; k < asked.cols(); ++k) {
    collector.add(&asked(0, k));
    const bool last_of_rank = k + 1 == asked.cols() || askers[k + 1].rank != askers[k].rank;
    if (last_of_rank) answers[askers[k].rank] = collector.take();
  }
  return offered(answers);
}

}  // namespace

HeldNodes hold_nodes(const Partition& partition, const Matrix<double>& balls, bool all_own,
                     const Matrix<double>& cargo) {
  const std::vector<Address> halo = halo_addresses(partition, balls);
  const Index own_count = partition.own.size();
  const Links links(own_count, halo);
  const Matrix<double> halo_points = links.pull(partition.own.coordinates());
  const Matrix<double> halo_cargo = cargo.rows() > 0 ? links.pull(cargo) : cargo;
  const std::vector<std::int64_t> halo_indices = links.pull<std::int64_t>(partition.indices);

  // The index in the whole, and the place among the own nodes or, past those, in the halo.
  std::vector<std::pair<std::int64_t, Index>> order;
  if (all_own) {
    order.reserve(own_count + halo.size());
    for (Index i = 0; i < own_count; ++i) order.emplace_back(partition.indices[i], i);
  } else {
    BallCollector collector(partition);
    for (Index i = 0; i < balls.cols(); ++i) collector.add(&balls(0, i));
    for (const int i : collector.take()) order.emplace_back(partition.indices[i], i);
  }
  for (Index k = 0; k < std::ssize(halo); ++k) order.emplace_back(halo_indices[k], own_count + k);
  boost::sort::pdqsort_branchless(order.begin(), order.end());

  Matrix<double> x(partition.own.dimension(), std::ssize(order));
  Matrix<double> held_cargo(cargo.rows(), x.cols());
  std::vector<PetscInt> columns(order.size());
  const std::int64_t first_column = partition.offsets[rank()];
  for (Index k = 0; k < x.cols(); ++k) {
    if (const Index i = order[k].second; i < own_count) {
      x.col(k) = partition.own[i];
      if (cargo.rows() > 0) held_cargo.col(k) = cargo.col(i);
      columns[k] = static_cast<PetscInt>(first_column + i);
    } else {
      const Address& address = halo[i - own_count];
      x.col(k) = halo_points.col(i - own_count);
      if (cargo.rows() > 0) held_cargo.col(k) = halo_cargo.col(i - own_count);
      columns[k] = static_cast<PetscInt>(partition.offsets[address.rank] + address.index);
    }
  }
  return {PointSet<double>(std::move(x)), std::move(columns), std::ssize(halo),
          std::move(held_cargo)};
}

bool near_other_ranks(const Partition& partition, const double* x, double radius) {
  bool near = false;
  partition.foreign_boxes.for_each_near(x, radius, [&](Index /*box*/) { near = true; });
  return near;
}

Vector<double> guess_radii(const Partition& partition, int neighbours) {
  const PointSet<double>& own = partition.own;
  const double diameter = (partition.box.upper - partition.box.lower).norm();
  const double fraction = neighbours / static_cast<double>(partition.offsets.back());
  Vector<double> radii = Vector<double>::Constant(
      own.size(), diameter * std::pow(fraction, 1.0 / own.dimension()) / 2);
  // A run of the curve is compact, so the stencil of its middle node within the run is not much
  // wider than the true one, if the run holds several stencils. The margin doubles its volume.
  const Index run = 4 * Index{neighbours};
  const double margin = std::pow(2.0, 1.0 / own.dimension());
  std::vector<double> distances(run);
  for (Index next = 0; next < own.size() && run <= own.size(); next += run) {
    const Index first = std::min(next, own.size() - run);
    for (Index k = 0; k < run; ++k) {
      distances[k] = (own[first + k] - own[first + run / 2]).squaredNorm();
    }
    std::nth_element(distances.begin(), distances.begin() + neighbours, distances.end());
    // A radius of zero, from nodes that coincide, could never grow.
    const double radius = std::max(margin * std::sqrt(distances[neighbours]), 1e-12 * diameter);
    radii.segment(first, run).setConstant(radius);
  }
  return radii;
}

}  // namespace radialis::distributed::detail
