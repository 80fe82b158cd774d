#include "radialis/approximation/interpolant.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/memory.hpp"
#include "radialis/pde/detail/time_loop.hpp"
#include "radialis/pde/detail/upstream.hpp"
#include "radialis/pde/hermite_scheme.hpp"

namespace radialis {

template <Real T>
HermiteScheme<T>::HermiteScheme(PointSet<T> nodes, AdvectionDiffusion<T> equation,
                                HermiteSchemeOptions<T> options)
    : nodes_(std::move(nodes)),
      problem_(nodes_, nodes_.bounding_box(), std::move(equation)),
      options_(std::move(options)) {
  const KernelProperties& kernel = options_.kernel.properties();
  require(kernel.smoothness >= 4 || problem_.equation.diffusivity == 0,
          "the Hermite scheme applies the Laplacian twice, so its kernel must be C^4, but {} is "
          "only C^{}: take a smoother one, such as polyharmonic:power=5",
          kernel.name, kernel.smoothness);
  const Index n = nodes_.size();
  require_enough_nodes(n, nodes_.dimension(),
                       options_.degree.value_or(options_.kernel.least_degree()), "nodes");
  require_memory((options_.splitting == Splitting::kAdvectFirst ? 3 : 2) * array_bytes<T>(n, n),
                 fmt::format("the Hermite scheme on {} nodes", n),
                 "use the local scheme or fewer nodes");
  if (options_.extrapolate) problem_.equation.inside = [](const Point<T>&) { return true; };
}

template <Real T>
Functionals<T> HermiteScheme<T>::functionals(const T& dt) const {
  using Op = DifferentialOperator<T>;
  const T diffusion = problem_.equation.diffusivity * dt;
  Functionals<T> list(nodes(), Op::identity() - diffusion * Op::laplacian(nodes().dimension()));
  for (Index i = 0; i < list.size(); ++i) {
    if (problem_.on_boundary[i]) list.set_op(i, Op::identity());
  }
  return list;
}

template <Real T>
class HermiteScheme<T>::Steps final : public detail::Stepper<T> {
 public:
  explicit Steps(const HermiteScheme& scheme)
      : scheme_(scheme),
        equation_(scheme.problem_.equation),
        space_{.kernel = scheme.options_.kernel, .degree = scheme.options_.degree},
        advect_first_(scheme.options_.splitting == Splitting::kAdvectFirst),
        tracing_{equation_.flow, scheme.options_.runge_kutta_order, equation_.inside},
        upstream_(tracing_, [this](const auto& departures) { return interpolation(departures); }) {}

  [[nodiscard]] detail::StepperTraits<T> traits() const override {
    const HermiteSchemeOptions<T>& options = scheme_.options_;
    return {
        .identity = fmt::format("hermite {} {} {} advect first {} extrapolate {}",
                                detail::spelt(equation_.diffusivity),
                                detail::spelt_space(options.kernel, options.degree, {}),
                                detail::spelt_tracing(options.runge_kutta_order, Limiter::kNone),
                                advect_first_, options.extrapolate),
        .likely_cause = fmt::format(
            "Hermite interpolation with {} amplifies{}. Use a less flat kernel, more even "
            "nodes or the local scheme",
            options.kernel.properties().name,
            options.extrapolate ? ", above all where it extrapolates" : ""),
        .growth_limit = options.growth_limit,
        .history = advect_first_ ? 1 : 0,
        .may_amplify = true};
  }

  void take(const detail::Step<T>& step, detail::RunState<T>& state) override {
    auto& [nodes, u] = state.u;
    if (!advect_first_) {
      const Vector<T> data = scheme_.problem_.right_side(u, nodes, step, step.t - step.dt);
      u = upstream_.values(system(step).coefficients(data), equation_.inflow, nodes, step);
      return;
    }
    Vector<T>& data = state.history[0];  // They determine the interpolant, which `u` does not.
    if (step.number == 1) {
      const detail::Departures<T> departures(nodes, tracing_, step.t, step.dt);
      u = departures.merge(Interpolant<T>(nodes, u, space_).evaluate(departures.inner_points()),
                           equation_.inflow, step);
    } else {
      if (!system_) coefficients_ = system(step).coefficients(data);
      u = upstream_.values(coefficients_, equation_.inflow, nodes, step);
    }
    data = scheme_.problem_.right_side(u, nodes, step, step.t);
    coefficients_ = system(step).coefficients(data);
    u = transposed_product<T>(at_nodes_, coefficients_);
  }

 private:
  /// Factored on first use, when the interpolant of the initial values has freed its memory.
  const GramSystem<T>& system(const detail::Step<T>& step) {
    if (!system_) {
      system_ = global_system(scheme_.functionals(step.dt), space_);
      if (advect_first_) at_nodes_ = system_->basis(scheme_.nodes());
    }
    return *system_;
  }

  /// Of the coefficients. Only a steady flow repays storing the basis.
  [[nodiscard]] detail::Interpolation<T> interpolation(
      const detail::Departures<T>& departures) const {
    if (equation_.flow.steady) {
      return [basis = system_->basis(departures.inner_points())](const Vector<T>& c) -> Vector<T> {
        return transposed_product<T>(basis, c);
      };
    }
    return [this, points = departures.inner_points()](const Vector<T>& c) -> Vector<T> {
      return system_->evaluate(c, points, DifferentialOperator<T>::identity());
    };
  }

  const HermiteScheme& scheme_;
  const AdvectionDiffusion<T>& equation_;
  InterpolantOptions<T> space_;
  bool advect_first_;
  detail::Tracing<T> tracing_;
  detail::Upstream<T> upstream_;
  std::optional<GramSystem<T>> system_;
  Matrix<T> at_nodes_;
  Vector<T> coefficients_;
};

template <Real T>
Vector<T> HermiteScheme<T>::advance(Vector<T> u, const T& dt, const T& end_time,
                                    const T& start_time, const StepObserver<T>& observer,
                                    const Checkpoints& checkpoints) const {
  Steps stepper(*this);
  const detail::Run<T> run{dt, end_time, start_time, detail::observing_values(observer),
                           checkpoints};
  return detail::run_steps<T>(stepper, {nodes_, std::move(u)}, run).u.values;
}

template <Real T>
Vector<T> HermiteScheme<T>::solve(const Function<T>& initial, const T& dt, const T& end_time,
                                  const T& start_time, const StepObserver<T>& observer,
                                  const Checkpoints& checkpoints) const {
  return advance(detail::sample_initial(initial, nodes_), dt, end_time, start_time, observer,
                 checkpoints);
}

RADIALIS_INSTANTIATE_CLASS(HermiteScheme)

}  // namespace radialis
