#include "radialis/kernels/detail/closed_transforms.hpp"
#include "radialis/kernels/detail/dyadic_table.hpp"
#include "radialis/kernels/detail/kernel_parts.hpp"
#include "radialis/kernels/detail/special_functions.hpp"
#include "radialis/kernels/global_kernels.hpp"
#include "radialis/numeric/instantiate.hpp"

namespace radialis {
namespace detail {

/// `exp(-r^2)`. Far out, the rounding of `r^2` would cost digits, so a short head of `r` is squared
/// exactly.
template <Real T>
T exp_of_minus_square(const T& r) {
  // Nearer in, the loss of about r^2 ulps is not worth a second exponential.
  if (r < 8) return exp(-r * r);
  const T head = floor(256 * r) / 256;
  const T most = exp(-head * head);
  return most == 0 ? most : most * exp((head - r) * (head + r));
}

template <Real T>
class Gaussian final : public RadialFunction<T>, public HasRadialForms {
 public:
  Gaussian() : RadialFunction<T>({.name = "gaussian"}) {}

  [[nodiscard]] T derivative(int j, const T& r) const override {
    return integer_power(T(-2), j) * exp_of_minus_square(r);
  }

  void derivatives(int first, const T& r, std::span<T> values) const override {
    T next = derivative(first, r);
    for (T& value : values) {
      value = next;
      next *= -2;
    }
  }

  void values_of_squares(std::span<T> squares) const override {
    for (T& entry : squares) entry = exp(-entry);
  }

  [[nodiscard]] std::optional<RadialForm> form(int j) const override {
    return RadialForm{Envelope::kGaussian, {to_words(integer_power(T(-2), j))}};
  }

  [[nodiscard]] std::optional<T> fourier_transform(int dimension, const T& omega) const override {
    return exp_of_minus_square<T>(omega / 2) / sqrt(ldexp(T(1), dimension));
  }
};

/// `D^j (1 + r^2)^beta = 2^j beta (beta - 1) ... (beta - j + 1) (1 + r^2)^(beta - j)`.
template <Real T>
class Multiquadric final : public RadialFunction<T>, public HasRadialForms {
 public:
  Multiquadric(std::string name, const T& beta)
      : RadialFunction<T>(
            {.name = std::move(name), .order = std::max(static_cast<int>(ceil(beta)), 0)}),
        power_(beta),
        sign_(this->properties().order % 2 == 0 ? 1 : -1) {}

  [[nodiscard]] T derivative(int j, const T& r) const override {
    T factor = sign_;
    for (int i = 0; i < j; ++i) factor *= 2 * (power_.exponent() - i);
    return factor * power_(1 + r * r, j);
  }

  void derivatives(int first, const T& r, std::span<T> values) const override {
    const T step = 2 / (1 + r * r);
    T next = derivative(first, r);
    for (T& value : values) {
      value = next;
      next *= step * (power_.exponent() - first++);
    }
  }

  void values_of_squares(std::span<T> squares) const override {
    for (T& entry : squares) entry = sign_ * power_(1 + entry);
  }

  [[nodiscard]] std::optional<RadialForm> form(int j) const override {
    if (!power_.halves()) return std::nullopt;
    return RadialForm{.envelope = Envelope::kQuadric,
                      .polynomial = {to_words(derivative(j, 0))},
                      .halves = *power_.halves() - 2 * j};
  }

  [[nodiscard]] std::optional<T> fourier_transform(int dimension, const T& omega) const override {
    return multiquadric_transform(to_rational(power_.exponent()), dimension, Frequency(omega))
        .template rounded<T>();
  }

 private:
  FixedPower<T> power_;
  T sign_;
};

/// `D^j phi = exp(-r) g_j(r)`, where `g_j` varies slowly. The subclasses supply it.
template <Real T>
class Matern : public RadialFunction<T> {
 public:
  Matern(std::string name, const T& nu)
      : RadialFunction<T>(
            {.name = std::move(name), .smoothness = static_cast<int>(ceil(2 * nu)) - 1}),
        nu_(nu) {}

