#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/pde/boundary_value_problem.hpp"

namespace radialis {

template <Real T>
void BoundaryValueProblem<T>::check(const DomainNodes<T>& nodes) const {
  detail::require_conditions(nodes, boundary);
  int order = 0;
  for (const DifferentialOperator<T>& part : op.parts()) {
    part.require_dimension(nodes.dimension());
    order = std::max(order, part.order());
  }
  require(order == 2, "one condition on each boundary suits an operator of order 2, not {}", order);
  bool anchored = false;
  for (Index i = nodes.size() - 1; i >= 0 && !anchored; --i) {
    const Point<T> x = nodes.points()[i];
    if (i >= nodes.interior_count()) {
      anchored = boundary.at(nodes.label(i)).alpha(x) != 0;
    } else {
      const DifferentialOperator<T> frozen = op.at(x);
      anchored = !frozen.terms().empty() && frozen.terms().front().alpha.empty();
    }
  }
  require(anchored,
          "this is a pure Neumann problem: any constant may be added to a solution, and there is "
          "none unless the source balances the flux. Give a part of the boundary a Dirichlet or a "
          "Robin condition, or the operator a term in u");
}

template <Real T>
Functionals<T> BoundaryValueProblem<T>::boundary_functionals(const DomainNodes<T>& nodes) const {
  using Op = DifferentialOperator<T>;
  detail::require_conditions(nodes, boundary);
  Functionals<T> result(nodes.points());
  for (Index i = nodes.interior_count(); i < nodes.size(); ++i) {
    const BoundaryCondition<T>& condition = boundary.at(nodes.label(i));
    const Point<T> x = nodes.points()[i];
    const Op left =
        condition.alpha(x) * Op::identity() + condition.beta(x) * Op::directional(nodes.normal(i));
    require(!left.terms().empty(), "the condition on '{}' has alpha = beta = 0", nodes.label(i));
    result.set_op(i, left);
  }
  return result;
}

template <Real T>
Functionals<T> BoundaryValueProblem<T>::functionals(const DomainNodes<T>& nodes) const {
  Functionals<T> result = boundary_functionals(nodes);
  for (Index i = 0; i < nodes.interior_count(); ++i) result.set_op(i, op.at(nodes.points()[i]));
  return result;
}

template <Real T>
Vector<T> BoundaryValueProblem<T>::data(const DomainNodes<T>& nodes) const {
  detail::require_conditions(nodes, boundary);
  Vector<T> values(nodes.size());
  for (Index i = 0; i < nodes.size(); ++i) {
    const Point<T> x = nodes.points()[i];
    const bool inside = i < nodes.interior_count();
    values[i] = inside ? source(x) : boundary.at(nodes.label(i)).g(x, nodes.normal(i));
    if (!isfinite(values[i])) {
      throw InvalidInput(fmt::format("the {} at {} is infinite or NaN",
                                     inside ? "source" : "boundary value", describe_point(x)));
    }
  }
  return values;
}

RADIALIS_INSTANTIATE_CLASS(BoundaryValueProblem)

}  // namespace radialis
