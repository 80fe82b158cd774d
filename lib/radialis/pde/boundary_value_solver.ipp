#include "radialis/approximation/gram_system.hpp"
#include "radialis/approximation/kansa_system.hpp"
#include "radialis/numeric/condition.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/pde/boundary_value_solver.hpp"
#include "radialis/pde/detail/collocation_system.hpp"
#include "radialis/pde/detail/posed_problem.hpp"

namespace radialis {
namespace detail {

/// A method's factored system, and the function that its unknowns stand for.
template <Real T>
class Discretisation {
 public:
  virtual ~Discretisation() = default;
  [[nodiscard]] virtual std::optional<T> condition() const = 0;
  [[nodiscard]] virtual Vector<T> unknowns(const Vector<T>& data, int& iterations) const = 0;
  [[nodiscard]] virtual Vector<T> nodal_values(const Vector<T>& unknowns) const = 0;
  [[nodiscard]] virtual Vector<T> evaluate(const Vector<T>& unknowns, const PointSet<T>& points,
                                           const DifferentialOperator<T>& op) const = 0;
};

template <Real T>
class LocalDiscretisation : public Discretisation<T> {
 public:
  using Op = DifferentialOperator<T>;

  LocalDiscretisation(const BoundaryValueProblem<T>& problem, const DomainNodes<T>& nodes,
                      const CollocationOptions<T>& options)
      : weights_(collocation_weights(
            hermite(options) ? problem.boundary_functionals(nodes) : Functionals<T>(nodes.points()),
            options)),
        system_(equations(problem, nodes, options), nodes.size(),
                SolverPlan::elliptic(nodes.dimension(), options.solver, options.iterative)) {
    if (!hermite(options) && weights_.nodal()) return;
    const PointSet<T> last = hermite(options) ? nodes.boundary() : nodes.points();
    last_values_ = std::move(weights_.weights_of_each(last, {Op::identity()}).front());
  }

  [[nodiscard]] std::optional<T> condition() const override { return system_.condition(); }

  [[nodiscard]] Vector<T> unknowns(const Vector<T>& data, int& iterations) const override {
    LinearSolution<T> solution = system_.solve(data);
    iterations = solution.iterations;
    return std::move(solution.x);
  }

  [[nodiscard]] Vector<T> nodal_values(const Vector<T>& unknowns) const override {
    Vector<T> values = unknowns;
    if (last_values_) values.tail(last_values_->rows()) = *last_values_ * unknowns;
    return values;
  }

  [[nodiscard]] Vector<T> evaluate(const Vector<T>& unknowns, const PointSet<T>& points,
                                   const Op& op) const override {
    return weights_.evaluate(unknowns, points, {op}).front();
  }

 private:
  static bool hermite(const CollocationOptions<T>& options) {
    return options.method == Method::kHermiteRbfFd;
  }

  [[nodiscard]] SparseRows<T> equations(const BoundaryValueProblem<T>& problem,
                                        const DomainNodes<T>& nodes,
                                        const CollocationOptions<T>& options) const {
    const Backend backend;
    const auto posed = PosedProblem<T>::on(problem, nodes, backend);
    Assembly<T> assembly(weights_, nodes.points(), true);
    posed.collocate_interior(assembly);
    if (hermite(options)) {
      // The unknown of a boundary node is the left side of its condition, which is given.
      for (Index i = nodes.interior_count(); i < nodes.size(); ++i) assembly.prescribe(i, 1);
    } else {
      posed.collocate_boundary(assembly);
    }
    return std::move(assembly).rows();
  }

  LocalWeights<T> weights_;
  CollocationSystem<T> system_;
  /// Gives `u` at the last nodes, if their unknowns are something else.
  std::optional<StencilMatrix<T>> last_values_;
};

template <Real T, std::constructible_from<Functionals<T>, Kernel<T>, int> System>
class GlobalDiscretisation : public Discretisation<T> {
 public:
  GlobalDiscretisation(const Functionals<T>& functionals, const Kernel<T>& kernel, int degree)
      : nodes_(functionals.points()), system_(functionals, kernel, degree) {
    warn_if_ill_conditioned<T>(system_.condition(), "the collocation matrix");
  }

  [[nodiscard]] std::optional<T> condition() const override { return system_.condition(); }

  [[nodiscard]] Vector<T> unknowns(const Vector<T>& data, int& /*iterations*/) const override {
    return system_.coefficients(data);
  }

  [[nodiscard]] Vector<T> nodal_values(const Vector<T>& unknowns) const override {
    return evaluate(unknowns, nodes_, DifferentialOperator<T>::identity());
  }

  [[nodiscard]] Vector<T> evaluate(const Vector<T>& unknowns, const PointSet<T>& points,
                                   const DifferentialOperator<T>& op) const override {
    return system_.evaluate(unknowns, points, op);
  }

 private:
  PointSet<T> nodes_;
  System system_;
};

}  // namespace detail

template <Real T>
BoundaryValueSolution<T>::BoundaryValueSolution(
    std::shared_ptr<const detail::Discretisation<T>> discretisation, const Vector<T>& data)
    : discretisation_(std::move(discretisation)),
      unknowns_(discretisation_->unknowns(data, iterations_)),
      values_(discretisation_->nodal_values(unknowns_)) {
  require<NumericalFailure>(isfinite(max_norm(values_)), "the solution overflows: scale the data");
}

template <Real T>
Vector<T> BoundaryValueSolution<T>::evaluate(const PointSet<T>& points,
                                             const DifferentialOperator<T>& op) const {
  return discretisation_->evaluate(unknowns_, points, op);
}

template <Real T>
std::optional<T> BoundaryValueSolution<T>::condition() const {
  return discretisation_->condition();
}

template <Real T>
BoundaryValueSolver<T>::BoundaryValueSolver(const BoundaryValueProblem<T>& problem,
                                            const DomainNodes<T>& nodes,
                                            const CollocationOptions<T>& options)
    : size_(nodes.size()) {
  problem.check(nodes);
  check_collocation(options.method, options.degree, options.neighbours, nodes.dimension(), size_);
  require(options.solver != LinearSolver::kIterative ||
              (std::same_as<T, double> && is_local(options.method)),
          "the iterative solver serves the local methods in double: use the direct one");
  if (is_local(options.method)) {
    discretisation_ = std::make_shared<detail::LocalDiscretisation<T>>(problem, nodes, options);
    return;
  }
  const Kernel<T> kernel =
      detail::LocalSpace<T>::of(options, detail::StencilUse::kCollocation).kernel_or_default();
  kernel.require_smoothness(options.method == Method::kKansa ? 2 : 4);
  kernel.warn_if_unsuited(nodes.dimension(), options.degree);
  if (options.method == Method::kKansa) {
    discretisation_ = std::make_shared<detail::GlobalDiscretisation<T, KansaSystem<T>>>(
        problem.functionals(nodes), kernel, options.degree);
  } else {
    discretisation_ = std::make_shared<detail::GlobalDiscretisation<T, GramSystem<T>>>(
        problem.functionals(nodes), kernel, options.degree);
  }
}

template <Real T>
BoundaryValueSolution<T> BoundaryValueSolver<T>::solve(const Vector<T>& data) const {
  require(data.size() == size_, "there are {} values for {} nodes", data.size(), size_);
  require(isfinite(max_norm(data)), "the data hold an infinite or NaN value");
  return {discretisation_, data};
}

RADIALIS_INSTANTIATE_CLASS(BoundaryValueSolution)
RADIALIS_INSTANTIATE_CLASS(BoundaryValueSolver)

}  // namespace radialis