  [[nodiscard]] T derivative(int j, const T& r) const final {
    T value = 1;
    if (r > 0) {
      derivatives(j, r, std::span<T>(&value, 1));
    } else {
      for (int i = 1; i <= j; ++i) value /= 2 * (i - nu_);
    }
    return value;
  }

  void derivatives(int first, const T& r, std::span<T> values) const final {
    // exp(-r) alone would underflow before the product does.
    const T half = exp(-r / 2);
    for (T& value : values) value = half == 0 ? half : half * cofactor(first++, r) * half;
  }

  [[nodiscard]] std::optional<T> fourier_transform(int dimension, const T& omega) const final {
    return matern_transform(to_rational(nu_), dimension, Frequency(omega)).template rounded<T>();
  }

 private:
  [[nodiscard]] virtual T cofactor(int j, const T& r) const = 0;

  T nu_;
};

template <Real T>
class HalfIntegerMatern final : public Matern<T>, public HasRadialForms {
 public:
  HalfIntegerMatern(std::string name, const T& nu)
      : Matern<T>(std::move(name), nu), degree_(static_cast<int>(nu)) {
    for (int j = 0; j < kPreparedOrders; ++j) prepared_.emplace_back(matern_quotient(degree_, j));
  }

  [[nodiscard]] std::optional<RadialForm> form(int j) const override {
    if (j < kPreparedOrders) return prepared_[j].times(Envelope::kExponential);
    return RoundedQuotient<T>(matern_quotient(degree_, j)).times(Envelope::kExponential);
  }

 private:
  [[nodiscard]] T cofactor(int j, const T& r) const override {
    if (j < kPreparedOrders) return prepared_[j](r);
    return RoundedQuotient<T>(matern_quotient(degree_, j))(r);
  }

  int degree_;
  std::vector<RoundedQuotient<T>> prepared_;
};

/// `D (r^nu K_nu) = -r^(nu-1) K_(nu-1)`.
template <Real T>
class BesselMatern final : public Matern<T> {
 public:
  BesselMatern(std::string name, const T& nu)
      : Matern<T>(std::move(name), nu),
        normaliser_(matern_normaliser(to_rational(nu), precision_bits<T>())),
        cofactors_(nu, [this, order = to_rational(nu)](int j, const WideFloat& r, long bits) {
          return scaled_bessel_k(order - j, r, bits) * normaliser_;
        }) {}

 private:
  [[nodiscard]] T cofactor(int j, const T& r) const override { return cofactors_(j, r); }

  WideFloat normaliser_;
  LoweredOrders<T> cofactors_;
};

}  // namespace detail

template <Real T>
Kernel<T> gaussian() {
  return Kernel<T>(std::make_shared<detail::Gaussian<T>>());
}

template <Real T>
Kernel<T> multiquadric(const T& beta) {
  std::string name = detail::checked_kernel_name<T>("multiquadric", {beta});
  if (beta < 0) return inverse_multiquadric(beta);
  require(
      beta != floor(beta),
      "the kernel {} is a polynomial, which cannot interpolate: choose a beta that is not whole",
      name);
  return Kernel<T>(std::make_shared<detail::Multiquadric<T>>(std::move(name), beta));
}

template <Real T>
Kernel<T> inverse_multiquadric(const T& beta) {
  return Kernel<T>(std::make_shared<detail::Multiquadric<T>>(
      detail::checked_kernel_name<T>("inverse-multiquadric", {beta}), beta));
}

template <Real T>
Kernel<T> matern(const T& nu) {
  const std::string name = detail::checked_kernel_name<T>("matern", {nu});
  if (2 * (nu - floor(nu)) == 1) {
    return Kernel<T>(std::make_shared<detail::HalfIntegerMatern<T>>(name, nu));
  }
  return Kernel<T>(std::make_shared<detail::BesselMatern<T>>(name, nu));
}

RADIALIS_INSTANTIATE_FUNCTION(gaussian)
RADIALIS_INSTANTIATE_FUNCTION(multiquadric)
RADIALIS_INSTANTIATE_FUNCTION(inverse_multiquadric)
RADIALIS_INSTANTIATE_FUNCTION(matern)

}  // namespace radialis
