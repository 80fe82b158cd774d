#include "radialis/approximation/gram_system.hpp"
#include "radialis/approximation/kansa_system.hpp"
#include "radialis/numeric/condition.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/pde/boundary_value_solver.hpp"
#include "radialis/pde/detail/collocation_system.hpp"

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
      : scheme_(options.method == Method::kHermiteRbfFd ? problem.boundary_functionals(nodes)
                                                        : Functionals<T>(nodes.points()),
                options),
        system_(nodes.size(), 1) {
    const std::vector<Coefficient<T>>& a = problem.op.coefficients();
    system_.collocate(scheme_, nodes.interior(), 0, problem.op.parts(), [&](Index i) {
      const Point<T> x = nodes.points()[i];
      Matrix<T> row(1, a.size());
      for (Index k = 0; k < row.size(); ++k) row(0, k) = a[k](x);
      return row;
    });
    if (options.method == Method::kHermiteRbfFd) {
      // The unknown of a boundary node is the left side of its condition, which is given.
      for (Index i = nodes.interior_count(); i < nodes.size(); ++i) system_.prescribe(i);
      last_values_ = scheme_.values_at(nodes.boundary());
    } else {
      collocate_boundary(problem, nodes);
      if (!scheme_.nodal()) last_values_ = scheme_.values_at(nodes.points());
    }
    const bool large = nodes.size() > (nodes.dimension() <= 2 ? 20000 : 5000);
    system_.factor(options.solver == LinearSolver::kIterative ||
                       (options.solver == LinearSolver::kAutomatic && large),
                   options.iterative);
  }

  [[nodiscard]] std::optional<T> condition() const override { return system_.condition(); }

  [[nodiscard]] Vector<T> unknowns(const Vector<T>& data, int& iterations) const override {
    return system_.solve(data, iterations);
  }

  [[nodiscard]] Vector<T> nodal_values(const Vector<T>& unknowns) const override {
    Vector<T> values = unknowns;
    if (last_values_) values.tail(last_values_->rows()) = *last_values_ * unknowns;
    return values;
  }

  [[nodiscard]] Vector<T> evaluate(const Vector<T>& unknowns, const PointSet<T>& points,
                                   const Op& op) const override {
    return scheme_.evaluate(unknowns, points, {op}).front();
  }

 private:
  void collocate_boundary(const BoundaryValueProblem<T>& problem, const DomainNodes<T>& nodes) {
    std::vector<Op> operators{Op::identity()};
    for (int axis = 0; axis < nodes.dimension(); ++axis) operators.push_back(Op::along(axis));
    const Index first = nodes.interior_count();
    system_.collocate(scheme_, nodes.boundary(), first, operators, [&](Index k) {
      const BoundaryCondition<T>& condition = problem.boundary.at(nodes.label(first + k));
      const Point<T> x = nodes.points()[first + k];
      const Point<T> flux = condition.beta(x) * nodes.normal(first + k);
      Matrix<T> row(1, operators.size());
      row(0, 0) = condition.alpha(x);
      for (Index axis = 0; axis < flux.size(); ++axis) row(0, 1 + axis) = flux[axis];
      return row;
    });
  }

  LocalMethod<T> scheme_;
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
  const Kernel<T> kernel = options.kernel.value_or(polyharmonic<T>(5));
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
