#pragma once

#include <optional>

#include "radialis/approximation/gram_system.hpp"
#include "radialis/approximation/stencils.hpp"
#include "radialis/pde/checkpoints.hpp"
#include "radialis/pde/departures.hpp"
#include "radialis/pde/limiter.hpp"

namespace radialis {

/// The equation `u_t + a . grad u = f`.
template <Real T>
struct Advection {
  Flow<T> flow;
  /// `f`; zero if left out.
  ScalarField<T> forcing;
  /// `u` outside the domain, asked for at departure points; zero if left out.
  ScalarField<T> inflow;
};

/// In place of a number of neighbours: one dense interpolant on all nodes.
inline constexpr std::nullopt_t kGlobal = std::nullopt;

template <Real T>
struct SemiLagrangianOptions {
  Kernel<T> kernel = thin_plate<T>();
  /// Of the polynomials; by default the least that the kernel needs.
  std::optional<int> degree;
  /// The size of the stencil around each departure point, or `kGlobal`.
  std::optional<int> neighbours = 20;
  /// See `departure_points`.
  std::optional<int> runge_kutta_order;
  /// Whether a point lies in the domain; by default, in the nodes' bounding box. Elsewhere the
  /// inflow value applies, since extrapolation is unstable.
  PointPredicate<T> inside;
  StencilSolver solver = StencilSolver::kFast;
  Limiter limiter = Limiter::kNone;
  /// See `BlowUpCheck`.
  T growth_limit = kGrowthLimit;
};

/// The semi-Lagrangian scheme of Hunt (2005), equation 3.1.10, in any dimension:
///
///     u(x, t + dt) = (I u(., t))(y) + dt f(x, t + dt),
///
/// where `y` is the departure point of the node `x`, and `I` interpolates on the nodes nearest to
/// `y`. There is no CFL limit, but a step can amplify, above all a short one or one on
/// small stencils. The scheme then warns. That of `TransportProblem` is stable.
template <Real T>
class SemiLagrangian {
 public:
  SemiLagrangian(PointSet<T> nodes, Advection<T> equation, SemiLagrangianOptions<T> options = {});

  [[nodiscard]] const PointSet<T>& nodes() const { return nodes_; }

  /// Takes the nodal values `u` from `start_time` to `end_time`, in steps of `dt`, which must
  /// divide the span. A steady flow builds its operator once per call. Throws `BlowUp`.
  [[nodiscard]] Vector<T> advance(Vector<T> u, const T& dt, const T& end_time,
                                  const T& start_time = 0, const StepObserver<T>& observer = {},
                                  const Checkpoints& checkpoints = {}) const;

  /// The same from the initial function.
  [[nodiscard]] Vector<T> solve(const Function<T>& initial, const T& dt, const T& end_time,
                                const T& start_time = 0, const StepObserver<T>& observer = {},
                                const Checkpoints& checkpoints = {}) const;

  /// The dense matrix of the step from `t - dt` to `t`, without forcing, inflow or limiter. In a
  /// steady flow the scheme is unstable if its spectral radius exceeds 1.
  [[nodiscard]] Matrix<T> step_matrix(const T& t, const T& dt) const;

 private:
  PointSet<T> nodes_;
  Advection<T> equation_;
  SemiLagrangianOptions<T> options_;
  std::optional<Stencils<T>> local_;
  std::optional<GramSystem<T>> global_;
};

/// Throws `InvalidInput`, at once, if the scheme cannot run on this many nodes with these options:
/// too few or too many neighbours, or too little memory.
template <Real T>
void check_semi_lagrangian(Index nodes, int dimension, const SemiLagrangianOptions<T>& options);

}  // namespace radialis
