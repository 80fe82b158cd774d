#include "radialis/kernels/compact_kernels.hpp"
#include "radialis/kernels/detail/closed_transforms.hpp"
#include "radialis/kernels/detail/kernel_parts.hpp"
#include "radialis/numeric/instantiate.hpp"

namespace radialis {
namespace detail {

/// A sum of truncated powers, differentiated exactly and evaluated piece by piece. The last piece
/// keeps its factor `(1 - r)^exponent`, so nothing cancels towards the edge.
template <Real T>
class PiecewisePolynomial final : public RadialFunction<T>, public HasRadialForms {
 public:
  PiecewisePolynomial(KernelProperties properties, std::vector<TruncatedPower> powers)
      : RadialFunction<T>(std::move(properties)), powers_(std::move(powers)) {
    for (std::size_t piece = 0; piece < powers_.size(); ++piece) {
      ends_.push_back(to_real<T>(powers_[piece].end));
      exponents_.emplace_back(to_real<T>(powers_[piece].exponent));
      for (int j = 0; j < kPreparedOrders; ++j) prepared_.push_back(prepare(piece, j));
    }
  }

  [[nodiscard]] T derivative(int j, const T& r) const override {
    if (r > 1) return 0;
    std::size_t piece = 0;
    while (r > ends_[piece]) ++piece;
    if (r == ends_[piece]) {
      require_smooth_joint(this->properties(), j, r, exponents_[piece].exponent());
      if (r == 1) return 0;
    }
    if (j < kPreparedOrders) return evaluate(prepared_[piece * kPreparedOrders + j], r);
    return evaluate(prepare(piece, j), r);
  }

  [[nodiscard]] std::optional<T> fourier_transform(int dimension, const T& omega) const override {
    return truncated_power_transform(powers_, dimension, Frequency(omega)).template rounded<T>();
  }

  [[nodiscard]] std::optional<RadialForm> form(int j) const override {
    const FixedPower<T>& edge = exponents_.back();
    if (powers_.size() > 1 || !edge.halves() || edge.exponent() > kHighPower) return std::nullopt;
    const Form& piece = j < kPreparedOrders ? prepared_[j] : prepare(0, j);
    return piece.quotient.times(Envelope::kEdge, *edge.halves() - 2 * piece.lowered);
  }

 private:
  static constexpr int kHighPower = 16;

  struct Form {
    RoundedQuotient<T> quotient;
    int lowered;
    bool last;
  };

  [[nodiscard]] Form prepare(std::size_t piece, int j) const {
    const PieceDerivative exact = piece_derivative(powers_, piece, j);
    return {RoundedQuotient<T>(exact.quotient, exact.centre), exact.lowered,
            piece + 1 == powers_.size()};
  }

  [[nodiscard]] T evaluate(const Form& form, const T& r) const {
    if (!form.last) return form.quotient(r);
    const FixedPower<T>& edge = exponents_.back();
    if (edge.exponent() <= kHighPower) return form.quotient(r) * edge(1 - r, form.lowered);
    // A high power would underflow before the product does, so it enters in two halves.
    const int half = static_cast<int>(edge.exponent()) / 2;
    return form.quotient(r) * edge(1 - r, form.lowered + half) * integer_power<T>(1 - r, half);
  }

  std::vector<TruncatedPower> powers_;
  std::vector<T> ends_;
  std::vector<FixedPower<T>> exponents_;
  std::vector<Form> prepared_;
};

template <Real T>
Kernel<T> truncated_power_kernel(KernelProperties properties, std::vector<TruncatedPower> powers) {
  properties.compact = true;
  return Kernel<T>(
      std::make_shared<PiecewisePolynomial<T>>(std::move(properties), std::move(powers)));
}

template <Real T>
Kernel<T> polynomial_kernel(std::string name, const RationalPolynomial& p, int max_dimension) {
  // |x|^n is C^(n-1) for an odd n, and smooth for an even one.
  int odd = 1;
  while (odd <= p.degree() && p.coefficient(odd) == 0) odd += 2;
  const EdgeFactors factors = factor_at_edge(p);
  require(factors.exponent > 0, "the kernel {} must vanish at r = 1, to be continuous", name);
  return truncated_power_kernel<T>(
      {.name = std::move(name),
       .max_dimension = max_dimension,
       .smoothness = odd <= p.degree() ? odd - 1 : KernelProperties::kUnlimited},
      {{1, factors.exponent, factors.cofactor}});
}

}  // namespace detail

template <Real T>
Kernel<T> askey(const T& power) {
  std::string name = detail::checked_kernel_name<T>("askey", {power});
  return detail::truncated_power_kernel<T>(
      {.name = std::move(name),
       .max_dimension = detail::truncated_power_dimension(power, T(0)),
       .smoothness = 0},
      {{1, to_rational(power), {1}}});
}

template <Real T>
Kernel<T> wendland(int d, int k) {
  const std::string name = detail::checked_kernel_name<T>("wendland", {T(d), T(k)});
  return detail::polynomial_kernel<T>(name, wendland_polynomial(d, k).normalised(), d / 2 * 2 + 1);
}

template <Real T>
Kernel<T> wu(int l, int k) {
  const std::string name = detail::checked_kernel_name<T>("wu", {T(l), T(k)});
  require(k <= l, "the kernel {} is unbounded: k must not exceed l", name);
  return detail::polynomial_kernel<T>(name, wu_polynomial(l, k), 2 * k + 1);
}

template <Real T>
Kernel<T> b_spline(int order) {
  std::string name = detail::checked_kernel_name<T>("b-spline", {T(order)});
  // Only an even order has a knot at the origin, and a transform sinc^order that keeps its sign.
  const bool even = order % 2 == 0;
  return detail::truncated_power_kernel<T>(
      {.name = std::move(name),
       .max_dimension = even ? 1 : 0,
       .smoothness = even ? order - 2 : KernelProperties::kUnlimited},
      detail::b_spline_powers(order));
}

template <Real T>
Kernel<T> truncated_polynomial(const RationalPolynomial& p, int max_dimension) {
  require(max_dimension >= 0, "a kernel cannot be definite up to dimension {}", max_dimension);
  return detail::polynomial_kernel<T>(p.text(), p, max_dimension);
}

RADIALIS_INSTANTIATE_FUNCTION(askey)
RADIALIS_INSTANTIATE_FUNCTION(wendland)
RADIALIS_INSTANTIATE_FUNCTION(wu)
RADIALIS_INSTANTIATE_FUNCTION(b_spline)
RADIALIS_INSTANTIATE_FUNCTION(truncated_polynomial)

}  // namespace radialis
