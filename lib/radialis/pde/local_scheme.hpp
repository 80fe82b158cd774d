#pragma once

#include "radialis/approximation/stencils.hpp"
#include "radialis/pde/advection_diffusion.hpp"
#include "radialis/pde/checkpoints.hpp"
#include "radialis/pde/detail/diffusion_data.hpp"

namespace radialis {

template <Real T>
struct LocalSchemeOptions {
  /// By default the polyharmonic spline of the highest odd power up to `degree + 1`.
  std::optional<Kernel<T>> kernel;
  /// Of the polynomials. The error in space is of order `h^(degree + 1) / dt + eps h^(degree - 1)`.
  int degree = 4;
  /// The size of every stencil; by default twice the number of polynomials.
  std::optional<int> neighbours;
  /// See `departure_points`.
  std::optional<int> runge_kutta_order;
  /// See `BlowUpCheck`.
  T growth_limit = kGrowthLimit;
  /// Whether to damp the roughest modes where convection outweighs diffusion, since short steps
  /// amplify them. By default it does, unless `neighbours` is given.
  std::optional<bool> damping;
};

/// A sparse scheme for advection-diffusion in any dimension, of second order in time: the backward
/// differentiation formula BDF2 along characteristics,
///
///     (I - (2/3) eps dt D) u^(n+1) = P (4 u^n - P u^(n-1)) / 3 + (2/3) dt f^(n+1)
///
/// at the inner nodes, after one backward Euler step. `P` interpolates at the departure points of
/// its step, and `D` is the RBF-FD Laplacian. Applying `P` twice spares a second set of departure
/// points and stencils.
///
/// In `double` the systems are solved iteratively, so that time and memory grow like the number of
/// nodes; other types use sparse LU.
template <Real T>
class LocalScheme {
 public:
  /// Throws `InvalidInput` at once if the stencils do not fit the nodes or the memory.
  LocalScheme(PointSet<T> nodes, AdvectionDiffusion<T> equation,
              LocalSchemeOptions<T> options = {});

  [[nodiscard]] const PointSet<T>& nodes() const { return stencils_.data().points(); }
  /// The kernel, degree and stencil size in use.
  [[nodiscard]] const StencilOptions<T>& stencil_options() const { return stencils_.options(); }

  /// Takes the nodal values `u` from `start_time` to `end_time`, in steps of `dt`, which must
  /// divide the span. Throws `BlowUp`.
  [[nodiscard]] Vector<T> advance(Vector<T> u, const T& dt, const T& end_time,
                                  const T& start_time = 0, const StepObserver<T>& observer = {},
                                  const Checkpoints& checkpoints = {}) const;

  /// The same from the initial function.
  [[nodiscard]] Vector<T> solve(const Function<T>& initial, const T& dt, const T& end_time,
                                const T& start_time = 0, const StepObserver<T>& observer = {},
                                const Checkpoints& checkpoints = {}) const;

 private:
  detail::DiffusionData<T> problem_;
  LocalSchemeOptions<T> options_;
  Stencils<T> stencils_;
};

}  // namespace radialis
