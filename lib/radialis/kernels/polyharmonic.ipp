#include "radialis/kernels/detail/batch.hpp"
#include "radialis/kernels/detail/radial_form.hpp"
#include "radialis/kernels/polyharmonic.hpp"
#include "radialis/numeric/decimal.hpp"
#include "radialis/numeric/detail/multiword_conversion.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"

namespace radialis {
namespace detail {

template <Real T>
int polyharmonic_order(const T& power) {
  return static_cast<int>(floor(power / 2)) + 1;
}

template <Real T>
PolyharmonicFactors<T> polyharmonic_factors(const T& power, int j) {
  const int sign = polyharmonic_order(power) % 2 == 0 ? 1 : -1;
  const bool even = 2 * floor(power / 2) == power;
  PolyharmonicFactors<T> factors{T(even ? sign : 0), T(even ? 0 : sign)};
  for (int i = 0; i < j; ++i) {
    factors.plain = (power - 2 * i) * factors.plain + factors.logarithmic;
    factors.logarithmic *= power - 2 * i;
  }
  return factors;
}

template <Real T>
class Polyharmonic final : public RadialFunction<T>, public HasRadialForms {
 public:
  explicit Polyharmonic(const T& power)
      : RadialFunction<T>(
            {.name = power == 2 ? "thin-plate" : "polyharmonic:power=" + to_string(power),
             .order = polyharmonic_order(power),
             .smoothness = static_cast<int>(ceil(power)) - 1}),
        power_(power),
        whole_(floor(power) == power ? static_cast<int>(power) : 0) {
    for (int j = 0; j <= 4; ++j) factors_.push_back(polyharmonic_factors(power, j));
  }

  [[nodiscard]] T derivative(int j, const T& r) const override {
    if (r == 0) return 0;
    if (j < std::ssize(factors_)) return evaluate(factors_[j], j, r);
    return evaluate(polyharmonic_factors(power_, j), j, r);
  }

  void values_of_squares(std::span<T> squares) const override {
    if constexpr (std::same_as<T, double>) {
      const double sign = factors_[0].logarithmic + factors_[0].plain;
      if (whole_ > 0) return polyharmonic_batch(whole_, sign, squares);
    }
    RadialFunction<T>::values_of_squares(squares);
  }

  [[nodiscard]] std::optional<T> polyharmonic_power() const override { return power_; }

  [[nodiscard]] std::optional<RadialForm> form(int j) const override {
    if (whole_ == 0) return std::nullopt;
    const auto [logarithmic, plain] =
        j < std::ssize(factors_) ? factors_[j] : polyharmonic_factors(power_, j);
    if (whole_ % 2 == 1) return RadialForm{Envelope::kNone, {to_words(plain)}, whole_ - 2 * j};
    return RadialForm{.envelope = Envelope::kLogarithm,
                      .polynomial = {to_words(logarithmic)},
                      .power = whole_ - 2 * j,
                      .plain = to_words(plain)};
  }

 private:
  [[nodiscard]] T evaluate(const PolyharmonicFactors<T>& factors, int j, const T& r) const {
    const T monomial = whole_ > 0 ? integer_power(r, whole_ - 2 * j) : pow(r, power_ - 2 * j);
    if (factors.logarithmic == 0) return monomial * factors.plain;
    return monomial * (factors.logarithmic * log(r) + factors.plain);
  }

  T power_;
  int whole_;  ///< The power if it is an integer, else 0.
  std::vector<PolyharmonicFactors<T>> factors_;
};

RADIALIS_INSTANTIATE_FUNCTION(polyharmonic_factors)

}  // namespace detail

template <Real T>
Kernel<T> polyharmonic(const T& power) {
  require(power > 0 && power <= 100, "a polyharmonic power must be above 0 and at most 100, not {}",
          to_double(power));
  return Kernel<T>(std::make_shared<detail::Polyharmonic<T>>(power));
}

template <Real T>
Kernel<T> thin_plate() {
  return polyharmonic<T>(2);
}

RADIALIS_INSTANTIATE_FUNCTION(polyharmonic)
RADIALIS_INSTANTIATE_FUNCTION(thin_plate)

}  // namespace radialis
