#pragma once

#include "radialis/approximation/polynomial_basis.hpp"

namespace radialis {

/// The polynomial `p` of a given degree that minimises `sum_i (p(x_i) - f_i)^2`. It is found by QR,
/// in coordinates in which the nodes fill a cube about the origin.
template <Real T>
class PolynomialFit {
 public:
  /// Throws `NotUnisolvent` if the nodes do not determine the polynomials.
  PolynomialFit(const PointSet<T>& nodes, const Vector<T>& values, int degree);

  /// `(L p)(x)` at each point.
  [[nodiscard]] Vector<T> evaluate(
      const PointSet<T>& points,
      const DifferentialOperator<T>& op = DifferentialOperator<T>::identity()) const;

 private:
  [[nodiscard]] Matrix<T> monomials(const PointSet<T>& points,
                                    const DifferentialOperator<T>& op) const;

  PolynomialBasis basis_;
  Point<T> centre_;
  T length_;
  Matrix<T> coefficients_;
};

}  // namespace radialis
