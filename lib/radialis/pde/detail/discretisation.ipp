#include "radialis/approximation/gram_system.hpp"
#include "radialis/approximation/kansa_system.hpp"
#include "radialis/numeric/condition.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/pde/detail/collocation_system.hpp"
#include "radialis/pde/detail/convection.hpp"
#include "radialis/pde/detail/discretisation.hpp"
#include "radialis/pde/detail/posed_problem.hpp"

namespace radialis::detail {

template <Real T>
class LocalDiscretisation final : public Discretisation<T> {
 public:
  using Op = DifferentialOperator<T>;

  LocalDiscretisation(const BoundaryValueProblem<T>& problem, const DomainNodes<T>& nodes,
                      const CollocationOptions<T>& options, const Convection<T>& convection)
      : weights_(collocation_weights(unknowns(problem, nodes, options), options, nodes.metric())),
        system_(
            equations(problem, nodes, options, convection), nodes.size(),
            SolverPlan::elliptic(nodes.intrinsic_dimension(), options.solver, options.iterative)) {
    if (!hermite(options) && weights_.nodal()) return;
    const PointSet<T> last = hermite(options) ? nodes.boundary() : nodes.points();
    last_values_ = std::move(weights_.weights_of_each(last, {Op::identity()}).front());
  }

  [[nodiscard]] std::optional<T> condition() const override { return system_.condition(); }

  [[nodiscard]] Solved<T> solve(const Vector<T>& data) const override {
    LinearSolution<T> solution = system_.solve(data);
    Vector<T> values = solution.x;
    if (last_values_) values.tail(last_values_->rows()) = *last_values_ * solution.x;
    return {std::move(solution.x), std::move(values), solution.iterations};
  }

  [[nodiscard]] Vector<T> evaluate(const Vector<T>& unknowns, const PointSet<T>& points,
                                   const Op& op) const override {
    return weights_.evaluate(unknowns, points, {op}).front();
  }

 private:
  static bool hermite(const CollocationOptions<T>& options) {
    return options.method == Method::kHermiteRbfFd;
  }

  static Functionals<T> unknowns(const BoundaryValueProblem<T>& problem,
                                 const DomainNodes<T>& nodes,
                                 const CollocationOptions<T>& options) {
    return hermite(options) ? problem.boundary_functionals(nodes) : Functionals<T>(nodes.points());
  }

  [[nodiscard]] SparseRows<T> equations(const BoundaryValueProblem<T>& problem,
                                        const DomainNodes<T>& nodes,
                                        const CollocationOptions<T>& options,
                                        const Convection<T>& convection) const {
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
    SparseRows<T> rows = std::move(assembly).rows();
    if (!hermite(options)) {
      posed.stabilise_fluxes(rows, [&] {
        return std::make_shared<LocalWeights<T>>(
            penalty_weights(nodes.points(), options.degree, nodes.metric()));
      });
    }
    convection.stabilise(rows, unknowns(problem, nodes, options), options.degree, nodes.metric());
    return rows;
  }

  LocalWeights<T> weights_;
  CollocationSystem<T> system_;
  /// Gives `u` at the last nodes, if their unknowns are something else.
  std::optional<StencilMatrix<T>> last_values_;
};

template <Real T, std::constructible_from<Functionals<T>, Kernel<T>, int> System>
class GlobalDiscretisation final : public Discretisation<T> {
 public:
  GlobalDiscretisation(const Functionals<T>& functionals, const Kernel<T>& kernel, int degree)
      : nodes_(functionals.points()), system_(functionals, kernel, degree) {
    warn_if_ill_conditioned<T>(system_.condition(), "the collocation matrix");
  }

  [[nodiscard]] std::optional<T> condition() const override { return system_.condition(); }

  [[nodiscard]] Solved<T> solve(const Vector<T>& data) const override {
    Vector<T> unknowns = system_.coefficients(data);
    Vector<T> values = evaluate(unknowns, nodes_, DifferentialOperator<T>::identity());
    return {std::move(unknowns), std::move(values)};
  }

  [[nodiscard]] Vector<T> evaluate(const Vector<T>& unknowns, const PointSet<T>& points,
                                   const DifferentialOperator<T>& op) const override {
    return system_.evaluate(unknowns, points, op);
  }

