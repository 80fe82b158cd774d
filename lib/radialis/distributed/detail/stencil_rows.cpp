#include "radialis/distributed/detail/stencil_rows.hpp"
#include "radialis/distributed/detail/interpolator.hpp"

#include <numeric>

#include "radialis/approximation/detail/local_space.hpp"
#include "radialis/distributed/detail/halo.hpp"
#include "radialis/geometry/detail/sphere_metric.hpp"
#include "radialis/numeric/blocks.hpp"
#include "radialis/numeric/memory.hpp"

namespace radialis::distributed::detail {
namespace {

using StencilVisitor = RankWeights::Visitor;

/// A ball that proves too small grows by this factor: few rounds, each of which fetches little more
/// than it needs.
constexpr double kBallGrowth = 1.5;
/// Covers the rounding of distances, which the search and the halo sum in their own ways.
constexpr double kRadiusMargin = 1 + 1e-12;

/// Stencils to be found on one rank, which may have none.
struct StencilTask {
  PointSet<double> targets;
  /// For each target, the own node whose row it serves.
  const std::vector<int>& rows;
  const radialis::detail::OperatorList<double>& operators;
  /// An entry per axis.
  const Point<double>& periods;
  bool on_sphere;
};

/// Calls `visit` for `x` and each of its images whose ball of that `radius` may reach the `box`.
void for_each_image(const Point<double>& x, double radius, const Point<double>& periods,
                    const Box<double>& box, const std::function<void(const Point<double>&)>& visit,
                    Index axis = 0) {
  while (axis < x.size() && periods[axis] == 0) ++axis;
  if (axis == x.size()) return visit(x);
  const double nearest =
      std::round(((box.lower[axis] + box.upper[axis]) / 2 - x[axis]) / periods[axis]);
  for (const int turn : {-1, 0, 1}) {
    Point<double> image = x;
    image[axis] += (nearest + turn) * periods[axis];
    if (image[axis] + radius < box.lower[axis] || image[axis] - radius > box.upper[axis]) continue;
    for_each_image(image, radius, periods, box, visit, axis + 1);
  }
}

Stencils<double> held_stencils(HeldNodes& held, const StencilOptions<double>& options,
                               const StencilTask& task) {
  using Op = DifferentialOperator<double>;
  const Point<double>& periods = task.periods;
  radialis::detail::SharedMetric<double> metric;
  if (task.on_sphere) {
    metric = std::make_shared<radialis::detail::SphereMetric<double>>();
  } else if (max_norm(periods) > 0) {
    metric = std::make_shared<radialis::detail::PeriodicMetric<double>>(held.points, periods);
  }
  Functionals<double> unknowns(std::move(held.points));
  for (Index k = 0; k < held.cargo.cols() && held.cargo.rows() > 0; ++k) {
    const Op op =
        held.cargo(0, k) * Op::identity() + Op::directional(held.cargo.col(k).tail(periods.size()));
    if (op != Op::identity()) unknowns.set_op(k, op);
  }
  return {std::move(unknowns), options, std::move(metric)};
}

/// Finds the stencils that one set of held nodes suffices for.
class HaloRound {
 public:
  HaloRound(const Partition& partition, HeldNodes held, bool all_own,
            const StencilOptions<double>& options, const StencilTask& task, Vector<double>& reach)
      : partition_(partition),
        columns_(std::move(held.columns)),
        all_own_(all_own),
        stencils_(held_stencils(held, options, task)),
        task_(task),
        reach_(reach) {}

  /// Visits the stencils of these targets, but appends to `left` those whose `reach` had to grow.
  void solve(std::span<const int> block, const StencilVisitor& visit, std::vector<int>& left) {
    const int size = stencils_.options().neighbours;
    NeighbourTable table = stencils_.nearest(task_.targets.subset(block), size);
    std::vector<int> accepted;
    for (Index k = 0; k < table.cols(); ++k) {
      if (accepts(block[k], table(size - 1, k))) {
        table.col(std::ssize(accepted)) = table.col(k);
        accepted.push_back(block[k]);
      } else {
        left.push_back(block[k]);
      }
    }
    if (accepted.empty()) return;
    table.conservativeResize(size, std::ssize(accepted));
    const PointSet<double> targets = task_.targets.subset(accepted);
    std::vector<StencilMatrix<double>> weights;
    try {
      weights = stencils_.weights_on(std::move(table), targets, task_.operators);
    } catch (const NotUnisolvent&) {
      weights = growing_weights(accepted, targets);
    }
    if (weights.empty()) {
      left.insert(left.end(), accepted.begin(), accepted.end());
    } else {
      hand_over(accepted, weights, visit);
    }
  }

