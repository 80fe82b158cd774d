#include "radialis/kernels/compact_kernels.hpp"
#include "radialis/kernels/detail/closed_transforms.hpp"
#include "radialis/kernels/detail/dyadic_table.hpp"
#include "radialis/kernels/detail/kernel_parts.hpp"
#include "radialis/kernels/detail/special_functions.hpp"
#include "radialis/numeric/instantiate.hpp"

// The compactly supported kernels that are not piecewise polynomial.

namespace radialis {
namespace detail {

/// `D^j Psi_{mu,alpha} = (-1)^j Psi_{mu,alpha-j}`, as `(1 - r)^(mu + alpha - j)` times a cofactor
/// that does not vanish at the edge.
template <Real T>
class MissingWendland final : public RadialFunction<T> {
 public:
  MissingWendland(std::string name, const T& mu, const T& alpha)
      : RadialFunction<T>({.name = std::move(name),
                           .max_dimension = truncated_power_dimension(mu, alpha),
                           .smoothness = static_cast<int>(ceil(2 * alpha)),
                           .compact = true}),
        mu_(to_rational(mu)),
        alpha_(to_rational(alpha)),
        to_mu_(mu),
        to_alpha_(alpha),
        at_origin_(psi_at_origin(mu_, alpha_, precision_bits<T>())),
        cofactors_(alpha, [this](int j, const WideFloat& r, long bits) {
          return psi_cofactor(mu_, alpha_ - j, r, bits) / at_origin_;
        }) {}

  [[nodiscard]] T derivative(int j, const T& r) const override {
    if (r == 1) {
      require_smooth_joint<T>(this->properties(), j, r, to_mu_.exponent() + to_alpha_.exponent());
    }
    if (r >= 1) return 0;
    if (r > 0) {
      // Separate powers: log(1 - r) would magnify the rounding of mu + alpha, and a high power of
      // alpha would underflow before its product with the cofactor does.
      const int half = static_cast<int>(to_alpha_.exponent()) / 16 * 8;
      return cofactors_(j, r) * to_alpha_(1 - r, j + half) * integer_power<T>(1 - r, half) *
             to_mu_(1 - r);
    }
    Rational limit = 1;
    for (int i = 0; i < j; ++i) {
      const Rational twice = 2 * (alpha_ - i);
      limit *= (mu_ + twice) * (mu_ + twice - 1) / (1 - twice);
    }
    return to_real<T>(limit);
  }

  [[nodiscard]] std::optional<T> fourier_transform(int dimension, const T& omega) const override {
    // The dimension walk: Psi_{mu,alpha} in dimension d has the transform of Psi_{mu,0} in d + 2
    // alpha.
    const WideFloat transform =
        truncated_power_transform({{1, mu_, {1}}}, dimension + 2 * alpha_, Frequency(omega));
    return (transform / at_origin_).template rounded<T>();
  }

 private:
  Rational mu_;
  Rational alpha_;
  FixedPower<T> to_mu_;
  FixedPower<T> to_alpha_;
  WideFloat at_origin_;
  LoweredOrders<T> cofactors_;
};

/// The integral of `(1 - t^2)^(a-1)` from `r` to 1, with `a = (d + 1) / 2`. As an incomplete beta
/// function it is `(1 - r^2)^a 2F1(2a, 1; a + 1; (1 - r) / 2) / 2a`, whose terms are positive.
template <Real T>
class EuclidHat final : public RadialFunction<T> {
 public:
  EuclidHat(std::string name, int d)
      : RadialFunction<T>(
            {.name = std::move(name), .max_dimension = d, .smoothness = 0, .compact = true}),
        d_(d),
        to_a_(T(d + 1) / 2),
        at_origin_(series(0)) {}

