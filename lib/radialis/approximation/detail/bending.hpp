#pragma once

#include "radialis/approximation/functionals.hpp"

// A global system on circles or on a sphere works in the space around them. These are the chain
// rules that take an operator there.

namespace radialis::detail {

/// A derivative in that space, and its coefficient at each point.
template <Real T>
struct BentTerm {
  DifferentialOperator<T> partial;
  Vector<T> coefficients;
};

template <Real T>
using BentTerms = std::vector<BentTerm<T>>;

/// For an `op` along axes with these `periods`, 0 where one is straight. The `points` have a
/// coordinate per axis, which on a circle is its cosine, and then the sines.
template <Real T>
BentTerms<T> circle_terms(const PointSet<T>& points, const DifferentialOperator<T>& op,
                          const Vector<T>& periods);

/// For `points` of a sphere about the origin, and an `op` of up to second order whose axes at point
/// `i` are the columns of `tangents(i)`. The covariant derivative along tangents `a` and `b` is
/// `a^T (grad grad F) b - (a . b) (x . grad F) / |x|^2`, for any extension `F`.
template <Real T>
BentTerms<T> sphere_terms(const PointSet<T>& points, const DifferentialOperator<T>& op,
                          const std::function<Matrix<T>(Index)>& tangents);

/// The sum of the `terms`, from what `evaluate` gives for each derivative: so many `columns`, and a
/// row per point.
template <Real T, std::invocable<const DifferentialOperator<T>&> Evaluate>
Matrix<T> sum_of_terms(const BentTerms<T>& terms, Index points, Index columns, Evaluate evaluate) {
  Matrix<T> sum = Matrix<T>::Zero(points, columns);
  for (const BentTerm<T>& term : terms) {
    sum.array() += evaluate(term.partial).array().colwise() * term.coefficients.array();
  }
  return sum;
}

}  // namespace radialis::detail
