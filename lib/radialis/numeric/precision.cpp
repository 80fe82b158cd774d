#include "radialis/numeric/precision.hpp"

#include <charconv>

#include "radialis/numeric/detail/thread_precision.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis {
namespace {

void require_supported_digits(int digits) {
  require(digits >= Precision::kMinDigits && digits <= Precision::kMaxDigits,
          "a precision of {} digits is out of range: use double, quad, or {} to {} digits", digits,
          Precision::kMinDigits, Precision::kMaxDigits);
}

constexpr bool kPerThread = detail::PrecisionPerThread<Mpfr::backend_type>;

// These are templates only so that they compile with a Boost that lacks the functions they name.

template <std::same_as<Mpfr> T = Mpfr>
int thread_options() {
  if constexpr (kPerThread) return static_cast<int>(T::thread_default_variable_precision_options());
  return 0;
}

template <std::same_as<Mpfr> T = Mpfr>
void set_for_thread([[maybe_unused]] unsigned digits, [[maybe_unused]] int options) {
  if constexpr (kPerThread) {
    using Options = decltype(T::thread_default_variable_precision_options());
    T::thread_default_precision(digits);
    T::thread_default_variable_precision_options(static_cast<Options>(options));
  }
}

/// Boost starts each new thread from the `shared` digits, or has only those.
void set_digits(unsigned own, unsigned shared) {
  // Writing the same value again would still race with the reads of Boost 1.74.
  if (!in_parallel_loop() && shared != Mpfr::default_precision()) Mpfr::default_precision(shared);
  set_for_thread(own, thread_options());
  if (!kPerThread || in_parallel_loop()) return;
  // OpenMP's idle workers would bring their old digits to the user's own loops.
  const detail::ThreadPrecision precision;
#pragma omp parallel
  precision.adopt();
}

}  // namespace

detail::ThreadPrecision::ThreadPrecision()
    : digits_(precision_digits<Mpfr>()), options_(thread_options()) {}

void detail::ThreadPrecision::adopt() const {
  set_for_thread(digits_, options_);
  ball_bits = ball_bits_;
}

Precision Precision::parse(std::string_view text) {
  if (text == "double") return {};
  if (text == "quad") return {Kind::kQuad, precision_digits<Quad>()};
  int count = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), count);
  require(error == std::errc() && end == text.data() + text.size(),
          "unknown precision '{}': use double, quad, or {} to {} digits", text, kMinDigits,
          kMaxDigits);
  require_supported_digits(count);
  return {Kind::kMpfr, count};
}

Precision Precision::holding(int digits) {
  if (digits <= precision_digits<double>()) return {};
  if (digits <= precision_digits<Quad>()) return parse("quad");
  return {Kind::kMpfr, (digits + 9) / 10 * 10};
}

std::string Precision::name() const {
  if (kind == Kind::kMpfr) return std::to_string(digits);
  return kind == Kind::kQuad ? "quad" : "double";
}

ScopedDigits::ScopedDigits(int digits)
    : previous_(precision_digits<Mpfr>()), previous_shared_(Mpfr::default_precision()) {
  require_supported_digits(digits);
  require(kPerThread || !in_parallel_loop() || digits == precision_digits<Mpfr>(),
          "this version of Boost has one precision for all threads: change it to {} digits outside "
          "the parallel loop",
          digits);
  set_digits(digits, digits);
}

ScopedDigits::~ScopedDigits() {
  set_digits(previous_, previous_shared_);
}

}  // namespace radialis