 private:
  [[nodiscard]] Index held_count() const { return stencils_.data().size(); }
  [[nodiscard]] bool holds_all() const { return held_count() == partition_.offsets.back(); }

  /// Of a ball that holds every node which the search ranks before `farthest`. It measures a
  /// periodic axis by chords, which are shorter than their arcs.
  [[nodiscard]] double covering_radius(int target, int farthest) const {
    double squares = 0;
    double shortest = infinity<double>();
    for (Index axis = 0; axis < task_.periods.size(); ++axis) {
      const double offset = stencils_.data().points()[farthest][axis] - task_.targets[target][axis];
      const double diameter = task_.periods[axis] / pi<double>();
      squares += square(diameter > 0 ? diameter * std::sin(offset / diameter) : offset);
      if (diameter > 0) shortest = std::min(shortest, diameter);
    }
    const double chord = std::sqrt(squares);
    if (!isfinite(shortest)) return chord;
    return chord < shortest ? shortest * std::asin(chord / shortest) : chord * pi<double>() / 2;
  }

  /// Whether all nodes as near to the target as `farthest` are held. If not, its reach grows.
  bool accepts(int target, int farthest) {
    const double radius = kRadiusMargin * covering_radius(target, farthest);
    if (radius <= reach_[target] || holds_all()) return true;
    bool near = !all_own_;
    for_each_image(task_.targets[target], radius, task_.periods, partition_.box,
                   [&](const Point<double>& x) {
                     near = near || near_other_ranks(partition_, x.data(), radius);
                   });
    if (!near) return true;
    // That radius is enough, but it can be far too much.
    reach_[target] = std::min(kRadiusMargin * radius, kBallGrowth * reach_[target]);
    return false;
  }

  /// The same for a stencil that wants `size` nodes, which may be more than are held.
  bool accepts_growth(int target, Index size, int farthest) {
    if (size < held_count() || holds_all()) return accepts(target, farthest);
    reach_[target] *= kBallGrowth;
    return false;
  }

  /// Weights on stencils that grow until they are unisolvent; none if one outgrew the halo.
  std::vector<StencilMatrix<double>> growing_weights(std::span<const int> block,
                                                     const PointSet<double>& targets) {
    HeldWarnings warnings;  // Those about a stencil that is then rejected would be false.
    bool complete = true;
    try {
      auto weights = stencils_.weights_of_each(targets, task_.operators);
      for (Index k = 0; k < targets.size(); ++k) {
        const std::span<const int> stencil = weights.front().row(k).nodes;
        if (!accepts_growth(block[k], std::ssize(stencil), stencil.back())) complete = false;
      }
      if (complete) return weights;
    } catch (const Error&) {
      // The error stands only if the largest stencil that `Stencils` tries was within the halo.
      const Index most = radialis::detail::largest_grown_size(stencils_.options().neighbours);
      const auto size = static_cast<int>(std::min(most, held_count()));
      const NeighbourTable table = stencils_.nearest(targets, size);
      for (Index k = 0; k < targets.size(); ++k) {
        if (!accepts_growth(block[k], size, table(size - 1, k))) complete = false;
      }
      if (complete) throw;
    }
    warnings.discard();
    return {};
  }

  void hand_over(std::span<const int> block, const std::vector<StencilMatrix<double>>& weights,
                 const StencilVisitor& visit) const {
    std::vector<Index> columns;
    std::vector<std::span<const double>> rows(weights.size());
    for (Index k = 0; k < std::ssize(block); ++k) {
      columns.clear();
      for (const int node : weights.front().row(k).nodes) columns.push_back(columns_[node]);
      for (std::size_t op = 0; op < rows.size(); ++op) rows[op] = weights[op].row(k).weights;
      visit({task_.rows[block[k]], columns, rows});
    }
  }

