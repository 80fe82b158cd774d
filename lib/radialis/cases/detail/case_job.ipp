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
VectorCallable<T, Point<T>, T, Vector<T>> CaseJob<T>::gradient(
    const StatedFormula& origin, const Formula& formula, const std::vector<std::string>& of,
    const std::vector<std::string>& extras) const {
  std::vector<Formula> slopes;
  slopes.reserve(of.size());
  for (const std::string& name : of) slopes.push_back(formula.derivative(name));
  return [f = field(origin, slopes, extras), count = std::ssize(of)](const Point<T>& x, const T& t,
                                                                     const Vector<T>& d) {
    const CompiledFormulas<T>& results = f.unchecked(x, t, {d.data(), d.data() + d.size()});
    Vector<T> values(count);
    for (Index k = 0; k < count; ++k) values[k] = results.result(k);
    return values;
  };
}

template <Real T>
TransportCondition<T> CaseJob<T>::condition(const CaseCondition& given) const {
  const auto datum = [g = field(given.residual, {given.g}, data.variables.normals)](
                         const Point<T>& x, const Point<T>& normal, const T& t) {
    return g(x, t, {normal.data(), normal.data() + normal.size()});
  };
  using Kind = typename TransportCondition<T>::Kind;
  return {function(given.residual, given.alpha), function(given.residual, given.beta), datum,
          given.is_conormal ? Kind::kConormal : Kind::kNormal};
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
Flow<T> CaseJob<T>::flow() const {
  const std::vector<Formula>& a = data.equation.transport->velocity;
  const auto velocity = [f = field(data.equation.residual, a), box = domain.bounding_box()](
                            const Point<T>& x, const T& t) -> Point<T> {
    const CompiledFormulas<T>& results = f.unchecked(x, t);
    Point<T> value(x.size());
    for (Index axis = 0; axis < x.size(); ++axis) value[axis] = results.result(axis);
    if (isfinite(value.sum())) return value;
    // A way may pass just outside the domain, where a root such as that of x has no value.
    return f.all(x.cwiseMax(box.lower).cwiseMin(box.upper), t);
  };
  Flow<T> flow{.velocity = velocity, .steady = std::ranges::none_of(a, [](const Formula& f) {
                                       return f.depends_on("t");
                                     })};
  if (domain.is_sphere()) {  // Where no way leaves the domain.
    flow.velocities = [f = field(data.equation.residual, a)](const PointSet<T>& x, const T& t) {
      return f.on(x, t);
    };
  }
  return flow;
}

template <Real T>
ScalarField<T> CaseJob<T>::forcing() const {
  const Formula& f = data.equation.transport->source;
  if (f == 0) return {};
  return field(data.equation.residual, {f});
}

template <Real T>
std::map<std::string, TransportCondition<T>> CaseJob<T>::timed_conditions() const {
  std::map<std::string, TransportCondition<T>> all;
  for (const auto& [label, given] : conditions()) all[label] = condition(*given);
  return all;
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
