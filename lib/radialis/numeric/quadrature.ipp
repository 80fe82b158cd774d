#include <bit>

#include "radialis/numeric/detail/tanh_sinh.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/quadrature.hpp"

namespace radialis {
namespace detail {

/// `P_n(x)` and `P_n'(x)`, for `|x| < 1`.
template <Real T>
std::pair<T, T> legendre_with_slope(int n, const T& x) {
  T before = 1;
  T value = x;
  for (int k = 2; k <= n; ++k) {
    before = ((2 * k - 1) * x * value - (k - 1) * before) / k;
    std::swap(before, value);
  }
  return {value, n * (before - x * value) / ((1 - x) * (1 + x))};
}

template <Real T>
void TanhSinh<T>::extend(int level) {
  // The distance to an end is about exp(-pi sinh t). Nodes go on until it is epsilon^8, or is close
  // to underflow.
  T least = integer_power(epsilon<T>(), 8);
  if constexpr (!std::same_as<T, Mpfr>) {
    least = std::max<T>(least, sqrt(std::numeric_limits<T>::min()));
  }
  const T step = ldexp(T(1), -level);
  const T half_turn = pi<T>();
  std::vector<Node>& nodes = levels_.emplace_back();
  for (int k = 1;; k += level == 0 ? 1 : 2) {
    const T ratio = exp(-half_turn * sinh(k * step));
    if (ratio < least) return;
    const T near = ratio / (1 + ratio);
    nodes.push_back({near, half_turn * cosh(k * step) * near / (1 + ratio)});
  }
}

template <Real T>
T TanhSinh<T>::operator()(const std::function<T(const T&, const T&)>& f, const T& length,
                          const T& magnitude) {
  if (length <= 0) return 0;
  // Each level doubles the digits, so the last but one need only have most of them.
  const T tolerance = pow(epsilon<T>(), T(4) / 5);
  const T negligible = epsilon<T>() / 64;
  // The levels that the digits need, and seven more for a difficult integrand.
  const int last_level = 7 + static_cast<int>(std::bit_width(unsigned(precision_bits<T>() / 8)));
  T sum = pi<T>() / 4 * f(length / 2, length / 2);
  T size = abs(sum);
  for (int level = 0; level <= last_level; ++level) {
    if (level == std::ssize(levels_)) extend(level);
    const T before = sum;
    for (const bool left : {true, false}) {
      for (const Node& node : levels_[level]) {
        const T near = length * node.distance;
        if (near == 0) break;
        const T term = node.weight * (left ? f(near, length - near) : f(length - near, near));
        sum += term;
        size += abs(term);
        if (node.distance < negligible && abs(term) <= negligible * ldexp(size, -level)) break;
      }
    }
    require<NumericalFailure>(isfinite(sum), "an integrand is not finite");
    const T step = ldexp(length, -level);
    if (level >= 3 && step * abs(sum - 2 * before) <= tolerance * (step * size + magnitude)) {
      return step * sum;
    }
  }
  throw NumericalFailure(
      "an integral does not converge: split its interval at any kink, peak or singularity inside");
}

RADIALIS_INSTANTIATE_CLASS(TanhSinh)

}  // namespace detail

template <Real T>
QuadratureRule<T> gauss_legendre(int points, const std::type_identity_t<T>& a,
                                 const std::type_identity_t<T>& b) {
  require(points >= 1 && points <= 10000, "a Gauss rule has 1 to 10000 points, not {}", points);
  require(a < b && isfinite(b - a), "a Gauss rule needs a finite interval, not [{}, {}]",
          to_double(a), to_double(b));
  QuadratureRule<T> rule{std::vector<T>(points), std::vector<T>(points)};
  const T radius = (b - a) / 2;
  // Newton's method doubles the bits of a first guess that has more than four.
  const int steps = static_cast<int>(std::bit_width(unsigned(precision_bits<T>()))) - 1;
  for (int i = 0; 2 * i < points; ++i) {
    T x = 2 * i + 1 == points ? T(0) : T(cos(pi<T>() * (4 * i + 3) / (4 * points + 2)));
    for (int step = 0; step < steps; ++step) {
      const auto [value, slope] = detail::legendre_with_slope(points, x);
      x -= value / slope;
    }
    const T slope = detail::legendre_with_slope(points, x).second;
    rule.nodes[i] = a + radius * (1 - x);
    rule.nodes[points - 1 - i] = b - radius * (1 - x);
    rule.weights[i] = rule.weights[points - 1 - i] =
        2 * radius / ((1 - x) * (1 + x) * slope * slope);
  }
  return rule;
}

template <Real T>
T integrate_by_distances(const std::type_identity_t<std::function<T(const T&, const T&)>>& f,
                         const std::type_identity_t<T>& length) {
  require(length >= 0 && isfinite(length), "an interval of integration cannot have length {}",
          to_double(length));
  return detail::TanhSinh<T>()(f, length);
}

template <Real T>
T integrate(const std::type_identity_t<std::function<T(const T&)>>& f,
            const std::type_identity_t<T>& a, const std::type_identity_t<T>& b) {
  if (b < a) return -integrate<T>(f, b, a);
  return integrate_by_distances<T>(
      [&](const T& from_a, const T& to_b) { return f(from_a < to_b ? a + from_a : b - to_b); },
      b - a);
}

RADIALIS_INSTANTIATE_FUNCTION(gauss_legendre)
RADIALIS_INSTANTIATE_FUNCTION(integrate_by_distances)
RADIALIS_INSTANTIATE_FUNCTION(integrate)

}  // namespace radialis
