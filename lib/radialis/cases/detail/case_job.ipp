#include "radialis/cases/case_geometry.hpp"
#include "radialis/cases/detail/case_job.hpp"
#include "radialis/cases/detail/formula_node.hpp"
#include "radialis/numeric/instantiate.hpp"

namespace radialis::detail {

template <Real T>
Function<T> CaseJob<T>::function(const StatedFormula& origin, const Formula& formula) const {
  const std::vector<std::string>& normals = data.variables.normals;
  if (std::ranges::none_of(normals, [&](const std::string& n) { return formula.depends_on(n); })) {
    return [f = field(origin, {formula})](const Point<T>& x) { return f(x, 0); };
  }
  return [f = field(origin, {formula}, normals), whole = domain](const Point<T>& x) {
    const Point<T> normal = whole.boundary_at(x).normal;
    return f(x, 0, {normal.data(), normal.data() + normal.size()});
  };
}

template <Real T>
TransportCondition<T> CaseJob<T>::condition(const CaseCondition& given) const {
  const auto datum = [g = field(given.residual, {given.g}, data.variables.normals)](
                         const Point<T>& x, const Point<T>& normal, const T& t) {
    return g(x, t, {normal.data(), normal.data() + normal.size()});
  };
  return {function(given.residual, given.alpha), function(given.residual, given.beta), datum};
}

template <Real T>
std::map<std::string, const CaseCondition*> CaseJob<T>::conditions() const {
  std::map<std::string, const CaseCondition*> found;
  for (Index i = nodes.interior_count(); i < nodes.size(); ++i) {
    if (const CaseCondition* given = data.condition_on(nodes.label(i)))
      found[nodes.label(i)] = given;
  }
  for (const auto& [label, given] : data.conditions) {
    if (label == "all" || found.contains(label)) continue;
    given.label_spot.refuse(
        "none of the {} nodes lies on '{}': it is cut away, or too small for them", nodes.size(),
        label);
  }
  return found;
}

template <Real T>
auto CaseJob<T>::operator_form() const -> OperatorForm {
  OperatorForm form{.rate = data.equation.rate};
  std::vector<std::optional<Formula>> factors;
  for (const std::string& name : data.equation.unknowns) {
    const auto op = DifferentialOperator<T>::partial(data.variables.orders_of(name)->space);
    // Second derivatives with one factor, as in a Laplacian, share a row of weights.
    std::optional<Formula> factor;
    if (op.order() == 2 && is_affine(data.equation.rate, {name})) {
      factor = data.equation.rate.derivative(name);
    }
    const auto same = std::ranges::find(factors, factor) - factors.begin();
    if (factor && same < std::ssize(factors)) {
      form.operators[same] = form.operators[same] + op;
      form.rate = form.rate.with(name, 0);
      continue;
    }
    form.operators.push_back(op);
    form.variables.push_back(name);
    factors.push_back(factor);
  }
  return form;
}

template <Real T>
void CaseJob<T>::probe(CaseSolution<T>& solution,
                       const std::function<Vector<T>(const PointSet<T>&)>& evaluate) const {
  if (data.probes.empty()) return;
  const PointSet<T> points = probes_of(data, domain);
  Matrix<T> wrapped = points.coordinates();
  for (Index k = 0; k < points.size(); ++k) wrapped.col(k) = domain.wrapped(points[k]);
  solution.probes = NodalField<T>{points, evaluate(PointSet<T>(wrapped))};
}

RADIALIS_INSTANTIATE_CLASS(CaseJob)

}  // namespace radialis::detail
