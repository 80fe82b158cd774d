#pragma once

#include "radialis/approximation/functionals.hpp"
#include "radialis/kernels/kernel.hpp"

namespace radialis::detail {

/// An interpolation problem restated in coordinates where its points fill the unit ball, and with
/// operators of unit size. Its conditioning then owes nothing to the position or the units of the
/// nodes (Iske 2003, equations 37 and 38).
template <Real T>
class Frame {
 public:
  Frame(const Functionals<T>& original, const Kernel<T>& original_kernel, int degree);

  /// Other functionals, such as the targets, in these coordinates.
  [[nodiscard]] Functionals<T> map(const Functionals<T>& others) const {
    return others.in_frame(centre, radius);
  }

  /// What adding `smoothing`, and the functional's own, to the original kernel block's diagonal
  /// adds to entry `i` here.
  [[nodiscard]] T diagonal_shift(const T& smoothing, Index i) const {
    const T sum = own_smoothing_.size() > 0 ? T(smoothing + own_smoothing_[i]) : smoothing;
    if (sum == 0) return 0;  // The factor overflows on tiny spans.
    return sum * kernel_factor / square(divisors[i]);
  }

  /// For results in the units of the original kernel, which may be beyond the range of `T`.
  [[nodiscard]] const T& finite_kernel_factor() const {
    require<NumericalFailure>(isfinite(kernel_factor) && kernel_factor > 0,
                              "the kernel's values leave the range of numbers on nodes that span "
                              "{:.1e}: scale the coordinates",
                              2 * to_double(radius));
    return kernel_factor;
  }

  Point<T> centre;
  T radius;
  Functionals<T> functionals;  ///< The original ones, divided by `divisors`.
  Vector<T> divisors;
  Kernel<T> kernel;  ///< `kernel_factor` times the original, up to polynomials that drop out.
  T kernel_factor;

 private:
  Vector<T> own_smoothing_;
};

}  // namespace radialis::detail
