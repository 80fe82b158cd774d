#pragma once

#include "radialis/numeric/scalar.hpp"

// Arithmetic into numbers that exist already. Every temporary of MPFR is an allocation.

namespace radialis::detail {

/// `result = a b`, in the storage that `result` has.
template <Real T>
void assign_product(T& result, const T& a, const T& b) {
  if constexpr (std::floating_point<T>) {
    result = a * b;
  } else {
    multiply(result, a, b);
  }
}

template <Real T>
void assign_sqrt(T& result, const T& x) {
  if constexpr (std::same_as<T, Mpfr>) {
    mpfr_sqrt(result.backend().data(), x.backend().data(), MPFR_RNDN);
  } else {
    result = sqrt(x);
  }
}

template <Real T>
void assign_log(T& result, const T& x) {
  if constexpr (std::same_as<T, Mpfr>) {
    mpfr_log(result.backend().data(), x.backend().data(), MPFR_RNDN);
  } else {
    result = log(x);
  }
}

/// `c -= a b`.
template <Real T>
void subtract_product(T& c, const T& a, const T& b, T& scratch) {
  assign_product(scratch, a, b);
  c -= scratch;
}

/// Of `count` numbers that follow each other.
template <Real T>
T sum_of_moduli(const T* x, Index count) {
  if constexpr (std::same_as<T, Mpfr>) {
    T sum = 0;
    for (Index k = 0; k < count; ++k) x[k].sign() < 0 ? sum -= x[k] : sum += x[k];
    return sum;
  } else {
    return Eigen::Map<const Eigen::VectorX<T>>(x, count).cwiseAbs().sum();
  }
}

/// Whether `|a| > |b|`.
template <Real T>
bool exceeds_in_modulus(const T& a, const T& b) {
  if constexpr (std::same_as<T, Mpfr>) {
    return mpfr_cmpabs(a.backend().data(), b.backend().data()) > 0;
  } else {
    return abs(a) > abs(b);
  }
}

}  // namespace radialis::detail
