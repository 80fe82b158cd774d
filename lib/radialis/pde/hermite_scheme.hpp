#pragma once

#include "radialis/approximation/functionals.hpp"
#include "radialis/approximation/global_solver.hpp"
#include "radialis/kernels/polyharmonic.hpp"
#include "radialis/pde/advection_diffusion.hpp"
#include "radialis/pde/checkpoints.hpp"
#include "radialis/pde/detail/diffusion_data.hpp"

namespace radialis {

/// The order of the two halves of a step. The results differ by `O(dt)`.
enum class Splitting {
  kAdvectFirst,   ///< As Hunt (2005) states the scheme, in equation 5.2.1.
  kDiffuseFirst,  ///< As Tables 5.1 and 5.2 there were computed.
};

template <Real T>
struct HermiteSchemeOptions {
  /// It must be `C^4`, since the Laplacian acts on it twice.
  Kernel<T> kernel = polyharmonic<T>(5);
  /// Of the polynomials; by default the least that the kernel needs.
  std::optional<int> degree;
  Splitting splitting = Splitting::kAdvectFirst;
  /// Evaluate the interpolant outside the domain too, in place of the inflow data.
  bool extrapolate = false;
  /// See `departure_points`.
  std::optional<int> runge_kutta_order;
  /// See `BlowUpCheck`.
  T growth_limit = kGrowthLimit;
  /// For a compactly supported kernel without polynomials: store and factor the system without its
  /// zeros. The results are the same up to rounding.
  bool sparse = false;
  /// For a system that is not sparse. Dense factors serve every step, so for a long run they are
  /// the quicker as long as they fit in memory.
  GlobalSolver solver = GlobalSolver::kDense;
  /// For the fast solver: the largest residual of a step, over the range of its data.
  double tolerance = kDefaultFitTolerance;
};

/// The global semi-Lagrangian scheme of Hunt (2005), equation 5.2.1, in any dimension. With
/// `L = I - eps dt Laplacian` and the departure point `y` of `x`, the new solution `s` is the
/// Hermite interpolant of
///
///     (L s)(x) = u(y, t) + dt f(x, t + dt)  at inner nodes,    s(x) = g(x, t + dt)  at the others.
///
/// Diffusing first, `s` interpolates `u(x, t) + dt f(x, t)` and `g(x, t)`, and the new nodal values
/// are `s(y)`. Both are of first order in `dt`. A dense run takes one factorisation, of `O(n^3)`,
/// and `O(n^2)` per step; a fast one takes one preconditioner, and about `O(n)` per step. Advecting
/// first takes another of either, to interpolate the initial values.
template <Real T>
class HermiteScheme {
 public:
  /// Throws `InvalidInput` at once for a rough kernel or too little memory.
  HermiteScheme(PointSet<T> nodes, AdvectionDiffusion<T> equation,
                HermiteSchemeOptions<T> options = {});

  [[nodiscard]] const PointSet<T>& nodes() const { return nodes_; }

  /// `L` at the inner nodes and the value at the others (equation 5.2.3).
  [[nodiscard]] Functionals<T> functionals(const T& dt) const;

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
  class Steps;

  PointSet<T> nodes_;
  detail::DiffusionData<T> problem_;
  HermiteSchemeOptions<T> options_;
};

}  // namespace radialis