 private:
  PointSet<T> nodes_;
  System system_;
};

/// The solution outside a layer that is thinner than the spacing. The nodes beyond the layer keep
/// their values, but no stencil reads them, since it would oscillate.
template <Real T>
class OuterSolution final : public Discretisation<T> {
 public:
  OuterSolution(const BoundaryValueProblem<T>& problem, const DomainNodes<T>& nodes,
                std::vector<int> kept, SharedDiscretisation<T> outer)
      : kept_(std::move(kept)), outer_(std::move(outer)), alphas_(Vector<T>::Ones(nodes.size())) {
    for (Index i = nodes.interior_count(); i < nodes.size(); ++i) {
      if (std::ranges::binary_search(kept_, i)) continue;
      alphas_[i] = problem.boundary.at(nodes.label(i)).alpha(nodes.points()[i]);
    }
  }

  [[nodiscard]] std::optional<T> condition() const override { return outer_->condition(); }

  [[nodiscard]] Solved<T> solve(const Vector<T>& data) const override {
    Solved<T> solved = outer_->solve(data(kept_));
    Vector<T> values = data.cwiseQuotient(alphas_);
    values(kept_) = solved.values;
    solved.values = std::move(values);
    return solved;
  }

  [[nodiscard]] Vector<T> evaluate(const Vector<T>& unknowns, const PointSet<T>& points,
                                   const DifferentialOperator<T>& op) const override {
    return outer_->evaluate(unknowns, points, op);
  }

 private:
  std::vector<int> kept_;
  SharedDiscretisation<T> outer_;
  Vector<T> alphas_;
};

template <Real T>
PartOfProblem<T> PartOfProblem<T>::of(BoundaryValueProblem<T> problem, const DomainNodes<T>& nodes,
                                      const std::vector<int>& kept) {
  const auto split = std::ranges::lower_bound(kept, nodes.interior_count());
  Matrix<T> normals(nodes.dimension(), kept.end() - split);
  std::vector<std::string> labels;
  for (const int i : std::span(split, kept.end())) {
    normals.col(std::ssize(labels)) = nodes.normal(i);
    labels.push_back(nodes.label(i));
  }
  std::erase_if(problem.boundary, [&](const auto& entry) {
    return std::ranges::find(labels, entry.first) == labels.end();
  });
  return {std::move(problem),
          {nodes.points().subset(std::span(kept.begin(), split)),
           nodes.points().subset(std::span(split, kept.end())), std::move(normals),
           std::move(labels), nodes.periods()}};
}

template <Real T>
SharedDiscretisation<T> collocate_locally(const BoundaryValueProblem<T>& problem,
                                          const DomainNodes<T>& nodes,
                                          const CollocationOptions<T>& options) {
  const Convection<T> convection(problem.op, nodes);
  std::vector<int> kept = convection.outside_layers(problem, nodes);
  if (std::ssize(kept) < nodes.size() && std::ssize(kept) > nodes.interior_count()) {
    const auto part = PartOfProblem<T>::of(problem, nodes, kept);
    if (PosedProblem<T>::on(part.problem, part.nodes, Backend()).is_anchored()) {
      return std::make_shared<OuterSolution<T>>(
          problem, nodes, std::move(kept),
          std::make_shared<LocalDiscretisation<T>>(part.problem, part.nodes, options, convection));
    }
  }
  return std::make_shared<LocalDiscretisation<T>>(problem, nodes, options, convection);
}

template <Real T>
SharedDiscretisation<T> collocate(const BoundaryValueProblem<T>& problem,
                                  const DomainNodes<T>& nodes,
                                  const CollocationOptions<T>& options) {
  if (is_local(options.method)) return collocate_locally(problem, nodes, options);
  require(!nodes.is_periodic(), "{} is global, and knows no periodic axes: use a local method",
          method_name(options.method));
  require(!nodes.is_on_sphere(),
          "{} is global, and does not work on the sphere: use a local method",
          method_name(options.method));
  const Kernel<T> kernel = LocalSpace<T>::of(options, StencilUse::kCollocation).kernel_or_default();
  kernel.require_smoothness(options.method == Method::kKansa ? 2 : 4);
  kernel.warn_if_unsuited(nodes.dimension(), options.degree);
  if (options.method == Method::kKansa) {
    return std::make_shared<GlobalDiscretisation<T, KansaSystem<T>>>(problem.functionals(nodes),
                                                                     kernel, options.degree);
  }
  return std::make_shared<GlobalDiscretisation<T, GramSystem<T>>>(problem.functionals(nodes),
                                                                  kernel, options.degree);
}

RADIALIS_INSTANTIATE_CLASS(PartOfProblem)
RADIALIS_INSTANTIATE_FUNCTION(collocate)

}  // namespace radialis::detail
