#pragma once

#include "radialis/pde/adaptivity.hpp"
#include "radialis/pde/blow_up.hpp"
#include "radialis/pde/checkpoints.hpp"
#include "radialis/pde/flow.hpp"

namespace radialis {

/// The equation `u_t + div f(u) = eps Laplacian u + F` on a box, with `u = g` on its faces.
template <Real T>
struct ViscousConservationLaw {
  /// `f'(u)`, the velocity of the characteristics. For Burgers' equation it is `u r`.
  VectorCallable<T, T> flux_derivative;
  /// `eps`, which must be positive.
  T viscosity = 0;
  /// `F`; zero if left out.
  ScalarField<T> forcing;
  /// `g`; zero if left out.
  ScalarField<T> boundary;
};

/// A substep of length `tau`. In both, the departure point of the node `x` is
/// `y = x - tau f'(u(x, t + tau))`, found by Newton's method.
enum class ViscousScheme {
  /// `u(x, t + tau) = s(y) + tau eps Laplacian s(y) + tau F`, where `s` interpolates `u(., t)` near
  /// `y` (Iske 2003, Algorithm 2). First order in time.
  kAlgorithm2,
  /// Half a step of diffusion at the nodes, Algorithm 2 without viscosity, and the other half
  /// (Strang 1968). Second order in time. The diffusion takes its many short steps, by Heun's rule,
  /// on one sparse Laplacian, and so costs far less on close nodes.
  kStrang,
};

template <Real T>
struct BackwardCharacteristicsOptions {
  ViscousScheme scheme = ViscousScheme::kStrang;
  /// It needs two derivatives.
  Kernel<T> kernel = polyharmonic<T>(5);
  /// Of the polynomials. The Laplacian has the order `degree - 1`.
  int degree = 4;
  /// The size of a stencil; by default twice the number of polynomials.
  std::optional<int> neighbours;
  /// The substeps of each step, with no shorter ones for the diffusion, whether or not that is
  /// stable. By default there are so many that the diffusion is stable by Gershgorin's bound, that
  /// `tau |div f'(u)| <= steepening`, and that no departure point leaves the box.
  std::optional<int> substeps;
  /// Characteristics cross when this reaches 1.
  T steepening = T(1) / 8;
  /// Without rules the nodes stay as they are. New nodes take the value of the interpolant.
  std::optional<AdaptionRules<T>> adaption;
  /// The number of steps from one adaption to the next.
  int adapt_every = 1;
  /// See `BlowUpCheck`.
  T growth_limit = kGrowthLimit;
};

/// The method of backward characteristics (Iske 2003, section 4.3), in any dimension. Nodes on the
/// faces of the box carry the boundary data.
///
/// It is not conservative, so a shock moves at the right speed only if the nodes resolve its
/// viscous layer, of a width about `eps / |jump of f'|`. Where they do not, it warns.
template <Real T>
class BackwardCharacteristics {
 public:
  BackwardCharacteristics(Box<T> domain, ViscousConservationLaw<T> equation,
                          BackwardCharacteristicsOptions<T> options = {});

  /// Takes `u` from `start_time` to `end_time`, in steps of `dt`, which must divide the span.
  /// Throws `BlowUp`.
  [[nodiscard]] NodalField<T> advance(NodalField<T> u, const T& dt, const T& end_time,
                                      const T& start_time = 0,
                                      const FieldObserver<T>& observer = {},
                                      const Checkpoints& checkpoints = {}) const;

  /// The scheme's own reconstruction of `u` at the points.
  [[nodiscard]] Vector<T> evaluate(const NodalField<T>& u, const PointSet<T>& points) const;

 private:
  class Steps;

  Box<T> domain_;
  ViscousConservationLaw<T> equation_;
  BackwardCharacteristicsOptions<T> options_;
  StencilOptions<T> stencils_;
};

}  // namespace radialis
