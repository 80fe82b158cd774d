#pragma once

#include "radialis/approximation/detail/local_space.hpp"
#include "radialis/approximation/nodal_quadrature.hpp"
#include "radialis/pde/detail/damping.hpp"
#include "radialis/pde/detail/diffusion_operator.hpp"
#include "radialis/pde/detail/implicit_system.hpp"
#include "radialis/pde/detail/mass_fixer.hpp"
#include "radialis/pde/detail/steadiness.hpp"
#include "radialis/pde/detail/trajectories.hpp"
#include "radialis/pde/transport_solver.hpp"

namespace radialis::detail {

template <Real T>
StencilOptions<T> transport_space(const TransportOptions<T>& options, int dimension, Index nodes,
                                  StencilUse use = StencilUse::kTransport) {
  StencilOptions<T> space = LocalSpace<T>::of(options, use).stencils(dimension, nodes);
  // The default size is a minimum, which the faces of a grid are bound to exceed.
  space.warn_of_growth = options.neighbours.has_value();
  return space;
}

/// Those whose sum with `u` the option `conserve` keeps.
template <Real T>
Vector<T> mass_weights(const Domain<T>& domain, const DomainNodes<T>& nodes,
                       const TransportOptions<T>& options) {
  return quadrature_weights(domain, nodes, std::min(*options.degree, kQuadratureDegree));
}

/// The vectors of a transport run's `RunState::history`.
enum TransportHistory {
  kChange,    ///< What diffusion and the source did in the last step.
  kGain,      ///< The source's part of that.
  kLeast,     ///< Of `u` so far.
  kGreatest,  ///< Of `u` so far.
  kGrowth,    ///< The largest `dt df/du` so far.
  kLost,      ///< To the damping, at all nodes alike.
  kTransportHistorySize,
};

/// The step of a `TransportProblem`. With the damping `F`, interpolation `P` at the departure
/// points, `R = div(K grad u) + f` and the change `c^n = u^n - P F u^(n-1)`, BDF2 reads
///
///     u^(n+1) = P F u^n + P c^n / 3 + (2/3) dt R^(n+1).
///
/// The first step is backward Euler, and so is that of a particle which entered during the step,
/// from there. It refers to the problem and the options.
template <Real T>
class TransportStepper final : public Stepper<T> {
 public:
  /// With the `mass_weights` of the own nodes, it keeps the mass.
  TransportStepper(const TransportProblem<T>& problem, OwnNodes<T> nodes,
                   const TransportOptions<T>& options, std::optional<Vector<T>> weights = {});

  [[nodiscard]] StepperTraits<T> traits() const override;
  /// The same `step` may be taken again at once, for another tracer.
  void take(const Step<T>& step, RunState<T>& state) override;
  /// Names the initial function of that tracer, to which it refers.
  void start_from(const Function<T>& initial) { initial_ = &initial; }

  [[nodiscard]] const OwnNodes<T>& nodes() const { return nodes_; }
  [[nodiscard]] std::optional<MassFixer<T>>& fixer() { return fixer_; }

 private:
  /// What the data of a step prescribe and allow.
  struct Data {
    std::vector<bool> pinned;
    ValueRange<T> range;
    /// Whether a flux may take `u` out of that range.
    bool open = false;
    /// Of the boundary's values, in modulus.
    T largest = 0;
  };

  [[nodiscard]] bool diffuses() const { return !problem_.diffusivity.is_zero(); }
  [[nodiscard]] const Backend& backend() const { return *nodes_.backend; }

  /// Finds the trajectories of the step, and all that depends on them.
  void trace(const Step<T>& step);
  /// Whether the flow leaves at node `k` of the boundary through a `condition` on the slope, whose
  /// layer is too thin to reach the next node. Imposed on a stencil, it would bend the solution
  /// over a whole spacing.
  [[nodiscard]] bool has_thin_layer(Index k, const NodeCondition<T>& condition) const;
  void set_conditions(const T& t);
  void pose_system(const Step<T>& step);

  /// That of the `condition`. It widens the range of the `data`.
  T datum(const NodeCondition<T>& condition, const Point<T>& x, const Point<T>& normal, const T& t,
          Data& data) const;
  /// `P F u`, and for what entered the value that it had then. It updates what is `lost`.
  [[nodiscard]] Vector<T> carried(const Vector<T>& u, Vector<T>& lost, const Step<T>& step,
                                  Data& data) const;
  /// Adds diffusion and the source to the `carried` values, and brings their `change` up to date.
  [[nodiscard]] Vector<T> relaxed(const Vector<T>& carried, Vector<T>& change, const Step<T>& step,
                                  Data& data);
  /// Gives each node that entered the `change` of a whole step, from the unknowns `z`.
  void complete_change(Vector<T>& change, const Vector<T>& z, const T& dt) const;
  /// Brings the source's `gain` up to date, and allows `u` what it and the `data` can cause.
  void account(const Step<T>& step, const Vector<T>& u, Vector<T>& gain, Data& data) const;

  const TransportProblem<T>& problem_;
  const Function<T>* initial_ = &problem_.initial;
  OwnNodes<T> nodes_;
  const TransportOptions<T>& options_;
  StencilOptions<T> space_;
  SharedWeights<T> weights_;
  Steadiness<T> steadiness_;
  std::optional<Damping<T>> damping_;
  /// Along any axis, at any node.
  T least_diffusivity_ = 0;
  std::optional<MassFixer<T>> fixer_;

  int last_step_ = 0;
  std::optional<Trajectories<T>> ways_;
  std::optional<NodalRows<T>> interpolation_;
  /// Of the entries.
  std::vector<NodeCondition<T>> entry_conditions_;
  /// The inner nodes that entered through a condition on the flux, where `u` itself is unknown.
  std::vector<int> open_entries_;
  std::optional<NodalRows<T>> at_open_entries_;
  /// Takes nodal values to those of the inner node that is nearest to each of the boundary.
  LinearMap<T> from_inside_;
  /// How far inside that node lies.
  Vector<T> depths_;

  /// With diffusion, for each node of the boundary.
  std::vector<NodeCondition<T>> conditions_;
  std::optional<HermiteSpace<T>> hermite_;
  SparseRows<T> diffusion_;
  SparseMap<T> entry_diffusion_;
  ImplicitSystem<T> system_;
  bool posed_ = false;
  /// The conditions then depend on their data, and are set in every step.
  bool has_thin_layers_ = false;
};

}  // namespace radialis::detail
