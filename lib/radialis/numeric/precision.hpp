#pragma once

#include <string>
#include <string_view>

#include "radialis/numeric/error.hpp"
#include "radialis/numeric/scalar.hpp"

namespace radialis {

/// A working precision, chosen at run time.
struct Precision {
  enum class Kind { kDouble, kQuad, kMpfr };

  /// Below 20 digits Boost raises its process-wide precision whenever a 64-bit integer enters an
  /// expression, and threads would race on it.
  static constexpr int kMinDigits = 20;
  static constexpr int kMaxDigits = 10000;

  Kind kind = Kind::kDouble;
  int digits = 15;

  /// Reads `double`, `quad` or a number of decimal digits.
  static Precision parse(std::string_view text);

  /// The cheapest precision that holds `digits` decimal digits, in steps of ten beyond `quad`.
  static Precision holding(int digits);

  /// The text that `parse` reads.
  [[nodiscard]] std::string name() const;

  bool operator==(const Precision&) const = default;
};

/// Gives new `Mpfr` numbers `digits` decimal digits until it is destroyed.
///
/// It holds for the calling thread, its `parallel_for` and OpenMP loops, and threads that start
/// meanwhile. A thread of yours that is already running needs a `ScopedDigits` of its own, since a
/// newer Boost keeps the digits per thread. Boost 1.74 keeps them for the process. There all
/// threads must ask for the same digits, and a change inside a parallel loop throws `InvalidInput`.
/// Carry no `Mpfr` across a change into a parallel loop.
class ScopedDigits {
 public:
  explicit ScopedDigits(int digits);
  ~ScopedDigits();
  ScopedDigits(const ScopedDigits&) = delete;
  ScopedDigits& operator=(const ScopedDigits&) = delete;

 private:
  unsigned previous_;
  unsigned previous_shared_;
};

/// Returns `body.operator()<T>()` for the scalar type `T` of `precision`:
///
///     with_precision(Precision::parse("50"), []<Real T>() { return to_string(pi<T>()); });
template <class Body>
requires requires(Body body) {
  body.template operator()<double>();
}
auto with_precision([[maybe_unused]] const Precision& precision, Body&& body) {
#if defined(RADIALIS_ONLY_DOUBLE)  // the program that ./run builds first
  require(precision.kind == Precision::Kind::kDouble, "this program was built for double alone");
#elif !defined(__clang_analyzer__)  // further copies of the same code would only slow clang-tidy
  if (precision.kind == Precision::Kind::kQuad) return body.template operator()<Quad>();
  if (precision.kind == Precision::Kind::kMpfr) {
    const ScopedDigits digits(precision.digits);
    return body.template operator()<Mpfr>();
  }
#endif
  return body.template operator()<double>();
}

}  // namespace radialis
