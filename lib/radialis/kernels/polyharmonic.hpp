#pragma once

#include "radialis/kernels/kernel.hpp"

namespace radialis {

/// The polyharmonic spline of a power `0 < p <= 100`:
///
///     (-1)^(p/2 + 1) r^p log r   for even p, of order p/2 + 1;
///     (-1)^ceil(p/2) r^p         otherwise, of order ceil(p/2).
///
/// It is conditionally positive definite in every dimension (Iske 2003, Table 1).
template <Real T>
Kernel<T> polyharmonic(const T& power);

/// `r^2 log r`.
template <Real T>
Kernel<T> thin_plate();

namespace detail {

/// `D^j phi = r^(p - 2j) (logarithmic log r + plain)` for the polyharmonic spline of power `p`.
template <Real T>
struct PolyharmonicFactors {
  T logarithmic;
  T plain;
};

template <Real T>
PolyharmonicFactors<T> polyharmonic_factors(const T& power, int j);

}  // namespace detail
}  // namespace radialis
