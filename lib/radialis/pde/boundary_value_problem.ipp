#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/pde/boundary_value_problem.hpp"
#include "radialis/pde/detail/posed_problem.hpp"

namespace radialis {

template <Real T>
void BoundaryValueProblem<T>::check(const DomainNodes<T>& nodes) const {
  detail::PosedProblem<T>::on(*this, nodes, detail::Backend()).require_well_posed();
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
  return detail::PosedProblem<T>::on(*this, nodes, detail::Backend()).data();
}

RADIALIS_INSTANTIATE_CLASS(BoundaryValueProblem)

}  // namespace radialis
