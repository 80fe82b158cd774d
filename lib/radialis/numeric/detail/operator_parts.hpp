#pragma once

#include <algorithm>
#include <array>

#include "radialis/numeric/differential_operator.hpp"

namespace radialis::detail {

/// An operator as `second : grad grad + first . grad + zeroth`, with `second` symmetric.
template <Real T>
struct OperatorParts {
  /// Terms beyond the second order are left out.
  static OperatorParts of(const DifferentialOperator<T>& op, int dimension) {
    OperatorParts parts{Matrix<T>::Zero(dimension, dimension), Vector<T>::Zero(dimension)};
    for (const auto& [alpha, coefficient] : op.terms()) {
      std::vector<int> axes;
      for (int axis = 0; axis < std::ssize(alpha); ++axis)
        axes.insert(axes.end(), alpha[axis], axis);
      if (axes.empty()) parts.zeroth += coefficient;
      if (axes.size() == 1) parts.first[axes[0]] += coefficient;
      if (axes.size() != 2) continue;
      parts.second(axes[0], axes[1]) += coefficient / 2;
      parts.second(axes[1], axes[0]) += coefficient / 2;
    }
    return parts;
  }

  /// The same with the derivative along each axis `i` replaced by that along column `i` of `axes`.
  [[nodiscard]] OperatorParts along(const Matrix<T>& axes) const {
    const Index d = axes.rows();
    OperatorParts parts{Matrix<T>::Zero(d, d), Vector<T>::Zero(d), zeroth};
    for (Index i = 0; i < axes.cols(); ++i) {
      parts.first += first[i] * axes.col(i);
      for (Index j = 0; j < axes.cols(); ++j) {
        for (Index a = 0; a < d && second(i, j) != 0; ++a) {
          parts.second.col(a) += T(second(i, j) * axes(a, j)) * axes.col(i);
        }
      }
    }
    return parts;
  }

  /// Of a derivative of up to second order.
  [[nodiscard]] T coefficient(const MultiIndex& alpha) const {
    if (alpha.empty()) return zeroth;
    const Index last = std::ssize(alpha) - 1;
    if (total_degree(alpha) == 1) return first[last];
    const Index other = std::ranges::find_if(alpha, [](int k) { return k > 0; }) - alpha.begin();
    return other == last ? second(last, last) : T(2 * second(other, last));
  }

  Matrix<T> second;
  Vector<T> first;
  T zeroth = 0;
};

/// Beyond the second order, the derivatives of a tangent plane are not those of the sphere.
template <Real T>
void require_surface_order(const DifferentialOperator<T>& op) {
  require(op.order() <= 2, "on the sphere an operator may have an order of up to 2, not {}",
          op.order());
}

/// The derivatives in that `dimension` whose order is that of a term of the `operators`, which must
/// pass that test.
template <Real T>
std::vector<DifferentialOperator<T>> surface_partials(
    const std::vector<DifferentialOperator<T>>& operators, int dimension) {
  using Op = DifferentialOperator<T>;
  std::array<bool, 3> occurs{};
  for (const Op& op : operators) {
    require_surface_order(op);
    for (const auto& term : op.terms()) occurs.at(total_degree(term.alpha)) = true;
  }
  std::vector<Op> partials;
  if (occurs[0]) partials.push_back(Op::identity());
  for (int a = 0; a < dimension; ++a) {
    if (occurs[1]) partials.push_back(Op::along(a));
    for (int b = 0; b <= a && occurs[2]; ++b) partials.push_back(Op::along(a) * Op::along(b));
  }
  return partials;
}

}  // namespace radialis::detail
