#include "radialis/approximation/polynomial_basis.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/iterative.hpp"
#include "radialis/numeric/memory.hpp"
#include "radialis/numeric/sparse_lu.hpp"
#include "radialis/pde/local_scheme.hpp"

namespace radialis {
namespace detail {

template <Real T>
StencilOptions<T> local_scheme_stencils(const PointSet<T>& nodes,
                                        const LocalSchemeOptions<T>& options) {
  require(
      options.degree >= 2 || (options.kernel && !options.kernel->function().polyharmonic_power()),
      "the Laplacian of a polyharmonic stencil needs degree 2 or more, not {}", options.degree);
  require_enough_nodes(nodes.size(), nodes.dimension(), options.degree, "nodes");
  const int odd_power = options.degree + 1 - options.degree % 2;
  const Kernel<T> kernel = options.kernel ? *options.kernel : polyharmonic<T>(odd_power);
  kernel.require_smoothness(2);
  require(options.neighbours || options.degree >= 2,
          "below degree 2 there is no default stencil size: give the number of neighbours");
  const auto size = static_cast<int>(options.neighbours
                                         ? *options.neighbours
                                         : 2 * polynomial_count(nodes.dimension(), options.degree));
  require(size <= nodes.size(),
          "stencils of {} neighbours need as many nodes, but there are only {}", size,
          nodes.size());
  require_memory(6 * (array_bytes<T>(nodes.size(), size) + array_bytes<float>(nodes.size(), size)),
                 fmt::format("the local scheme with {} neighbours on {} nodes", size, nodes.size()),
                 "use fewer neighbours or fewer nodes");
  return {.kernel = kernel, .degree = options.degree, .neighbours = size};
}

/// Solves `u - diffusion D u = b` at the inner nodes, and `u = b` at the others.
template <Real T>
class ImplicitDiffusion {
 public:
  ImplicitDiffusion(const SparseMatrix<T>& laplacian, const std::vector<bool>& on_boundary,
                    const T& diffusion)
      : solver_(make_solver(system(laplacian, on_boundary, diffusion))),
        change_(Vector<T>::Zero(laplacian.rows())) {}

  Vector<T> solve(const Vector<T>& b) {
    if constexpr (std::same_as<T, double>) {
      // Diffusion changes the solution by about as much as in the step before.
      Vector<T> u = solver_.solve(b, b + change_).x;
      change_ = u - b;
      return u;
    } else {
      return solver_.solve(b);
    }
  }

 private:
  using Solver = std::conditional_t<std::same_as<T, double>, IterativeSolver, SparseLu<T>>;

  static SparseMatrix<T> system(SparseMatrix<T> a, const std::vector<bool>& on_boundary,
                                const T& diffusion) {
    // Each node is in its own stencil, so the diagonal is stored.
    for (Index j = 0; j < a.cols(); ++j) {
      for (typename SparseMatrix<T>::InnerIterator entry(a, j); entry; ++entry) {
        entry.valueRef() = on_boundary[entry.row()] ? T(0) : T(-diffusion * entry.value());
        if (entry.row() == j) entry.valueRef() += 1;
      }
    }
    return a;
  }

  static Solver make_solver(const SparseMatrix<T>& a) {
    if constexpr (std::same_as<T, double>) {
      // The diagonal grows like eps dt / h^2. Until it is large, coarse grids cost more than they
      // save.
      const bool stiff = a.diagonal().cwiseAbs().mean() > 50;
      return IterativeSolver(a, {.preconditioner = stiff ? Preconditioner::kMultigrid
                                                         : Preconditioner::kIncompleteLu});
    } else {
      return SparseLu<T>(a);
    }
  }

  Solver solver_;
  Vector<T> change_;
};

}  // namespace detail

template <Real T>
LocalScheme<T>::LocalScheme(PointSet<T> nodes, AdvectionDiffusion<T> equation,
                            LocalSchemeOptions<T> options)
    : problem_(std::move(nodes), std::move(equation)),
      options_(std::move(options)),
      stencils_(problem_.nodes, detail::local_scheme_stencils(problem_.nodes, options_)) {}

template <Real T>
Vector<T> LocalScheme<T>::advance(Vector<T> u, const T& dt, const T& end_time, const T& start_time,
                                  const StepObserver<T>& observer) const {
  require(u.size() == nodes().size(), "there are {} values for {} nodes", u.size(), nodes().size());
  const int steps = step_count<T>(end_time - start_time, dt);
  const AdvectionDiffusion<T>& equation = problem_.equation;
  BlowUpCheck<T> check(u,
                       fmt::format("stencils of {} neighbours and degree {} amplify. Use more "
                                   "neighbours, a lower degree or more even nodes",
                                   stencil_options().neighbours, options_.degree),
                       options_.growth_limit);
  const SparseMatrix<T> laplacian =
      stencils_.weights(nodes(), DifferentialOperator<T>::laplacian(nodes().dimension()))
          .to_sparse();
  std::optional<detail::ImplicitDiffusion<T>> implicit;
  std::optional<detail::SplitDepartures<T>> departures;
  std::optional<StencilMatrix<T>> weights;
  Vector<T> older;  // P u^(n-1)

  for (int n = 1; n <= steps; ++n) {
    const T t = start_time + n * dt;
    if (n == 1 || !equation.flow.steady) {
      departures.emplace(
          departure_points(equation.flow, nodes(), t, dt, options_.runge_kutta_order),
          equation.inside);
      weights = stencils_.weights(departures->inner_points());
    }
    Vector<T> newer = departures->merge(*weights * u, equation.inflow, t - dt, check);
    Vector<T> history = newer;
    if (n > 1) {
      // A node that departs from outside reads both levels from the inflow data.
      const ScalarField<T> earlier_inflow = [&](const Point<T>& y, const T& s) -> T {
        if (!equation.inflow) return 0;
        const PointSet<T> z = departure_points(equation.flow, PointSet<T>::single(y), s, dt,
                                               options_.runge_kutta_order);
        return equation.inflow(z[0], s - dt);
      };
      history =
          (T(4) * newer - departures->merge(*weights * older, earlier_inflow, t - dt, check)) /
          T(3);
    }
    older = std::move(newer);

    const T weight = n == 1 ? T(1) : T(T(2) / 3);
    const Vector<T> b = problem_.right_side(std::move(history), n, t, dt, check, weight);
    try {
      if (n <= 2)
        implicit.emplace(laplacian, problem_.on_boundary, weight * dt * equation.diffusivity);
      u = implicit->solve(b);
    } catch (const NumericalFailure& error) {
      throw NumericalFailure(Message(fmt::format("the diffusion of step {} failed, ", n),
                                     "most likely because the stencils are too small for their "
                                     "degree or the nodes too uneven: ",
                                     error.message()));
    }
    check.check(n, t, nodes(), u);
    if (observer) observer(n, t, u);
  }
  return u;
}

template <Real T>
Vector<T> LocalScheme<T>::solve(const Function<T>& initial, const T& dt, const T& end_time,
                                const T& start_time, const StepObserver<T>& observer) const {
  require(static_cast<bool>(initial), "the initial function is missing");
  return advance(sample(initial, nodes()), dt, end_time, start_time, observer);
}

RADIALIS_INSTANTIATE_CLASS(LocalScheme)

}  // namespace radialis
