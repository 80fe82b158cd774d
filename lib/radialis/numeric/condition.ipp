#include <algorithm>

#include "radialis/numeric/condition.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/precision.hpp"

namespace radialis {

template <Real T>
T estimate_one_norm(Index n, const LinearMap<T>& map, const LinearMap<T>& transposed) {
  if (n == 0) return 0;
  Vector<T> x = Vector<T>::Constant(n, T(1) / n);
  T estimate = 0;
  for (int iteration = 0; iteration < 4; ++iteration) {
    Vector<T> y = map(x);
    const T norm = y.cwiseAbs().sum();
    if (!isfinite(norm)) return infinity<T>();
    if (norm <= estimate) break;
    estimate = norm;
    for (T& entry : y) entry = entry < 0 ? -1 : 1;
    Index steepest = 0;
    transposed(y).cwiseAbs().maxCoeff(&steepest);
    if (x[steepest] == 1) break;
    x.setZero();
    x[steepest] = 1;
  }
  // Higham's alternating vector catches the matrices on which the ascent stalls.
  for (Index i = 0; i < n; ++i) x[i] = (1 + T(i) / n) * (i % 2 == 0 ? 1 : -1);
  return std::max<T>(estimate, map(x).cwiseAbs().sum() / x.cwiseAbs().sum());
}

template <Real T>
double digits_left(const T& condition) {
  return -to_double<T>(log10(condition * epsilon<T>()));
}

template <Real T>
Message condition_message(const T& condition, std::string_view what) {
  if (!isfinite(condition)) {
    return Message(std::string(what), " is singular: look for repeated nodes, or try a higher ",
                   Remedy{Setting::kPrecision});
  }
  const double lost = to_double<T>(log10(condition));
  const int left = std::max(0, static_cast<int>(digits_left(condition)));
  // Once rounding swamps the matrix the estimate saturates, and the true loss may be far greater.
  const int needed = static_cast<int>(left > 0 ? lost : 3 * lost) + 15;
  return Message(
      fmt::format("{} has a condition number of {} {:.1f}e{}, which leaves {} of {} digits: try ",
                  what, left > 0 ? "about" : "at least", std::pow(10, lost - std::floor(lost)),
                  static_cast<int>(lost), left, precision_digits<T>()),
      Remedy{Setting::kPrecision, Precision::holding(needed).name()});
}

template <Real T>
std::string describe_condition(const T& condition, std::string_view what) {
  return condition_message(condition, what).text();
}

template <Real T>
void require_solvable(const T& condition, std::string_view what) {
  if (!(digits_left(condition) > 0)) throw SingularMatrix(condition_message(condition, what));
}

template <Real T>
void warn_if_ill_conditioned(const T& condition, std::string_view what) {
  if (!(digits_left(condition) >= kDoubtfulDigits))
    warn_message(condition_message(condition, what));
}

RADIALIS_INSTANTIATE_FUNCTION(estimate_one_norm)
RADIALIS_INSTANTIATE_FUNCTION(digits_left)
RADIALIS_INSTANTIATE_FUNCTION(condition_message)
RADIALIS_INSTANTIATE_FUNCTION(describe_condition)
RADIALIS_INSTANTIATE_FUNCTION(require_solvable)
RADIALIS_INSTANTIATE_FUNCTION(warn_if_ill_conditioned)

}  // namespace radialis
