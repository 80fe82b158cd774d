#pragma once

#include <span>
#include <vector>

#include "radialis/approximation/interpolant.hpp"

namespace radialis {

/// Each datum, less what the interpolant to all the others predicts for it: `c_i / (A^-1)_ii`, from
/// one factorisation (Rippa 1999). It holds with polynomials, smoothing and any functionals.
/// Throws `NotUnisolvent` if the polynomials cannot spare one of them.
template <Real T>
Matrix<T> leave_one_out_errors(const std::type_identity_t<Functionals<T>>& data,
                               const std::type_identity_t<Matrix<T>>& values,
                               const InterpolantOptions<T>& options);

namespace detail {

/// What the other data predict for some of them.
template <Real T>
struct LeftOut {
  std::vector<int> rows;
  Matrix<T> errors;     ///< Each datum less its prediction.
  Vector<T> variances;  ///< Of those errors, as `GramSystem::error_variances`, with the noise.
};

/// Rippa's formula at the listed rows only. The variances are `1 / (A^-1)_ii` (Dubrule 1983).
template <Real T>
LeftOut<T> rippa_errors(const GramSystem<T>& system, const Matrix<T>& values,
                        std::span<const int> rows);

/// The functionals without any one of which the rest still determine the polynomials. None, if
/// they do not do so together.
template <Real T>
std::vector<int> dispensable_rows(const Functionals<T>& data, const Kernel<T>& kernel,
                                  const PolynomialBasis& basis);

}  // namespace detail
}  // namespace radialis
