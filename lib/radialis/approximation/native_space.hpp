#pragma once

#include "radialis/approximation/interpolant.hpp"

// Both quantities refer to the kernel as it is given. A polyharmonic spline's native seminorm is a
// constant multiple of the Beppo Levi seminorm: for `r^2 log r` in the plane, `1 / sqrt(8 pi)`.

namespace radialis {

/// The least `P(x)` with `|L f(x) - L s(x)| <= P(x) |f|` for all `f` of the kernel's native space:
///
///     P(x)^2 = L^x L^y Phi(0) - 2 sum_i w_i L lambda_i Phi + sum_ij w_i w_j lambda_i lambda_j Phi
///
/// with the weights `w` of `L s(x)` (Wu and Schaback 1993). The sum cancels, so values near
/// `sqrt(epsilon)` are rounding; away from the nodes, they bring a warning.
template <Real T>
class PowerFunction {
 public:
  /// Throws `InvalidInput` if the degree is below the least that the kernel needs.
  explicit PowerFunction(const Functionals<T>& data, const InterpolantOptions<T>& options = {});

  /// `P` at each point. An operator of order `k` needs a kernel in `C^2k`.
  [[nodiscard]] Vector<T> evaluate(
      const PointSet<T>& points,
      const DifferentialOperator<T>& op = DifferentialOperator<T>::identity()) const;

 private:
  GramSystem<T> system_;
  T smoothing_;
};

/// The native seminorm `sqrt(c^T A c)` of the interpolant to each column of `values`. No function
/// with these data has a smaller one (Iske 2003, section 2.5).
template <Real T>
Vector<T> native_norm(const std::type_identity_t<Functionals<T>>& data,
                      const std::type_identity_t<Matrix<T>>& values,
                      const InterpolantOptions<T>& options);

namespace detail {

/// Throws `InvalidInput` unless the kernel has one, in this dimension and with this degree.
template <Real T>
void require_native_space(const Kernel<T>& kernel, int dimension, int degree);

/// Reports `GramSystem::Variances::lost`, of the quantity `what`.
template <Real T>
void warn_of_lost_variances(Index lost, Index points, std::string_view what);

}  // namespace detail
}  // namespace radialis
