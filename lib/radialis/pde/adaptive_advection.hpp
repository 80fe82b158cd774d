#pragma once

#include "radialis/pde/adaptivity.hpp"
#include "radialis/pde/checkpoints.hpp"
#include "radialis/pde/semi_lagrangian.hpp"

namespace radialis {

/// The defaults suit solutions with jumps. For smooth ones, raise the kernel's power and the
/// degree, and drop the limiter.
template <Real T>
struct AdaptiveAdvectionOptions {
  Kernel<T> kernel = thin_plate<T>();
  /// Of the polynomials.
  int degree = 1;
  /// The size of a stencil; by default `3 (d + 2)`, or three per polynomial if that is more.
  std::optional<int> neighbours;
  Limiter limiter = Limiter::kNearest;
  /// With a limiter, the data of a stencil are first clipped to the range of its `2^d` nearest
  /// nodes, widened on each side by this many times its length. Otherwise a jump drives ripples
  /// into the flat regions beside it, and these gain mass.
  std::optional<T> widening = 3;
  /// Without rules the nodes stay as they are.
  std::optional<AdaptionRules<T>> adaption = AdaptionRules<T>();
  /// See `departure_points`.
  std::optional<int> runge_kutta_order;
  /// See `BlowUpCheck`.
  T growth_limit = kGrowthLimit;
};

/// Algorithm 1 of Iske (2003) on a box, with the nodes adapted after every step. The step is that
/// of `SemiLagrangian`, and the inflow data apply at departure points outside the box.
///
/// With safeguards, a new node takes the step itself, from the nodes of the time level before. So
/// a front stays sharp even if it crosses many spacings per step. Without them it takes the value
/// of the new time level's interpolant.
template <Real T>
class AdaptiveAdvection {
 public:
  AdaptiveAdvection(Box<T> domain, Advection<T> equation, AdaptiveAdvectionOptions<T> options = {});

  /// Takes `u` from `start_time` to `end_time`, in steps of `dt`, which must divide the span.
  /// Throws `BlowUp`.
  [[nodiscard]] NodalField<T> advance(NodalField<T> u, const T& dt, const T& end_time,
                                      const T& start_time = 0,
                                      const FieldObserver<T>& observer = {},
                                      const Checkpoints& checkpoints = {}) const;

  /// The scheme's own reconstruction of `u` at the points, after the limiter.
  [[nodiscard]] Vector<T> evaluate(const NodalField<T>& u, const PointSet<T>& points) const;

 private:
  class Steps;

  Box<T> domain_;
  Advection<T> equation_;
  AdaptiveAdvectionOptions<T> options_;
  StencilOptions<T> stencils_;
};

}  // namespace radialis
