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

  /// What adding `smoothing` to the original kernel block's diagonal adds to entry `i` here.
  [[nodiscard]] T diagonal_shift(const T& smoothing, Index i) const {
    return smoothing * kernel_factor / square(divisors[i]);
  }

  Point<T> centre;
  T radius;
  Functionals<T> functionals;  ///< The original ones, divided by `divisors`.
  Vector<T> divisors;
  Kernel<T> kernel;  ///< `kernel_factor` times the original, up to polynomials that drop out.
  T kernel_factor;
};

}  // namespace radialis::detail