  const Partition& partition_;
  std::vector<PetscInt> columns_;
  bool all_own_;
  Stencils<double> stencils_;
  const StencilTask& task_;
  Vector<double>& reach_;
};

Matrix<double> balls_around(const StencilTask& task, const Vector<double>& reach,
                            const std::vector<int>& chosen, const Box<double>& box) {
  std::vector<double> entries;
  for (const int k : chosen) {
    for_each_image(task.targets[k], reach[k], task.periods, box, [&](const Point<double>& x) {
      entries.insert(entries.end(), x.begin(), x.end());
      entries.push_back(reach[k]);
    });
  }
  const Index rows = task.targets.dimension() + 1;
  return Eigen::Map<const Matrix<double>>(entries.data(), rows, std::ssize(entries) / rows);
}

}  // namespace

RankWeights::RankWeights(Nodes nodes, StencilOptions<double> options, Solution& statistics,
                         Closure closure, const std::optional<Functionals<double>>& unknowns)
    : nodes_(std::move(nodes)),
      options_(std::move(options)),
      statistics_(statistics),
      closure_(std::move(closure)) {
  if (closure_.periods.size() == 0) closure_.periods.setZero(nodes_.dimension());
  if (!unknowns || reduced(unknowns->all_values() ? 0 : 1, MPI_MAX) == 0) return;
  factors_.setZero(1 + nodes_.dimension(), unknowns->size());
  for (Index i = 0; i < unknowns->size(); ++i) {
    // A multi-index has no trailing zeros, so its length tells the axis.
    for (const auto& [alpha, factor] : unknowns->op(i).terms())
      factors_(std::ssize(alpha), i) = factor;
  }
}

radialis::detail::NodalRows<double> RankWeights::interpolation(
    const PointSet<double>& points, const std::vector<int>& chosen) const {
  return interpolation_rows(*this, points, chosen);
}

void RankWeights::for_each(const PointSet<double>& points, const std::vector<int>& chosen,
                           const radialis::detail::OperatorList<double>& operators,
                           const Visitor& visit) const {
  const Partition& partition = nodes_.partition();
  const StencilTask task{points.subset(chosen), chosen, operators, closure_.periods,
                         closure_.on_sphere};
  Vector<double> reach = guess_radii(partition, options_.neighbours)(chosen);
  std::vector<int> pending(task.rows.size());
  std::iota(pending.begin(), pending.end(), 0);

  for (int round = 0; reduced(pending.empty() ? 0 : 1, MPI_MAX) > 0; ++round) {
    if (round > 0) ++statistics_.halo_growths;
    // A few targets, such as those left over from a round, are served by their balls alone. Balls
    // around an eighth of the nodes already cover most of the others.
    const bool all_own = 8 * std::ssize(pending) > nodes_.own().size();
    HeldNodes held =
        hold_nodes(partition, balls_around(task, reach, pending, partition.box), all_own, factors_);
    statistics_.halo = std::max(statistics_.halo, held.halo);
    together([&] {
      if (pending.empty() || held.points.size() < options_.neighbours) {
        reach *= kBallGrowth;
        return;
      }
      HaloRound solver(partition, std::move(held), all_own, options_, task, reach);
      std::vector<int> left;
      // A stencil's nodes are held twice, beside each operator's weights and nodes.
      const Index length =
          block_length<double>(2 * options_.neighbours * (1 + std::ssize(operators)));
      for_each_block(std::ssize(pending), length, [&](Index begin, Index end) {
        solver.solve(std::span(pending).subspan(begin, end - begin), visit, left);
      });
      pending = std::move(left);
    });
  }
}

void require_room(const Nodes& nodes, int size, int copies) {
  together([&] {
    const Index own = nodes.own().size();
    const std::string what = fmt::format("a rank with {} stencils of {} neighbours", own, size);
    require(own * size <= PETSC_MAX_INT, "{} overflows PETSc's indices: use more ranks", what);
    require_memory(copies * (array_bytes<double>(own, size) + array_bytes<float>(own, size)), what,
                   "use more machines, or fewer neighbours or nodes");
  });
}

}  // namespace radialis::distributed::detail
