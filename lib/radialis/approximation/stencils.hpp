#pragma once

#include <optional>
#include <vector>

#include "radialis/approximation/functionals.hpp"
#include "radialis/approximation/stencil_matrix.hpp"
#include "radialis/geometry/detail/metric.hpp"
#include "radialis/geometry/neighbours.hpp"
#include "radialis/kernels/polyharmonic.hpp"

namespace radialis {

enum class StencilSolver {
  kFast,     ///< The fastest for the scalar type. What it cannot vouch for goes to the generic one.
  kGeneric,  ///< One `GramSystem` per stencil: the reference.
};

/// Which nodes make up a stencil.
enum class StencilChoice {
  kNearest,
  /// The nearest, unless their weights sum to much in modulus because they lie along a line or far
  /// to one side, as on survey lines. Then nodes that surround the target take their place.
  kSurrounding,
};

template <Real T>
struct StencilOptions {
  Kernel<T> kernel = thin_plate<T>();
  /// Of the polynomials; -1 for none. By default the least that the kernel needs.
  std::optional<int> degree;
  /// The size of a stencil.
  int neighbours = 20;
  /// Added to the diagonal of each kernel block.
  T smoothing = 0;
  StencilSolver solver = StencilSolver::kFast;
  /// Whether to warn of stencils that had to grow, as those at the faces of a grid must.
  bool warn_of_growth = true;
  /// By default `kSurrounding` in a `LocalInterpolant`, and otherwise `kNearest`.
  std::optional<StencilChoice> choice;
};

/// Weights of local interpolation and of RBF-FD: for a target `x` and an operator `L`, the `w` with
/// `(L s)(x) = sum_i w_i f_i`, where `s` interpolates the data of the nodes nearest to `x`.
/// Functionals other than values give Hermite stencils.
///
/// A stencil that is not unisolvent grows until it is, with a warning. No weight depends on the
/// number of threads.
template <Real T>
class Stencils {
 public:
  using Operator = DifferentialOperator<T>;

  Stencils(Functionals<T> data, StencilOptions<T> options = {});
  Stencils(Functionals<T> data, StencilOptions<T> options, detail::SharedMetric<T> metric);

  [[nodiscard]] const Functionals<T>& data() const { return data_; }
  [[nodiscard]] const NeighbourSearch& search() const { return search_; }
  /// As given, with the degree filled in.
  [[nodiscard]] const StencilOptions<T>& options() const { return options_; }
  [[nodiscard]] const detail::Metric<T>& metric() const { return *metric_; }
  /// How many variables the polynomials have: on the sphere, 2.
  [[nodiscard]] int tangent_dimension() const {
    return metric_->tangent_dimension(data_.dimension());
  }

  /// The `count` nodes nearest to each target.
  [[nodiscard]] NeighbourTable nearest(const PointSet<T>& targets, int count) const {
    return search_.nearest(metric_->embedded(targets), count);
  }

  /// The data of the `nodes`, as the stencil at `target` sees them.
  [[nodiscard]] Functionals<T> local_data(std::span<const int> nodes, const Point<T>& target) const;

  /// A row of weights per target.
  [[nodiscard]] StencilMatrix<T> weights(const PointSet<T>& targets,
                                         const Operator& op = Operator::identity()) const;

  /// The same for several operators, on one factorisation per stencil.
  [[nodiscard]] std::vector<StencilMatrix<T>> weights_of_each(
      const PointSet<T>& targets, const std::vector<Operator>& operators) const;

  /// The same on stencils of the caller's choice, a column of `table` per target. They do not grow.
  [[nodiscard]] std::vector<StencilMatrix<T>> weights_on(
      NeighbourTable table, const PointSet<T>& targets,
      const std::vector<Operator>& operators) const;

  /// Row `i` predicts the value at node `i` from the nearest other nodes.
  [[nodiscard]] StencilMatrix<T> leave_one_out() const;

  /// The same for the listed nodes only.
  [[nodiscard]] StencilMatrix<T> leave_out(std::span<const int> nodes) const;

 private:
  void require_room(Index targets, Index operators) const;

  Functionals<T> data_;
  StencilOptions<T> options_;
  detail::SharedMetric<T> metric_;
  NeighbourSearch search_;
};

}  // namespace radialis
