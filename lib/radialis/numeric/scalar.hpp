#pragma once

#include <Eigen/Core>
#include <boost/multiprecision/mpfr.hpp>
#include <cmath>
#include <concepts>
#include <limits>

#ifdef RADIALIS_PORTABLE_QUAD
#include <boost/multiprecision/cpp_bin_float.hpp>
#else
#include <boost/multiprecision/float128.hpp>
#endif

namespace radialis {

/// IEEE binary128: 33 decimal digits. Where the compiler has no `__float128`, the build picks a
/// slower type with the same digits and range, but no subnormal numbers.
#ifdef RADIALIS_PORTABLE_QUAD
using Quad = boost::multiprecision::cpp_bin_float_quad;
#else
using Quad = boost::multiprecision::float128;
#endif

/// MPFR at the number of digits that `ScopedDigits` or `with_precision` has set.
using Mpfr = boost::multiprecision::number<boost::multiprecision::mpfr_float_backend<0>,
                                           boost::multiprecision::et_off>;

/// A scalar type that the library computes in.
template <class T>
concept Real = std::floating_point<T> || std::same_as<T, Quad> || std::same_as<T, Mpfr>;

using Index = Eigen::Index;

// Generic code calls these unqualified; argument-dependent lookup adds Boost's overloads.
using std::abs, std::ceil, std::floor, std::round, std::isfinite, std::isnan, std::ldexp;
using std::acos, std::asin, std::atan, std::atan2, std::cos, std::sin, std::tan;
using std::cbrt, std::exp, std::expm1, std::log, std::log10, std::log1p, std::pow, std::sqrt;
using std::cosh, std::sinh, std::tanh;

#ifdef RADIALIS_PORTABLE_QUAD
// Boost's own lose up to three digits on large arguments. These are correctly rounded.
Quad exp(const Quad& x);
Quad log(const Quad& x);
Quad sin(const Quad& x);
Quad cos(const Quad& x);
Quad tan(const Quad& x);
Quad pow(const Quad& x, const Quad& y);
#endif

namespace detail {

/// Whether each thread has its own default precision for `T`. Boost 1.74 has one for the process.
template <class T>
concept PrecisionPerThread = requires {
  T::thread_default_precision();
};

}  // namespace detail

/// Bits in the significand of `T`.
template <Real T>
int precision_bits() {
  if constexpr (std::same_as<T, Mpfr>) {
    return static_cast<int>(mpfr_get_prec(T().backend().data()));
  } else {
    return std::numeric_limits<T>::digits;
  }
}

/// Decimal digits that `T` always holds.
template <Real T>
int precision_digits() {
  if constexpr (!std::same_as<T, Mpfr>) {
    return std::numeric_limits<T>::digits10;
  } else if constexpr (detail::PrecisionPerThread<typename T::backend_type>) {
    return static_cast<int>(T::thread_default_precision());
  } else {
    return static_cast<int>(T::default_precision());
  }
}

/// The gap between 1 and the next number.
template <Real T>
T epsilon() {
  return ldexp(T(1), 1 - precision_bits<T>());
}

template <Real T>
T infinity() {
  return T(std::numeric_limits<double>::infinity());
}

template <Real T>
T pi() {
  if constexpr (std::same_as<T, Mpfr>) {
    T value;
    mpfr_const_pi(value.backend().data(), MPFR_RNDN);
    return value;
  } else {
    return acos(T(-1));
  }
}

template <Real T>
T square(const T& x) {
  return x * x;
}

/// `x^n` by repeated squaring, with `0^0 = 1`.
template <Real T>
T integer_power(T x, int n) {
  T result = 1;
  for (int bits = abs(n); bits != 0; bits /= 2) {
    if (bits % 2 == 1) result *= x;
    if (bits > 1) x *= x;
  }
  return n < 0 ? 1 / result : result;
}

/// Rounds to `double`: for messages, plots and the choice of neighbours, never for arithmetic.
template <Real T>
double to_double(const T& x) {
  return static_cast<double>(x);
}

namespace detail {

// Boost 1.74's own Eigen adaptor does not fit Eigen 3.4.
template <radialis::Real T>
struct EigenTraits : Eigen::GenericNumTraits<T> {
  enum { IsInteger = 0, IsSigned = 1, ReadCost = 4, AddCost = 40, MulCost = 80 };
  static T epsilon() { return radialis::epsilon<T>(); }
  static T dummy_precision() { return 1000 * epsilon(); }
  static T infinity() { return radialis::infinity<T>(); }
  static int digits10() { return precision_digits<T>(); }
  static int digits() { return precision_bits<T>(); }
};

}  // namespace detail
}  // namespace radialis

template <>
struct Eigen::NumTraits<radialis::Quad> : radialis::detail::EigenTraits<radialis::Quad> {};
template <>
struct Eigen::NumTraits<radialis::Mpfr> : radialis::detail::EigenTraits<radialis::Mpfr> {};
