#pragma once

#include <numeric>

#include "radialis/cases/detail/case_data.hpp"
#include "radialis/cases/detail/formula_field.hpp"
#include "radialis/geometry/domain.hpp"

namespace radialis::detail {

/// Some of the nodes with one label.
template <Real T>
struct BoundarySample {
  std::string label;
  PointSet<T> points;
  Matrix<T> normals;
};

/// Where and when a case's formulas are tried.
template <Real T>
struct CaseSamples {
  CaseSamples(const DomainNodes<T>& nodes, const T& end_time)
      : inner(nodes.points().subset(thinned(indices(nodes.interior_count())))), times{end_time} {
    // At 0 itself a solver may never ask, and round fractions tend to be zeros of a coefficient.
    if (end_time > 0) {
      for (const int part : {733, 419, 277, 89, 1})
        times.insert(times.begin(), end_time * part / 997);
    }
    std::map<std::string, std::vector<int>> labelled;
    for (int i = nodes.interior_count(); i < nodes.size(); ++i)
      labelled[nodes.label(i)].push_back(i);
    for (const auto& [label, all] : labelled) {
      const std::vector<int> some = thinned(all);
      Matrix<T> normals(nodes.dimension(), some.size());
      for (Index k = 0; k < normals.cols(); ++k) normals.col(k) = nodes.normal(some[k]);
      boundary.push_back({label, nodes.points().subset(some), normals});
    }
  }

  PointSet<T> inner;
  std::vector<BoundarySample<T>> boundary;
  std::vector<T> times;

 private:
  static std::vector<int> indices(Index count) {
    std::vector<int> all(count);
    std::iota(all.begin(), all.end(), 0);
    return all;
  }

  static std::vector<int> thinned(const std::vector<int>& all) {
    const std::size_t count =
        std::min<std::size_t>(all.size(), std::floating_point<T> ? 2000 : 200);
    std::vector<int> some(count);
    for (std::size_t k = 0; k < count; ++k) some[k] = all[k * all.size() / count];
    return some;
  }
};

/// Warns unless the exact solution meets the equation, the conditions and the initial values.
template <Real T>
void check_exact_solution(const CaseData& data, const Domain<T>& domain,
                          const CaseSamples<T>& samples);

/// The points of the `part` where the flow enters at `t`. One that depends on `u` is known only at
/// 0.
template <Real T>
std::vector<int> entering(const CaseData& data, const CaseSamples<T>& samples,
                          const BoundarySample<T>& part, const T& t) {
  const CaseEquation& equation = data.equation;
  std::vector<Formula> speeds;
  for (int axis = 0; axis < data.variables.dimension(); ++axis) {
    const Formula speed = -equation.rate.derivative(data.variables.name_along({axis}));
    speeds.push_back(data.variables.applied_to(speed, data.initial->formula));
  }
  const FormulaField<T> velocity(data.variables, equation.residual, speeds);
  const Matrix<T> a =
      equation.transport ? velocity.on(part.points, t) : velocity.unchecked_on(part.points, t);
  // As in the solvers, which take a slower flow to run along the wall.
  const T least = std::max<T>(max_norm(a), max_norm(velocity.unchecked_on(samples.inner, t))) /
                  (equation.transport ? 10'000 : 100);
  std::vector<int> found;
  for (int k = 0; k < part.points.size(); ++k) {
    if (a.col(k).dot(part.normals.col(k)) < -least) found.push_back(k);
  }
  return found;
}

}  // namespace radialis::detail
