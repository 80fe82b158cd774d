#include "radialis/approximation/interpolant.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/memory.hpp"
#include "radialis/pde/hermite_scheme.hpp"

namespace radialis {

template <Real T>
HermiteScheme<T>::HermiteScheme(PointSet<T> nodes, AdvectionDiffusion<T> equation,
                                HermiteSchemeOptions<T> options)
    : problem_(std::move(nodes), std::move(equation)), options_(std::move(options)) {
  const KernelProperties& kernel = options_.kernel.properties();
  require(kernel.smoothness >= 4 || problem_.equation.diffusivity == 0,
          "the Hermite scheme applies the Laplacian twice, so its kernel must be C^4, but {} is "
          "only C^{}: take a smoother one, such as polyharmonic:power=5",
          kernel.name, kernel.smoothness);
  const Index n = problem_.nodes.size();
  require_enough_nodes(n, problem_.nodes.dimension(),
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
Vector<T> HermiteScheme<T>::advance(Vector<T> u, const T& dt, const T& end_time,
                                    const T& start_time, const StepObserver<T>& observer) const {
  require(u.size() == nodes().size(), "there are {} values for {} nodes", u.size(), nodes().size());
  const int steps = step_count<T>(end_time - start_time, dt);
  const AdvectionDiffusion<T>& equation = problem_.equation;
  BlowUpCheck<T> check(
      u,
      fmt::format("Hermite interpolation with {} amplifies{}. Use a less flat kernel, more even "
                  "nodes or the local scheme",
                  options_.kernel.properties().name,
                  options_.extrapolate ? ", above all where it extrapolates" : ""),
      options_.growth_limit);
  if (steps == 0) return u;

  const auto trace = [&](const T& t) {
    return detail::SplitDepartures<T>(
        departure_points(equation.flow, nodes(), t, dt, options_.runge_kutta_order),
        equation.inside);
  };
  detail::SplitDepartures<T> departures = trace(start_time + dt);
  const bool advect_first = options_.splitting == Splitting::kAdvectFirst;
  const InterpolantOptions<T> space{.kernel = options_.kernel, .degree = options_.degree};
  const Vector<T> first_upstream =
      advect_first
          ? Vector<T>(Interpolant<T>(nodes(), u, space).evaluate(departures.inner_points()))
          : Vector<T>();
  const GramSystem<T> system = global_system(functionals(dt), space);
  const Matrix<T> at_nodes = advect_first ? system.basis(nodes()) : Matrix<T>();
  const Matrix<T> at_departures =
      equation.flow.steady ? system.basis(departures.inner_points()) : Matrix<T>();
  Matrix<T> coefficients;
  const auto interpolate = [&]() -> Vector<T> {
    if (equation.flow.steady) return transposed_product(at_departures, coefficients);
    return system.evaluate(coefficients, departures.inner_points(),
                           DifferentialOperator<T>::identity());
  };

  for (int n = 1; n <= steps; ++n) {
    const T t = start_time + n * dt;
    if (n > 1 && !equation.flow.steady) departures = trace(t);
    if (advect_first) {
      u = departures.merge(n == 1 ? first_upstream : interpolate(), equation.inflow, t - dt, check);
      coefficients = system.coefficients(problem_.right_side(u, n, t, dt, check));
      u = transposed_product(at_nodes, coefficients);
    } else {
      coefficients = system.coefficients(problem_.right_side(u, n, t - dt, dt, check));
      u = departures.merge(interpolate(), equation.inflow, t - dt, check);
    }
    check.check(n, t, nodes(), u);
    if (observer) observer(n, t, u);
  }
  return u;
}

template <Real T>
Vector<T> HermiteScheme<T>::solve(const Function<T>& initial, const T& dt, const T& end_time,
                                  const T& start_time, const StepObserver<T>& observer) const {
  require(static_cast<bool>(initial), "the initial function is missing");
  return advance(sample(initial, nodes()), dt, end_time, start_time, observer);
}

RADIALIS_INSTANTIATE_CLASS(HermiteScheme)

}  // namespace radialis
