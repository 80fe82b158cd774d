#include <map>
#include <optional>

#include "radialis/approximation/detail/bending.hpp"
#include "radialis/numeric/detail/operator_parts.hpp"
#include "radialis/numeric/instantiate.hpp"

namespace radialis::detail {

/// A sum of terms `c x^beta d^alpha`, by `(alpha, beta)`.
template <Real T>
using PolynomialOperator = std::map<std::pair<MultiIndex, MultiIndex>, T>;

/// Adds `factor x_times d/dx_along` of `op` to `sum`, by the product rule. No `times` stands for 1.
template <Real T>
void add_derivative(const PolynomialOperator<T>& op, int along, std::optional<int> times,
                    const T& factor, PolynomialOperator<T>& sum) {
  for (const auto& [key, coefficient] : op) {
    auto [alpha, beta] = key;
    const int power = beta[along];
    if (times) ++beta[*times];
    ++alpha[along];
    sum[{alpha, beta}] += factor * coefficient;
    if (power == 0) continue;
    --beta[along];
    sum[{key.first, beta}] += factor * coefficient * power;
  }
}

/// `coefficient d^alpha` along axes with these `periods`, in so many bent `coordinates`.
template <Real T>
PolynomialOperator<T> bent_partial(const MultiIndex& alpha, const T& coefficient,
                                   const Vector<T>& periods, int coordinates) {
  const MultiIndex none(coordinates);
  PolynomialOperator<T> op{{{none, none}, coefficient}};
  auto sine = static_cast<int>(periods.size());
  for (int axis = 0; axis < std::ssize(alpha); ++axis) {
    const T radius = periods[axis] / (2 * pi<T>());
    for (int order = 0; order < alpha[axis]; ++order) {
      PolynomialOperator<T> next;
      if (radius == 0) {
        add_derivative<T>(op, axis, std::nullopt, 1, next);
      } else {  // Along the circle (c, s) of radius R, the derivative is (c d_s - s d_c) / R.
        add_derivative<T>(op, sine, axis, 1 / radius, next);
        add_derivative<T>(op, axis, sine, -1 / radius, next);
      }
      op = std::move(next);
    }
    if (radius != 0) ++sine;
  }
  return op;
}

template <Real T>
BentTerms<T> circle_terms(const PointSet<T>& points, const DifferentialOperator<T>& op,
                          const Vector<T>& periods) {
  const Index n = points.size();
  std::map<MultiIndex, Vector<T>> by_partial;
  for (const auto& term : op.terms()) {
    for (const auto& [key, coefficient] :
         bent_partial(term.alpha, term.coefficient, periods, points.dimension())) {
      Vector<T>& sums = by_partial.try_emplace(key.first, Vector<T>::Zero(n)).first->second;
      for (Index i = 0; i < n; ++i) {
        T part = coefficient;
        for (int axis = 0; axis < points.dimension(); ++axis) {
          part *= integer_power<T>(points[i][axis], key.second[axis]);
        }
        sums[i] += part;
      }
    }
  }
  BentTerms<T> terms;
  terms.reserve(by_partial.size());
  for (auto& [alpha, sums] : by_partial) {
    terms.push_back({DifferentialOperator<T>::partial(alpha), std::move(sums)});
  }
  return terms;
}

template <Real T>
BentTerms<T> sphere_terms(const PointSet<T>& points, const DifferentialOperator<T>& op,
                          const std::function<Matrix<T>(Index)>& tangents) {
  using Op = DifferentialOperator<T>;
  if (op.order() == 0) return {{op, Vector<T>::Ones(points.size())}};
  BentTerms<T> terms;
  for (const Op& partial : surface_partials<T>({op, Op::along(0)}, 3)) {
    terms.push_back({partial, Vector<T>(points.size())});
  }
  for (Index i = 0; i < points.size(); ++i) {
    const Matrix<T> axes = tangents(i);
    auto parts = OperatorParts<T>::of(op, static_cast<int>(axes.cols())).along(axes);
    parts.first -= T(parts.second.trace() / points[i].squaredNorm()) * points[i];
    for (BentTerm<T>& term : terms) {
      term.coefficients[i] = parts.coefficient(term.partial.terms().front().alpha);
    }
  }
  return terms;
}

RADIALIS_INSTANTIATE_FUNCTION(circle_terms)
RADIALIS_INSTANTIATE_FUNCTION(sphere_terms)

}  // namespace radialis::detail
