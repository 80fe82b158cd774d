#include "radialis/approximation/detail/local_space.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/pde/detail/bdf2_stepper.hpp"

namespace radialis::detail {

template <Real T>
StencilOptions<T> bdf2_stencils(const LocalSchemeOptions<T>& options, int dimension, Index nodes) {
  require(
      options.degree >= 2 || (options.kernel && !options.kernel->function().polyharmonic_power()),
      "the Laplacian of a polyharmonic stencil needs degree 2 or more, not {}", options.degree);
  require(options.neighbours || options.degree >= 2,
          "below degree 2 there is no default stencil size: give the number of neighbours");
  StencilOptions<T> stencils =
      LocalSpace<T>::of(options, StencilUse::kAdvectionDiffusion).stencils(dimension, nodes);
  stencils.kernel.require_smoothness(2);
  return stencils;
}

template <Real T>
Bdf2Stepper<T>::Bdf2Stepper(const DiffusionData<T>& problem, const LocalSchemeOptions<T>& options,
                            const StencilOptions<T>& stencils, const WeightSource<T>& weights,
                            Interpolator<T> interpolator, SolverFactory<T> make_solver,
                            std::optional<Damping<T>> damping)
    : problem_(problem),
      options_(options),
      stencils_(stencils),
      weights_(weights),
      upstream_({problem.equation.flow, options.runge_kutta_order, problem.equation.inside},
                std::move(interpolator)),
      make_solver_(std::move(make_solver)),
      damping_(std::move(damping)) {}

template <Real T>
StepperTraits<T> Bdf2Stepper<T>::traits() const {
  return {
      .identity = fmt::format("diffusivity {} {} {}", spelt(problem_.equation.diffusivity),
                              spelt_space(stencils_.kernel, stencils_.degree, stencils_.neighbours),
                              spelt_tracing(options_.runge_kutta_order, Limiter::kNone)),
      .likely_cause = fmt::format("stencils of {} neighbours and degree {} amplify. Use more "
                                  "neighbours, a lower degree or more even nodes",
                                  stencils_.neighbours, options_.degree),
      .growth_limit = options_.growth_limit,
      .history = 2,
      .may_amplify = true};
}

template <Real T>
void Bdf2Stepper<T>::take(const Step<T>& step, RunState<T>& state) {
  auto& [nodes, u] = state.u;
  Vector<T>& older = state.history[0];   // P u^(n-1)
  Vector<T>& change = state.history[1];  // What diffusion did in the last step: the next guess.
  const bool first = step.number == 1;

  if (upstream_.trace(nodes, step) && damping_) {
    const Matrix<T> ways = upstream_.departures().points().coordinates() - nodes.coordinates();
    Vector<T> distances(nodes.size());
    for (Index i = 0; i < nodes.size(); ++i) distances[i] = sqrt(ways.col(i).squaredNorm());
    damping_->set_step(distances, problem_.equation.diffusivity * step.dt);
  }
  if (damping_) u = (*damping_)(u);
  Vector<T> newer = upstream_.values(u, problem_.equation.inflow, nodes, step);
  Vector<T> b = newer;
  if (!first) b = (T(4) * b - upstream_.values(older, earlier_inflow(step.dt), nodes, step)) / T(3);
  older = std::move(newer);
  const T weight = first ? T(1) : T(T(2) / 3);
  b = problem_.right_side(std::move(b), nodes, step, step.t, weight);

  if (!solver_) laplacian_ = inner_laplacian(nodes);
  try {
    if (!solver_ || step.number == 2) {
      prepare_solver(nodes, step, weight * step.dt * problem_.equation.diffusivity);
    }
    LinearSolution<T> solution = solver_(b, b + change);
    u = std::move(solution.x);
    iterations_ += solution.iterations;
  } catch (const NumericalFailure& error) {
    throw NumericalFailure(Message(
        fmt::format(
            "the diffusion of step {} failed, most likely because the stencils are too small for "
            "their degree or the nodes too uneven: ",
            step.number),
        error.message()));
  }
  if (!first) change = u - b;
}

template <Real T>
ScalarField<T> Bdf2Stepper<T>::earlier_inflow(const T& dt) const {
  if (!problem_.equation.inflow) return {};
  return [this, dt](const Point<T>& y, const T& t) {
    const PointSet<T> z = departure_points(problem_.equation.flow, PointSet<T>::single(y), t, dt,
                                           options_.runge_kutta_order);
    return problem_.equation.inflow(z[0], t - dt);
  };
}

template <Real T>
SparseRows<T> Bdf2Stepper<T>::inner_laplacian(const PointSet<T>& nodes) const {
  std::vector<int> inner;
  for (int i = 0; i < nodes.size(); ++i) {
    if (!problem_.on_boundary[i]) inner.push_back(i);
  }
  return operator_rows(weights_, nodes, inner,
                       DifferentialOperator<T>::laplacian(nodes.dimension()));
}

template <Real T>
void Bdf2Stepper<T>::prepare_solver(const PointSet<T>& nodes, const Step<T>& step,
                                    const T& diffusion) {
  solver_ = nullptr;
  // Only the first step has another weight, so the later ones can use the Laplacian up.
  SparseRows<T> rows = step.number == 1 ? SparseRows<T>(laplacian_) : std::exchange(laplacian_, {});
  for (SparseRow<T>& row : rows) {
    for (auto& entry : row) entry.second *= -diffusion;
  }
  solver_ = implicit_solver<T>(std::move(rows), Vector<T>::Ones(nodes.size()),
                               weights_.first_column(), make_solver_, step.backend);
}

RADIALIS_INSTANTIATE_FUNCTION(bdf2_stencils)
RADIALIS_INSTANTIATE_CLASS(Bdf2Stepper)

}  // namespace radialis::detail
