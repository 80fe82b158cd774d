#pragma once

#include "radialis/pde/detail/transport_stepper.hpp"

namespace radialis::detail {

/// That of a single process.
template <Real T>
std::unique_ptr<TransportStepper<T>> lone_transport_stepper(const TransportProblem<T>& problem,
                                                            const DomainNodes<T>& nodes,
                                                            const TransportOptions<T>& options);

/// A `TransportStepper` on nodes that follow the solution.
///
/// The error `e` of predicting a node from its neighbours falls like `h^(p+1)`, which gives the
/// spacing that each node needs. Every few steps those needs are carried ahead with the flow. If
/// the nodes miss them, or are twice too many, the domain is filled anew, with some to spare. It
/// refers to the problem and the options.
template <Real T>
class AdaptiveTransport final : public Stepper<T> {
 public:
  /// Refines the `coarsest` nodes for the initial function.
  AdaptiveTransport(const TransportProblem<T>& problem, const DomainNodes<T>& coarsest,
                    const TransportOptions<T>& options);

  [[nodiscard]] const DomainNodes<T>& nodes() const { return nodes_; }

  [[nodiscard]] StepperTraits<T> traits() const override;
  void take(const Step<T>& step, RunState<T>& state) override;

 private:
  [[nodiscard]] Stencils<T> stencils() const;
  /// The points that need less than the coarsest spacing, each with what it needs.
  [[nodiscard]] NodalField<T> needs(const Vector<T>& u, const T& range) const;
  /// Those and their places between `t` and `t + span`.
  [[nodiscard]] NodalField<T> ahead(const NodalField<T>& needs, const T& t, const T& span) const;
  /// Nodes for the `wanted` spacings, unless the present ones meet them and are few enough.
  [[nodiscard]] std::optional<DomainNodes<T>> better_nodes(const NodalField<T>& wanted) const;
  void move_to(DomainNodes<T> nodes, RunState<T>& state);

  const TransportProblem<T>& problem_;
  const TransportOptions<T>& options_;
  const NodeAdaptation<T>& adaptation_;
  T coarsest_;
  DomainNodes<T> nodes_;
  std::unique_ptr<TransportStepper<T>> stepper_;
};

}  // namespace radialis::detail
