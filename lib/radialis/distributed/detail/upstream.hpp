#pragma once

#include "radialis/distributed/detail/stencil_rows.hpp"
#include "radialis/pde/semi_lagrangian.hpp"

namespace radialis::distributed::detail {

/// Membership of the bounding box of all nodes, as `radialis::detail::in_bounding_box` has it.
PointPredicate<double> in_box_of(const Nodes& nodes, int sign);

/// Interpolation at the departure points of one step.
class Upstream {
 public:
  struct Setting {
    Flow<double> flow;
    std::optional<int> runge_kutta_order;
    PointPredicate<double> inside;
    StencilOptions<double> stencils;
    Limiter limiter = Limiter::kNone;
  };

  /// For the step from `t - dt` to `t`.
  Upstream(const Nodes& nodes, const Setting& setting, double t, double dt, Solution& statistics);

  /// A value per own node: the interpolant of `u` at its departure point, after the limiter, or
  /// outside the domain `inflow` there at the time `t`. Raises `largest_inflow` to the moduli of
  /// the latter.
  [[nodiscard]] Vector<double> values(const Vector<double>& u, const ScalarField<double>& inflow,
                                      double t, double& largest_inflow) const;

 private:
  /// Turns the matrix columns in `bounding_` into places among the own and then the linked values.
  void link_bounding_nodes(const Partition& partition);
  void limit(const Vector<double>& u, Vector<double>& values) const;

  Owned<Mat> weights_;
  /// The own nodes that depart from outside the domain, and from where.
  std::vector<int> outer_;
  std::optional<PointSet<double>> outer_points_;

  /// For a limiter: runs of nodes, whose values bound that of a row.
  struct Run {
    int row;
    int length;
  };
  std::vector<Run> runs_;
  std::vector<PetscInt> bounding_;
  std::optional<Links> bounding_halo_;
};

/// Raises `largest` to `|value|`; to infinity for a NaN.
inline void raise_to(double& largest, double value) {
  largest = std::isnan(value) ? std::numeric_limits<double>::infinity()
                              : std::max(largest, std::abs(value));
}

}  // namespace radialis::distributed::detail
