#pragma once

#include "radialis/numeric/differential_operator.hpp"
#include "radialis/numeric/error.hpp"

namespace radialis::detail {

/// The gradient of `f` at `d`, by differences. `sizes` has a typical modulus for each entry, or 0.
/// Where `f` is not finite on one side, as a root is below 0, the other serves.
template <Real T, std::invocable<const Vector<T>&> F>
Vector<T> slopes_of(const F& f, Vector<T> d, const Vector<T>& sizes) {
  const T part = cbrt(epsilon<T>());
  Vector<T> slopes(d.size());
  for (Index k = 0; k < d.size(); ++k) {
    const T middle = d[k];
    const T h = part * (sizes[k] > 0 ? sizes[k] : T(1));
    const auto at = [&](int side) -> T {
      d[k] = middle + side * h;
      return f(d);
    };
    const T above = at(1);
    const T below = at(-1);
    slopes[k] = !isfinite(below)   ? T((above - at(0)) / h)
                : !isfinite(above) ? T((at(0) - below) / h)
                                   : T((above - below) / (2 * h));
    d[k] = middle;
  }
  return slopes;
}

/// The `exact` gradient if there is one and it is finite, and otherwise `slopes_of`.
template <Real T, std::invocable<const Vector<T>&> F>
Vector<T> best_slopes(Vector<T> exact, const F& f, const Vector<T>& d, const Vector<T>& sizes) {
  require(exact.size() == 0 || exact.size() == d.size(), "there are {} slopes for {} arguments",
          exact.size(), d.size());
  if (exact.size() > 0 && isfinite(exact.sum())) return exact;
  return slopes_of<T>(f, d, sizes);
}

/// The largest modulus in each row.
template <Real T>
Vector<T> row_sizes(const Matrix<T>& a) {
  Vector<T> sizes(a.rows());
  for (Index k = 0; k < a.rows(); ++k) sizes[k] = max_norm(a.row(k));
  return sizes;
}

/// The typical modulus in each row of the `derivatives` of a function of that `size`, on a domain
/// of that `extent`. One that vanishes but for rounding gets that of a function of one wave.
template <Real T>
Vector<T> derivative_sizes(const Matrix<T>& derivatives,
                           const std::vector<DifferentialOperator<T>>& operators, const T& size,
                           const T& extent) {
  Vector<T> sizes = row_sizes(derivatives);
  for (Index k = 0; k < std::ssize(operators); ++k) {
    for (const auto& [alpha, coefficient] : operators[k].terms()) {
      sizes[k] = std::max<T>(sizes[k],
                             abs(coefficient) * size / integer_power(extent, total_degree(alpha)));
    }
  }
  return sizes;
}

}  // namespace radialis::detail
