#include "radialis/approximation/detail/global_solve.hpp"
#include "radialis/approximation/detail/sparse_gram_system.hpp"
#include "radialis/approximation/detail/unisolvence.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/memory.hpp"
#include "radialis/pde/detail/time_loop.hpp"
#include "radialis/pde/detail/upstream.hpp"
#include "radialis/pde/hermite_scheme.hpp"

namespace radialis {
namespace detail {

template <Real T>
InterpolantOptions<T> interpolant_options(const HermiteSchemeOptions<T>& options) {
  return {options.kernel, options.degree.value_or(options.kernel.least_degree()), T(0),
          options.solver, options.tolerance};
}

/// The interpolants to some functionals, by a dense, a sparse or a fast system.
template <Real T>
class HermiteSystem {
 public:
  HermiteSystem(const Functionals<T>& functionals, const HermiteSchemeOptions<T>& options) {
    if (options.sparse) {
      sparse_.emplace(functionals, options.kernel);
      return;
    }
    const InterpolantOptions<T> global = interpolant_options(options);
    global_.emplace(basis_for(functionals.size(), functionals.dimension(), *global.degree),
                    functionals, global);
    starts_fast_ = global_->is_fast();
  }

  /// A fast system may fall back to another basis at any step, so its data stand for their
  /// interpolant.
  [[nodiscard]] Vector<T> coefficients(const Vector<T>& data) const {
    if (starts_fast_) return data;
    return sparse_ ? sparse_->coefficients(data) : Vector<T>(global_->dense().coefficients(data));
  }

  /// From coefficients to values. Only a map that is used `often` repays storing a dense basis.
  [[nodiscard]] Interpolation<T> values_at(PointSet<T> points, bool often) {
    using Coefficients = const Vector<T>&;
    const auto value = DifferentialOperator<T>::identity();
    if (sparse_) {
      return [basis = sparse_->basis(points)](Coefficients c) -> Vector<T> {
        return basis.transpose() * c;
      };
    }
    if (starts_fast_) {
      return [this, value, points = std::move(points)](Coefficients data) -> Vector<T> {
        if (solved_data_.size() == 0 || data != solved_data_) {
          solution_ = global_->solve(data);
          solved_data_ = data;
        }
        return global_->evaluate(solution_, points, value);
      };
    }
    if (often) {
      return [basis = global_->dense().basis(points)](Coefficients c) -> Vector<T> {
        return transposed_product<T>(basis, c);
      };
    }
    return [this, value, points = std::move(points)](Coefficients c) -> Vector<T> {
      return global_->dense().evaluate(c, points, value);
    };
  }

 private:
  std::optional<GlobalSolve<T>> global_;
  std::optional<SparseGramSystem<T>> sparse_;
  bool starts_fast_ = false;
  Vector<T> solved_data_;
  typename GlobalSolve<T>::Solution solution_;
};

}  // namespace detail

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
  const int degree = options_.degree.value_or(options_.kernel.least_degree());
  require_enough_nodes(n, nodes_.dimension(), degree, "nodes");
  if (options_.sparse) {
    require(kernel.compact,
            "a sparse Hermite scheme needs a compactly supported kernel, such as wendland, not {}",
            kernel.name);
    require(degree < 0, "a sparse Hermite scheme takes no polynomials, so no degree");
  } else if (!detail::takes_fast_solver(PolynomialBasis(nodes_.dimension(), degree), functionals(1),
                                        detail::interpolant_options(options_))) {
    require_memory((options_.splitting == Splitting::kAdvectFirst ? 3 : 2) * array_bytes<T>(n, n),
                   fmt::format("the Hermite scheme on {} nodes", n),
                   "use the fast solver, the local scheme or fewer nodes");
  }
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
        advect_first_(scheme.options_.splitting == Splitting::kAdvectFirst),
        tracing_{equation_.flow, scheme.options_.runge_kutta_order, equation_.inside},
        upstream_(tracing_, [this](const auto& departures) {
          return system_->values_at(departures.inner_points(), equation_.flow.steady);
        }) {}

  [[nodiscard]] detail::StepperTraits<T> traits() const override {
    const HermiteSchemeOptions<T>& options = scheme_.options_;
    return {
        .identity = fmt::format("hermite {} {} {} advect first {} extrapolate {}{}",
                                detail::spelt(equation_.diffusivity),
                                detail::spelt_space(options.kernel, options.degree, {}),
                                detail::spelt_tracing(options.runge_kutta_order, Limiter::kNone),
                                advect_first_, options.extrapolate,
                                options.solver == GlobalSolver::kDense
                                    ? ""
                                    : fmt::format(" tolerance {}", options.tolerance)),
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
      detail::HermiteSystem<T> initial(nodes, scheme_.options_);
      u = departures.merge(
          initial.values_at(departures.inner_points(), false)(initial.coefficients(u)),
          equation_.inflow, step);
    } else {
      if (!system_) coefficients_ = system(step).coefficients(data);
      u = upstream_.values(coefficients_, equation_.inflow, nodes, step);
    }
    data = scheme_.problem_.right_side(u, nodes, step, step.t);
    coefficients_ = system(step).coefficients(data);
    u = at_nodes_(coefficients_);
  }

 private:
  /// Factored on first use, when the interpolant of the initial values has freed its memory.
  detail::HermiteSystem<T>& system(const detail::Step<T>& step) {
    if (!system_) {
      system_.emplace(scheme_.functionals(step.dt), scheme_.options_);
      if (advect_first_) at_nodes_ = system_->values_at(scheme_.nodes(), true);
    }
    return *system_;
  }

  const HermiteScheme& scheme_;
  const AdvectionDiffusion<T>& equation_;
  bool advect_first_;
  detail::Tracing<T> tracing_;
  detail::Upstream<T> upstream_;
  std::optional<detail::HermiteSystem<T>> system_;
  detail::Interpolation<T> at_nodes_;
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
