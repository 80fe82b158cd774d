#pragma once

#include "radialis/numeric/detail/multiword_conversion.hpp"
#include "radialis/numeric/detail/wide_float.hpp"
#include "radialis/numeric/precision.hpp"
#include "radialis/numeric/threads.hpp"
#include "support/checks.hpp"

namespace radialis {

/// Calls `check<T>()` in `Quad`, and in `Mpfr` at each of the `digits`. By default those are the
/// most that each number of words holds, and some beyond them all.
template <class Check>
void in_wide_precisions(Check check, const std::vector<int>& digits = {43, 58, 73, 102, 132, 160}) {
  {
    SCOPED_TRACE("quad");
    check.template operator()<Quad>();
  }
  for (const int each : digits) {
    SCOPED_TRACE(fmt::format("{} digits", each));
    const ScopedDigits scope(each);
    check.template operator()<Mpfr>();
  }
}

/// Between -1 and 1, with every bit random.
template <Real T>
T full_random(Random& random) {
  T x = 0;
  for (int bits = 0; bits < precision_bits<T>() + 53; bits += 53) {
    x = ldexp(x, -53) + random.uniform<T>();
  }
  return 2 * x - 1;
}

template <Real T>
Matrix<T> full_random_matrix(Index rows, Index columns, std::uint64_t seed) {
  Random random(seed);
  Matrix<T> a(rows, columns);
  for (Index k = 0; k < a.size(); ++k) a.data()[k] = full_random<T>(random);
  return a;
}

/// With so many bits that a test's sums and products are as good as exact.
template <Real T>
detail::WideFloat exact(const T& x) {
  return detail::WideFloat::exactly(x).with_bits(3 * precision_bits<T>() + 200);
}

inline detail::WideFloat modulus(const detail::WideFloat& x) {
  return x < 0 ? -x : x;
}

/// `|found - expected| / size`, in units of the working precision. Infinite for NaN.
template <Real T>
double roundings_off(const T& found, const detail::WideFloat& expected,
                     const detail::WideFloat& size) {
  if (!isfinite(found)) return infinity<double>();
  if (exact(found) == expected) return 0;
  return (modulus(exact(found) - expected) / size / exact(epsilon<T>())).template rounded<double>();
}

/// Expects `compute` to give the same bits on one thread and on three.
template <Real T>
void expect_same_on_any_threads(const std::function<Matrix<T>()>& compute) {
  const int before = thread_count();
  set_thread_count(1);
  const Matrix<T> alone = compute();
  set_thread_count(3);
  const Matrix<T> shared = compute();
  set_thread_count(before);
  EXPECT_TRUE(std::equal(alone.data(), alone.data() + alone.size(), shared.data()));
}

}  // namespace radialis
