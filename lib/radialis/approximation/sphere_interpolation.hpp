#pragma once

#include "radialis/approximation/interpolant.hpp"
#include "radialis/approximation/stencils.hpp"
#include "radialis/geometry/maximise.hpp"

// Nodes and points are unit vectors, and a kernel's scale is a chord. An operator is written in x,
// y and z, and is tangential: `along(0)` to `along(2)` make up the surface gradient, products of
// two the covariant Hessian, and `laplacian(3)` is the Laplace-Beltrami operator. Higher orders are
// refused. For longitudes and latitudes, see `AxisOptions::geographic`.

namespace radialis {

/// Stencils on the tangent plane of each target. Their polynomials have two variables, so they take
/// as many neighbours as in the plane, and the same fast solvers.
template <Real T>
Stencils<T> sphere_stencils(const PointSet<T>& nodes, StencilOptions<T> options = {});

/// The largest `local_lebesgue_function` of such stencils, by `maximise_on_sphere`.
template <Real T>
Maximum<T> sphere_lebesgue_constant(const Stencils<T>& stencils);

/// The global interpolant whose kernel is a function of the chord, and whose polynomials are the
/// `(degree + 1)^2` spherical harmonics of up to that degree. A kernel that is (conditionally)
/// positive definite in space is so here.
template <Real T>
class SphereInterpolant {
 public:
  /// `values` has a row per node. Its columns share one factorisation.
  SphereInterpolant(const PointSet<T>& nodes, const Matrix<T>& values,
                    const InterpolantOptions<T>& options = {});

  /// `s(x)`, for the first column of values.
  T operator()(const Point<T>& x) const { return evaluate(PointSet<T>::single(x))(0, 0); }

  /// `(L s)(x)`: a row per point, a column per column of values.
  [[nodiscard]] Matrix<T> evaluate(
      const PointSet<T>& points,
      const DifferentialOperator<T>& op = DifferentialOperator<T>::identity()) const;

  /// As those of `LagrangeBasis`, over the whole sphere. They do not depend on the values.
  [[nodiscard]] Vector<T> lebesgue_function(const PointSet<T>& points) const;
  [[nodiscard]] Maximum<T> lebesgue_constant() const;

  [[nodiscard]] const GramSystem<T>& system() const { return system_; }

 private:
  PointSet<T> nodes_;
  GramSystem<T> system_;
  Matrix<T> coefficients_;
};

}  // namespace radialis
