#include "radialis/geometry/detail/grading.hpp"
#include "radialis/geometry/layout.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/pde/detail/adaptive_transport.hpp"
#include "radialis/pde/detail/time_loop.hpp"

namespace radialis::detail {

/// New nodes have this part of the spacing that they need, so that they last.
inline constexpr double kSpareSpacing = 0.7;

template <Real T>
std::unique_ptr<TransportStepper<T>> lone_transport_stepper(const TransportProblem<T>& problem,
                                                            const DomainNodes<T>& nodes,
                                                            const TransportOptions<T>& options) {
  std::optional<Vector<T>> weights;
  if (options.conserve) weights = mass_weights(problem.domain, nodes, options);
  return std::make_unique<TransportStepper<T>>(problem, OwnNodes<T>::all(nodes), options,
                                               std::move(weights));
}

template <Real T>
AdaptiveTransport<T>::AdaptiveTransport(const TransportProblem<T>& problem,
                                        const DomainNodes<T>& coarsest,
                                        const TransportOptions<T>& options)
    : problem_(problem),
      options_(options),
      adaptation_(*options.adaptation),
      coarsest_(local_spacings(coarsest, coarsest.interior()).mean()),
      nodes_(coarsest) {
  require(adaptation_.tolerance > 0 && adaptation_.refinement >= 1 && adaptation_.every >= 1 &&
              isfinite(adaptation_.tolerance + adaptation_.refinement),
          "adaptive nodes need a positive `tolerance`, and `refinement` and `every` of at least 1");
  require(!coarsest.is_on_sphere(), "nodes cannot adapt on the sphere");
  require(coarsest.dimension() <= 3, "adaptive nodes need at most 3 dimensions, not {}",
          coarsest.dimension());
  // A round can halve the spacing.
  for (T reached = 1; reached < 4 * adaptation_.refinement; reached *= 2) {
    const Vector<T> u = sample_initial(problem.initial, nodes_.points());
    require(isfinite(max_norm(u)), "an initial value is infinite or NaN");
    const NodalField<T> wanted = needs(u, u.maxCoeff() - u.minCoeff());
    std::optional<DomainNodes<T>> better = better_nodes(wanted);
    if (!better) break;
    nodes_ = std::move(*better);
  }
  stepper_ = lone_transport_stepper(problem, nodes_, options);
}

template <Real T>
StepperTraits<T> AdaptiveTransport<T>::traits() const {
  StepperTraits<T> traits = stepper_->traits();
  traits.identity += fmt::format(" adapted to {} by {} every {}", spelt(adaptation_.tolerance),
                                 spelt(adaptation_.refinement), adaptation_.every);
  traits.moves_nodes = true;
  return traits;
}

template <Real T>
Stencils<T> AdaptiveTransport<T>::stencils() const {
  return {nodes_.points(), transport_space(options_, nodes_.dimension(), nodes_.size() - 1),
          nodes_.metric()};
}

template <Real T>
NodalField<T> AdaptiveTransport<T>::needs(const Vector<T>& u, const T& range) const {
  const Vector<T> errors = stencils().leave_one_out() * u - u;
  Vector<T> spacings = local_spacings(nodes_, nodes_.points());
  const T allowed = adaptation_.tolerance * range + sqrt(epsilon<T>()) * max_norm(u);
  std::vector<int> chosen;
  // A node of the boundary is predicted from one side, with an error that says little.
  for (int i = 0; i < nodes_.interior_count(); ++i) {
    if (errors[i] == 0) continue;
    spacings[i] *=
        std::max<T>(pow(allowed / abs(errors[i]), T(1) / (*options_.degree + 1)), T(1) / 2);
    spacings[i] = std::max<T>(spacings[i], coarsest_ / (adaptation_.refinement * kSpareSpacing));
    if (kSpareSpacing * spacings[i] < coarsest_) chosen.push_back(i);
  }
  return {nodes_.points().subset(chosen), spacings(chosen)};
}

template <Real T>
NodalField<T> AdaptiveTransport<T>::ahead(const NodalField<T>& needs, const T& t,
                                          const T& span) const {
  if (!has_flow(problem_.flow)) return needs;
  // Grading fills the gaps between copies that lie two spacings apart.
  constexpr int kStride = 2;
  constexpr int kMostCopies = 256;
  std::vector<Point<T>> points;
  std::vector<T> spacings;
  const auto velocity = [&](const Point<T>& x, const T& time) -> Point<T> {
    return velocities(problem_.flow, PointSet<T>::single(problem_.domain.wrapped(x)), time, span);
  };
  for (Index j = 0; j < needs.values.size(); ++j) {
    Point<T> x = needs.nodes[j];
    for (T elapsed = 0; problem_.domain.contains(x);) {
      points.push_back(problem_.domain.wrapped(x));
      spacings.push_back(needs.values[j]);
      if (elapsed >= span) break;
      const Point<T> a = velocity(x, t + elapsed);
      // A flow at rest may be about to start, so no substep takes over a quarter of the span.
      const T stride = std::clamp<T>(kStride * needs.values[j] / sqrt(a.squaredNorm()),
                                     span / kMostCopies, span / 4);
      x += stride * velocity(x + (stride / 2) * a, t + elapsed + stride / 2);
      elapsed += stride;
    }
  }
  return {PointSet<T>(nodes_.dimension(), points),
          Eigen::Map<const Vector<T>>(spacings.data(), std::ssize(spacings))};
}

template <Real T>
std::optional<DomainNodes<T>> AdaptiveTransport<T>::better_nodes(
    const NodalField<T>& wanted) const {
  const Grading<T> field(problem_.domain, wanted.nodes, T(kSpareSpacing) * wanted.values,
                         coarsest_);
  const bool suffice =
      (local_spacings(nodes_, wanted.nodes).array() <= wanted.values.array()).all();
  if (suffice && 2 * field.count_on(nodes_) > nodes_.size()) return std::nullopt;
  // As a resumed run finds them again from their coordinates.
  return classify_nodes(problem_.domain, field.fill(1).points());
}

template <Real T>
void AdaptiveTransport<T>::move_to(DomainNodes<T> nodes, RunState<T>& state) {
  Vector<T>& u = state.u.values;
  const StencilMatrix<T> transfer = stencils().weights(nodes.points());
  const T mass = stepper_->fixer() ? stepper_->fixer()->mass(u) : T(0);
  std::optional<ValueRange<T>> bounds;
  if (options_.limiter != Limiter::kNone) bounds = ValueRange<T>::of(u);
  u = limited(transfer * u, transfer, u, options_.limiter,
              corner_count(nodes.dimension(), transfer.row(0).nodes.size()));
  std::vector<Vector<T>>& history = state.history;
  for (const int k : {kChange, kGain}) history[k] = transfer * history[k];
  history[kLeast] = Vector<T>::Constant(nodes.size(), history[kLeast].minCoeff());
  for (const int k : {kGreatest, kGrowth, kLost}) {
    history[k] = Vector<T>::Constant(nodes.size(), history[k].maxCoeff());
  }
  nodes_ = std::move(nodes);
  state.u.nodes = nodes_.points();
  stepper_ = lone_transport_stepper(problem_, nodes_, options_);
  if (stepper_->fixer()) stepper_->fixer()->restore(mass, u, std::vector<bool>(u.size()), bounds);
}

template <Real T>
void AdaptiveTransport<T>::take(const Step<T>& step, RunState<T>& state) {
  if (state.u.nodes.size() != nodes_.size() ||
      state.u.nodes.coordinates() != nodes_.points().coordinates()) {
    nodes_ = classify_nodes(problem_.domain, state.u.nodes);  // After a checkpoint.
    stepper_ = lone_transport_stepper(problem_, nodes_, options_);
  }
  if ((step.number - 1) % adaptation_.every == 0) {
    const Vector<T>& u = state.u.values;
    const T range = step.number == 1
                        ? T(u.maxCoeff() - u.minCoeff())
                        : T(state.history[kGreatest].maxCoeff() - state.history[kLeast].minCoeff());
    const T span = adaptation_.every * step.dt;
    const NodalField<T> coming = ahead(needs(u, range), step.t - step.dt, span);
    if (auto better = better_nodes(coming)) move_to(std::move(*better), state);
  }
  stepper_->take(step, state);
}

RADIALIS_INSTANTIATE_FUNCTION(lone_transport_stepper)
RADIALIS_INSTANTIATE_CLASS(AdaptiveTransport)

}  // namespace radialis::detail
