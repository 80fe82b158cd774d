#pragma once

#include "radialis/cases/detail/formula_node.hpp"

namespace radialis::detail {

template <Real T>
T not_a_number() {
  return T(std::numeric_limits<double>::quiet_NaN());
}

/// `J_nu(x)`, to the precision of `x`. NaN where it is not real, and for `|x| > 5000`.
WideFloat bessel_j(const WideFloat& nu, const WideFloat& x);

/// By the C library for `double` and narrower types, and otherwise by MPFR.
template <Real T>
T special_value(double (*narrow)(double), WideFloat::Unary wide, const T& a) {
  if constexpr (std::same_as<T, double> || std::same_as<T, float>) {
    return static_cast<T>(narrow(a));
  } else {
    if (!isfinite(a)) return T(narrow(to_double(a)));
    return WideFloat::exactly(a).apply(wide).template rounded<T>();
  }
}

template <Real T>
T bessel_value(const T& nu, const T& x) {
  if (!isfinite(x)) return not_a_number<T>();
  if constexpr (std::same_as<T, double> || std::same_as<T, float>) {
    if (nu == floor(nu)) return static_cast<T>(::jn(static_cast<int>(nu), x));
  }
  return bessel_j(WideFloat::exactly(nu), WideFloat::exactly(x)).template rounded<T>();
}

/// Of a comparison or a function of one or two arguments. NaN for NaN.
template <Real T>
T function_value(Operation operation, const T& a, const T& b) {
  using enum Operation;
  if constexpr (std::same_as<T, Mpfr>) {
    // No digit of such an angle is left, and MPFR would take hours to reduce it.
    const bool angle = operation == kSin || operation == kCos || operation == kTan;
    if (angle && !(abs(a) * epsilon<T>() < 1)) return not_a_number<T>();
  }
  const auto choose = [&](bool condition, const T& yes, const T& no) {
    return isnan(a) || isnan(b) ? not_a_number<T>() : condition ? yes : no;
  };
  // clang-format off
  switch (operation) {
    case kLess: return choose(a < b, 1, 0);
    case kLessOrEqual: return choose(a <= b, 1, 0);
    case kEqual: return choose(a == b, 1, 0);
    case kUnequal: return choose(a != b, 1, 0);
    case kMin: return choose(b < a, b, a);
    case kMax: return choose(a < b, b, a);
    case kAbs: return abs(a);
    case kSign: return a > 0 ? T(1) : a < 0 ? T(-1) : a;
    case kFloor: return floor(a);
    case kSqrt: return sqrt(a);
    case kCbrt: return special_value(std::cbrt, mpfr_cbrt, a);
    case kExp: return exp(a);
    case kLog: return log(a);
    case kSin: return sin(a);
    case kCos: return cos(a);
    case kTan: return tan(a);
    case kAsin: return asin(a);
    case kAcos: return acos(a);
    case kAtan: return atan(a);
    case kAtan2: return atan2(a, b);
    case kSinh: return sinh(a);
    case kCosh: return cosh(a);
    case kTanh: return tanh(a);
    case kAsinh: return special_value(std::asinh, mpfr_asinh, a);
    case kAcosh: return special_value(std::acosh, mpfr_acosh, a);
    case kAtanh: return special_value(std::atanh, mpfr_atanh, a);
    case kErf: return special_value(std::erf, mpfr_erf, a);
    case kErfc: return special_value(std::erfc, mpfr_erfc, a);
    case kBesselJ: return bessel_value(a, b);
    default: return not_a_number<T>();
  }
  // clang-format on
}

}  // namespace radialis::detail
