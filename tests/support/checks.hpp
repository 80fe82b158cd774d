#pragma once

#include <gtest/gtest.h>

#include <functional>
#include <string>
#include <vector>

#include "radialis/numeric/error.hpp"
#include "radialis/numeric/matrix.hpp"
#include "radialis/numeric/random.hpp"

namespace radialis {

/// For typed tests. `Mpfr` has 50 digits unless a test says otherwise.
using Scalars = testing::Types<double, Quad, Mpfr>;

/// `|error|` in units of the working precision, for `EXPECT_LT(in_epsilons(x - y), 10)`.
template <Real T>
double in_epsilons(const T& error) {
  return to_double<T>(abs(error) / epsilon<T>());
}

/// Entries uniform on `[-1, 1)`.
template <Real T>
Matrix<T> random_matrix(Index rows, Index columns, std::uint64_t seed) {
  Random random(seed);
  Matrix<T> a(rows, columns);
  for (Index k = 0; k < a.size(); ++k) a.data()[k] = random.uniform<T>(-1, 1);
  return a;
}

testing::AssertionResult contains(const std::string& text, const std::string& part);

/// Whether `action` throws `Exception` with a message that contains `part`.
template <class Exception>
testing::AssertionResult throws(const std::function<void()>& action, const std::string& part) {
  try {
    action();
  } catch (const Exception& error) {
    return contains(error.what(), part);
  }
  return testing::AssertionFailure() << "nothing was thrown";
}

/// The warnings that `action` gives, a line each.
std::string warnings_of(const std::function<void()>& action);

/// Calls `check` once on each instruction set that both the build and the processor have.
void on_each_instruction_set(const std::function<void()>& check);

}  // namespace radialis

/// Expects the expression to throw `Exception` with a message that contains `part`.
#define EXPECT_ERROR(Exception, part, ...) \
  EXPECT_TRUE(::radialis::throws<Exception>([&] { static_cast<void>(__VA_ARGS__); }, part))
