#pragma once

#include "radialis/cases/detail/case_methods.hpp"
#include "radialis/cases/detail/case_samples.hpp"

namespace radialis::detail {

/// Whether the derivative in the condition is parallel to the vector `along`, wherever it applies.
template <Real T>
bool points_along(const CaseCondition& condition, const std::vector<Formula>& along,
                  const CaseData& data, const CaseSamples<T>& samples) {
  const int d = data.variables.dimension();
  std::vector<std::string> extras = data.variables.normals;
  extras.insert(extras.end(), {"u", "u_n"});
  std::vector<Formula> both = condition.direction;
  both.insert(both.end(), along.begin(), along.end());
  const FormulaField<T> field(data.variables, condition.residual, both, extras);
  for (const BoundarySample<T>& part : samples.boundary) {
    if (data.condition_on(part.label) != &condition) continue;
    Matrix<T> values =
        Matrix<T>::Constant(d + 2, part.points.size(), T(3) / 7);  // Any `u` will do.
    values.topRows(d) = part.normals;
    const Matrix<T> vectors = field.on(part.points, samples.times[0], values);
    for (Index k = 0; k < vectors.cols(); ++k) {
      const Point<T> c = vectors.col(k).head(d);
      const Point<T> v = vectors.col(k).tail(d);
      if (!(max_norm(c - (c.dot(v) / v.squaredNorm()) * v) <= sqrt(epsilon<T>()) * max_norm(c)))
        return false;
    }
  }
  return true;
}

/// A condition that was written with derivatives along the axes must have them along the normal `n`
/// or, for the stable scheme, along `K n`.
template <Real T>
void orient(CaseCondition& condition, const CaseData& data, const CaseSamples<T>& samples) {
  if (condition.direction.empty()) return;
  const int d = data.variables.dimension();
  std::vector<Formula> normal;
  normal.reserve(d);
  for (const std::string& name : data.variables.normals) normal.push_back(Formula::variable(name));
  if (points_along(condition, normal, data, samples)) return;
  if (std::ranges::count(data.runs, kStableScheme, &CaseRun::method) == std::ssize(data.runs)) {
    std::vector<Formula> conormal(d);
    Formula across;
    for (int k = 0; k < d * d; ++k) {
      const Formula term = data.equation.transport->diffusivity[k] * normal[k % d];
      conormal[k / d] = conormal[k / d] + term;
      across = across + normal[k / d] * term;
    }
    condition.is_conormal = points_along(condition, conormal, data, samples);
    condition.beta = condition.beta / across;
  }
  if (condition.is_conormal) return;
  condition.residual.spot.refuse(
      "this condition is not supported: its derivative is not along the normal, as u_n is");
}

}  // namespace radialis::detail
