#pragma once

#include <functional>
#include <type_traits>
#include <vector>

#include "radialis/numeric/scalar.hpp"

namespace radialis {

/// `sum_i weights[i] f(nodes[i])`, with the nodes ascending.
template <Real T>
struct QuadratureRule {
  std::vector<T> nodes;
  std::vector<T> weights;
};

/// The Gauss-Legendre rule of 1 to 10000 points on `[a, b]`, exact up to degree `2 points - 1`.
template <Real T>
QuadratureRule<T> gauss_legendre(int points, const std::type_identity_t<T>& a = -1,
                                 const std::type_identity_t<T>& b = 1);

/// The integral of `f` over a finite `[a, b]` by the tanh-sinh rule (Takahasi and Mori 1974), to a
/// small multiple of `epsilon` times the integral of `|f|`.
///
/// `f` must be smooth inside, so split the interval at a kink. Its derivatives may blow up at the
/// ends, and so may `f` at an end that is 0. Throws `NumericalFailure` if the sums do not settle.
template <Real T>
T integrate(const std::type_identity_t<std::function<T(const T&)>>& f,
            const std::type_identity_t<T>& a, const std::type_identity_t<T>& b);

/// The same for `f(x - a, b - x)` over an interval of the given length. Both distances have all
/// their digits, so `f` may blow up at both ends, like a power no lower than -3/4.
template <Real T>
T integrate_by_distances(const std::type_identity_t<std::function<T(const T&, const T&)>>& f,
                         const std::type_identity_t<T>& length);

}  // namespace radialis