  [[nodiscard]] T derivative(int j, const T& r) const override {
    if (r == 1) require_smooth_joint(this->properties(), j, r, to_a_.exponent());
    if (r >= 1) return 0;
    const T gap = (1 - r) * (1 + r);
    if (j == 0) return to_a_(gap) * (series(r) / at_origin_);
    // Leibniz's rule for -D^(j-1) of gap^(a-1) / r; term i has i derivatives on the first factor.
    T term = -(d_ + 1) * to_a_(gap, 1) / (at_origin_ * r);
    for (int i = 1; i < j; ++i) term *= (1 - 2 * i) / (r * r);
    T sum = term;
    for (int i = 1; i < j; ++i) {
      term *= (j - i) * (d_ + 1 - 2 * i) * r * r / (i * (2 * (j - i) - 1) * gap);
      sum += term;
    }
    return sum;
  }

  [[nodiscard]] std::optional<T> fourier_transform(int dimension, const T& omega) const override {
    return euclid_hat_transform(d_, dimension, Frequency(omega)).template rounded<T>();
  }

 private:
  [[nodiscard]] T series(const T& r) const {
    const T negligible = epsilon<T>() / 4;
    const T x = 1 - r;
    T term = 1;
    T sum = 1;
    T lost = 0;  // to rounding, which would otherwise grow with the number of terms
    for (int n = 0; term > negligible; ++n) {
      term *= x * (d_ + 1 + n) / (d_ + 3 + 2 * n);
      const T next = sum + term;
      lost += term - (next - sum);
      sum = next;
    }
    return sum + lost;
  }

  int d_;
  FixedPower<T> to_a_;
  T at_origin_;
};

/// With `u = 1 / (1 - r^2)`, `D^j phi = p_j(u) exp(1 - u)`, and `p_(j+1) = 2 u^2 (p_j' - p_j)`.
template <Real T>
class Mollifier final : public RadialFunction<T> {
 public:
  Mollifier() : RadialFunction<T>({.name = "mollifier", .max_dimension = 0, .compact = true}) {
    for (int j = 0; j < kPreparedOrders; ++j) prepared_.push_back(factor(j));
  }

  [[nodiscard]] T derivative(int j, const T& r) const override {
    if (r >= 1) return 0;
    const T u = 1 / ((1 - r) * (1 + r));
    const T value = u < 16 ? exp(1 - u) : with_guard_bits(r);
    if (value == 0) return 0;
    return value * (j < kPreparedOrders ? prepared_[j](u) : factor(j)(u));
  }

 private:
  static RoundedQuotient<T> factor(int j) {
    RationalPolynomial p{1};
    for (int i = 0; i < j; ++i) p = RationalPolynomial{0, 0, 2} * (p.derivative() - p);
    return RoundedQuotient<T>({p});
  }

  /// The exponential magnifies the rounding of a large `u`.
  static T with_guard_bits(const T& r) {
    const WideFloat x = WideFloat::exactly(r).with_bits(precision_bits<T>() + 64);
    return exp(1 - 1 / ((1 - x) * (1 + x))).template rounded<T>();
  }

  std::vector<RoundedQuotient<T>> prepared_;
};

}  // namespace detail

template <Real T>
Kernel<T> missing_wendland(const T& mu, const T& alpha) {
  return Kernel<T>(std::make_shared<detail::MissingWendland<T>>(
      detail::checked_kernel_name<T>("missing-wendland", {mu, alpha}), mu, alpha));
}

template <Real T>
Kernel<T> euclid_hat(int d) {
  return Kernel<T>(std::make_shared<detail::EuclidHat<T>>(
      detail::checked_kernel_name<T>("euclid-hat", {T(d)}), d));
}

template <Real T>
Kernel<T> mollifier() {
  return Kernel<T>(std::make_shared<detail::Mollifier<T>>());
}

RADIALIS_INSTANTIATE_FUNCTION(missing_wendland)
RADIALIS_INSTANTIATE_FUNCTION(euclid_hat)
RADIALIS_INSTANTIATE_FUNCTION(mollifier)

}  // namespace radialis
