#include "radialis/distributed/detail/upstream.hpp"

#include <unordered_map>

#include "radialis/distributed/detail/sparse_rows.hpp"

namespace radialis::distributed::detail {

PointPredicate<double> in_box_of(const Nodes& nodes, int sign) {
  const Box<double>& box = nodes.bounding_box();
  return radialis::detail::in_bounding_box(
      PointSet<double>(box.dimension(), {box.lower, box.upper}), sign);
}

Upstream::Upstream(const Nodes& nodes, const Setting& setting, double t, double dt,
                   Solution& statistics) {
  std::optional<StencilTask> task;
  together([&] {
    const PointSet<double> departures =
        departure_points(setting.flow, nodes.own(), t, dt, setting.runge_kutta_order);
    std::vector<int> inner;
    Point<double> y;
    for (int i = 0; i < departures.size(); ++i) {
      y = departures[i];
      (setting.inside(y) ? inner : outer_).push_back(i);
    }
    outer_points_ = departures.subset(outer_);
    task = StencilTask{departures.subset(inner), std::move(inner)};
  });

  const Index corners =
      std::min<Index>(Index{1} << std::min(nodes.dimension(), 30), setting.stencils.neighbours);
  SparseRows rows(nodes);
  const auto add = [&](int row, std::span<const PetscInt> columns, auto weights) {
    rows.add(row, columns, weights.front());
    if (setting.limiter == Limiter::kNone) return;
    if (setting.limiter == Limiter::kNearest) columns = columns.first(corners);
    runs_.push_back({row, static_cast<int>(columns.size())});
    bounding_.insert(bounding_.end(), columns.begin(), columns.end());
  };
  for_each_stencil(nodes, setting.stencils, *task, add, statistics);
  task.reset();
  weights_ = std::move(rows).assemble();
  if (setting.limiter != Limiter::kNone) link_bounding_nodes(nodes.partition());
}

void Upstream::link_bounding_nodes(const Partition& partition) {
  const std::int64_t first = partition.offsets[rank()];
  const Index own_count = partition.own.size();
  std::unordered_map<PetscInt, PetscInt> places;
  std::vector<Address> halo;
  for (PetscInt& column : bounding_) {
    if (column >= first && column < first + own_count) {
      column = static_cast<PetscInt>(column - first);
      continue;
    }
    const auto [place, is_new] = places.try_emplace(column, own_count + std::ssize(halo));
    if (is_new) halo.push_back(address_of(column, partition.offsets));
    column = place->second;
  }
  bounding_halo_.emplace(own_count, halo);
}

void Upstream::limit(const Vector<double>& u, Vector<double>& values) const {
  const std::vector<double> halo =
      bounding_halo_->pull(std::span<const double>(u.data(), u.size()));
  const PetscInt* place = bounding_.data();
  for (const Run& run : runs_) {
    double least = std::numeric_limits<double>::infinity();
    double most = -least;
    for (const PetscInt* end = place + run.length; place != end; ++place) {
      const double value = *place < u.size() ? u[*place] : halo[*place - u.size()];
      least = std::min(least, value);
      most = std::max(most, value);
    }
    values[run.row] = std::clamp(values[run.row], least, most);
  }
}

Vector<double> Upstream::values(const Vector<double>& u, const ScalarField<double>& inflow,
                                double t, double& largest_inflow) const {
  // The rows of the outer nodes are empty, which gives the default inflow of zero.
  Vector<double> result = multiplied(weights_.get(), u);
  if (bounding_halo_) limit(u, result);
  if (!inflow) return result;
  together([&] {
    for (Index k = 0; k < std::ssize(outer_); ++k) {
      result[outer_[k]] = inflow((*outer_points_)[k], t);
      raise_to(largest_inflow, result[outer_[k]]);
    }
  });
  return result;
}

}  // namespace radialis::distributed::detail
