#include "radialis/numeric/instantiate.hpp"
#include "radialis/pde/detail/damping.hpp"
#include "radialis/pde/detail/posed_problem.hpp"

namespace radialis::detail {

template <Real T>
PosedProblem<T> PosedProblem<T>::on(const BoundaryValueProblem<T>& problem,
                                    const DomainNodes<T>& nodes, const Backend& backend) {
  require_conditions(nodes, problem.boundary);
  const auto condition_of = [&problem, &nodes](Index i) {
    return i < nodes.interior_count() ? nullptr : &problem.boundary.at(nodes.label(i));
  };
  return {problem, nodes.points(), condition_of, [&nodes](Index i) { return nodes.normal(i); },
          backend};
}

template <Real T>
void PosedProblem<T>::require_second_order() const {
  int order = 0;
  for (const DifferentialOperator<T>& part : problem.op.parts()) {
    part.require_dimension(nodes.dimension());
    order = std::max(order, part.order());
  }
  require(order == 2, "one condition on each boundary suits an operator of order 2, not {}", order);
}

template <Real T>
bool PosedProblem<T>::is_anchored() const {
  const auto has_value = [](const DifferentialOperator<T>& op) {
    return !op.terms().empty() && op.terms().front().alpha.empty();
  };
  const bool reacts = std::ranges::any_of(problem.op.parts(), has_value);
  bool anchored = false;
  backend.together([&] {
    for (Index i = nodes.size() - 1; i >= 0 && !anchored; --i) {
      const BoundaryCondition<T>* given = condition(i);
      anchored = given ? given->alpha(nodes[i]) != 0 : reacts && has_value(problem.op.at(nodes[i]));
    }
  });
  return backend.any(anchored);
}

template <Real T>
void PosedProblem<T>::require_well_posed() const {
  require_second_order();
  require(is_anchored(),
          "this is a pure Neumann problem: any constant may be added to a solution, and there is "
          "none unless the source balances the flux. Give a part of the boundary a Dirichlet or a "
          "Robin condition, or the operator a term in u");
}

template <Real T>
Vector<T> PosedProblem<T>::data() const {
  Vector<T> values(nodes.size());
  backend.together([&] {
    Point<T> x;
    for (Index i = 0; i < nodes.size(); ++i) {
      x = nodes[i];
      const BoundaryCondition<T>* given = condition(i);
      values[i] = given ? given->g(x, normal(i)) : problem.source(x);
      if (isfinite(values[i])) continue;
      throw InvalidInput(fmt::format("the {} at {} is infinite or NaN",
                                     given ? "boundary value" : "source", describe_point(x)));
    }
  });
  return values;
}

template <Real T>
void PosedProblem<T>::collocate_interior(Assembly<T>& assembly) const {
  std::vector<int> inner;
  for (int i = 0; i < nodes.size(); ++i) {
    if (!condition(i)) inner.push_back(i);
  }
  const std::vector<Coefficient<T>>& a = problem.op.coefficients();
  assembly.collocate(inner, problem.op.parts(), [&](Index i) {
    const Point<T> x = nodes[i];
    Matrix<T> row(1, a.size());
    for (Index k = 0; k < row.size(); ++k) row(k) = a[k](x);
    return row;
  });
}

template <Real T>
bool PosedProblem<T>::collocate_boundary(Assembly<T>& assembly) const {
  std::vector<int> on_stencils;
  backend.together([&] {
    for (int i = 0; i < nodes.size(); ++i) {
      const BoundaryCondition<T>* given = condition(i);
      if (!given) continue;
      if (assembly.knows_values() && given->beta(nodes[i]) == 0) {
        assembly.prescribe(i, given->alpha(nodes[i]));
      } else {
        on_stencils.push_back(i);
      }
    }
  });
  assembly.collocate(on_stencils, value_and_gradient<T>(nodes.dimension()), [&](Index i) {
    const Point<T> x = nodes[i];
    const Point<T> flux = condition(i)->beta(x) * normal(i);
    Matrix<T> row(1, 1 + flux.size());
    row(0) = condition(i)->alpha(x);
    for (Index axis = 0; axis < flux.size(); ++axis) row(1 + axis) = flux[axis];
    return row;
  });
  return backend.count(on_stencils.size()) > 0;
}

template <Real T>
SparseRows<T> PosedProblem<T>::rows(const WeightSource<T>& weights) const {
  Assembly<T> assembly(weights, nodes, true);
  collocate_interior(assembly);
  collocate_boundary(assembly);
  return std::move(assembly).rows();
}

template <Real T>
void PosedProblem<T>::stabilise_fluxes(SparseRows<T>& rows,
                                       const std::function<SharedWeights<T>()>& make_fits) const {
  if (nodes.dimension() < 3) return;
  std::vector<int> chosen;
  std::vector<bool> outward(nodes.size());
  backend.together([&] {
    for (int i = 0; i < nodes.size(); ++i) {
      const T beta = condition(i) ? condition(i)->beta(nodes[i]) : T(0);
      if (beta != 0) chosen.push_back(i);
      outward[i] = beta > 0;
    }
  });
  if (!backend.any(!chosen.empty())) return;
  const SharedWeights<T> fits = make_fits();
  fits->for_each(nodes, chosen, {DifferentialOperator<T>::identity()},
                 [&](const StencilWeights<T>& stencil) {
                   SparseRow<T>& row = rows[stencil.target];
                   add_to_row<T>(row, (outward[stencil.target] ? 1 : -1) * flux_penalty<T>(row),
                                 residual_row(stencil, fits->first_column() + stencil.target));
                 });
}

RADIALIS_INSTANTIATE_CLASS(PosedProblem)

}  // namespace radialis::detail
