#include <mutex>

#include "radialis/kernels/constructions.hpp"
#include "radialis/kernels/detail/closed_transforms.hpp"
#include "radialis/kernels/detail/kernel_parts.hpp"
#include "radialis/kernels/fourier.hpp"
#include "radialis/kernels/kernel_spec.hpp"
#include "radialis/numeric/detail/tanh_sinh.hpp"
#include "radialis/numeric/instantiate.hpp"

namespace radialis {
namespace detail {

template <Real T>
class TensorProduct final : public RadialFunction<T> {
 public:
  TensorProduct(KernelProperties properties, std::vector<Kernel<T>> factors)
      : RadialFunction<T>(std::move(properties)), factors_(std::move(factors)) {}

  [[nodiscard]] T derivative(int j, const T& r) const override {
    require(j == 0 && r == 0, "the kernel {} is not radial: evaluate it through KernelDerivative",
            this->properties().name);
    T value = 1;
    for (const Kernel<T>& factor : factors_) value *= factor(r);
    return value;
  }

  [[nodiscard]] std::span<const Kernel<T>> factors() const override { return factors_; }

 private:
  std::vector<Kernel<T>> factors_;
};

/// How many derivatives of a compact function vanish at its edge, its value included.
template <Real T>
int zeros_at_edge(const RadialFunction<T>& f) {
  constexpr int kMostZeros = 13;  // Each costs a higher derivative, and operators need far fewer.
  for (int j = 0; j < kMostZeros; ++j) {
    try {
      const T closer = abs(f.derivative(j, 1 - epsilon<T>()));
      if (2 * closer > abs(f.derivative(j, 1 - sqrt(epsilon<T>())))) return j;
    } catch (const InvalidInput&) {
      return j;
    }
  }
  return kMostZeros;
}

/// The derivatives follow from the dimension walk `D (f * f) = -(Df * Df) / 2 pi`, where the second
/// convolution is in two more dimensions.
template <Real T>
class SelfConvolution final : public RadialFunction<T> {
 public:
  SelfConvolution(KernelProperties properties, const Kernel<T>& kernel, int edge_zeros)
      : RadialFunction<T>(std::move(properties)),
        kernel_(kernel.with_scale(1)),
        dimension_(this->properties().max_dimension),
        edge_zeros_(edge_zeros),
        at_origin_(overlap(0, 0, 0)) {}

  [[nodiscard]] T derivative(int j, const T& r) const override {
    require(j <= edge_zeros_, "the kernel {} has derivatives only up to order {}, not {}",
            this->properties().name, edge_zeros_, j);
    if (r >= 1) return 0;
    if (j == 0 && r == 0) return 1;
    T value = overlap(j, r, at_origin_) / at_origin_;
    // The ratio of the areas of the spheres in the two dimensions, and the halving of the support.
    for (int i = 0; i < j; ++i) value *= T(-4) / std::max(dimension_ + 2 * i - 1, 1);
    return value;
  }

  [[nodiscard]] std::optional<T> fourier_transform(int dimension, const T& omega) const override {
    if (dimension != dimension_) return std::nullopt;
    const T energy = TanhSinh<T>()(
        [&](const T& r, const T&) { return square(kernel_(r)) * integer_power(r, dimension - 1); },
        1);
    return ldexp(square(radial_fourier_transform<T>(kernel_, dimension, omega / 2)), -dimension) /
           (energy * transform_wave(dimension, Frequency(T(0))).template rounded<T>());
  }

 private:
  /// A constant times `(D^j f * D^j f)(2r)` in dimension `d + 2j`. The distances from the two
  /// centres are `u + r w` and `u - r w`, so every singularity lies on the boundary of the region.
  [[nodiscard]] T overlap(int j, const T& r, const T& magnitude) const {
    // Rounding must not carry a node over the edge, where f may jump.
    const T inside = 1 - epsilon<T>();
    const auto pair = [&](const T& far, const T& near) -> T {
      const RadialFunction<T>& f = kernel_.function();
      if (near == 0) return 0;
      return f.derivative(j, std::min(far, inside)) * f.derivative(j, std::min(near, inside));
    };
    TanhSinh<T> outer;
    TanhSinh<T> inner;
    const T reach = std::min<T>(r, 1 - r);
    if (dimension_ + 2 * j == 1) {
      const auto between = [&](const T& v, const T& rest) { return pair(r + v, r - reach + rest); };
      const auto beyond = [&](const T& t, const T&) { return pair(2 * r + t, t); };
      return outer(between, reach, magnitude) + outer(beyond, 1 - 2 * r, magnitude);
    }
    const FixedPower<T> weight(T(dimension_ + 2 * j - 3) / 2);
    const T widest = 2 * r <= 1 ? T(1) : reach / r;
    const auto across = [&](const T& w, const T& rest) -> T {
      const T gap = 1 - widest + rest;  // 1 - w
      const auto along = [&](const T& t, const T&) -> T {
        const T far = t + r * (1 + w);
        const T near = t + r * gap;
        return weight(t * (t + 2 * r)) * far * near * pair(far, near);
      };
      return weight(gap * (1 + w)) * inner(along, 1 - r * (1 + w), magnitude);
    };
    return outer(across, widest, magnitude);
  }

  Kernel<T> kernel_;
  int dimension_;
  int edge_zeros_;
  T at_origin_;
};

template <Real T>
class CustomFunction final : public RadialFunction<T> {
 public:
  CustomFunction(KernelProperties properties, std::vector<RadialFormula<T>> formulas)
      : RadialFunction<T>(std::move(properties)), formulas_(std::move(formulas)) {}

  [[nodiscard]] T derivative(int j, const T& r) const override {
    const KernelProperties& known = this->properties();
    require(j < std::ssize(formulas_),
            "the kernel {} has no formula for D^{} phi, where D = (1/r) d/dr: supply one",
            known.name, j);
    if (known.compact && r >= 1) return 0;
    const std::scoped_lock lock(calling_);
    T value = formulas_[j](r);
    require(isfinite(value),
            "the formula for D^{} phi of the kernel {} gives {} at r = {}: mend it, or lower the "
            "kernel's smoothness",
            j, known.name, to_double(value), to_double(r));
    return value;
  }

 private:
  std::vector<RadialFormula<T>> formulas_;
  mutable std::mutex calling_;
};

}  // namespace detail

template <Real T>
Kernel<T> tensor_product(const std::vector<Kernel<T>>& factors) {
  require(!factors.empty(), "a tensor product needs a factor for each axis");
  KernelProperties joint{.max_dimension = static_cast<int>(factors.size()), .compact = true};
  T squares = 0;
  for (const Kernel<T>& factor : factors) {
    const KernelProperties& known = factor.properties();
    require(known.order == 0 && factor.function().factors().empty(),
            "the kernel {} cannot be a factor of a tensor product: choose a radial one that needs "
            "no polynomials",
            known.name);
    if (known.max_dimension == 0) joint.max_dimension = 0;
    joint.smoothness = std::min(joint.smoothness, known.smoothness);
    joint.compact = joint.compact && known.compact;
    squares += square(factor.scale());
  }
  const T scale = sqrt(squares);
  std::vector<Kernel<T>> relative = factors;
  for (Kernel<T>& factor : relative) {
    factor = factor.with_scale(factor.scale() / scale);
    joint.name += fmt::format("{}({})", joint.name.empty() ? "" : " x ", kernel_spec(factor));
  }
  return Kernel<T>(std::make_shared<detail::TensorProduct<T>>(joint, relative), scale);
}

template <Real T>
Kernel<T> self_convolution(const Kernel<T>& kernel, int dimension) {
  const KernelProperties& known = kernel.properties();
  require(known.compact && kernel.function().factors().empty(),
          "a self-convolution needs a radial kernel of compact support, which {} is not",
          known.name);
  require(dimension >= 1 && dimension <= 50,
          "a self-convolution's dimension must be from 1 to 50, not {}", dimension);
  const int zeros = detail::zeros_at_edge(kernel.function());
  const KernelProperties result{
      .name = fmt::format("self-convolution of {} in dimension {}", known.name, dimension),
      .max_dimension = dimension,
      .smoothness = 2 * std::min(known.smoothness, std::max(zeros - 1, 0)),
      .compact = true};
  return Kernel<T>(std::make_shared<detail::SelfConvolution<T>>(result, kernel, zeros),
                   2 * kernel.scale());
}

template <Real T>
Kernel<T> custom_kernel(KernelProperties properties, std::vector<RadialFormula<T>> formulas) {
  require(!properties.name.empty(), "a custom kernel needs a name, for messages");
  require(properties.order >= 0 && properties.max_dimension >= 0 && properties.smoothness >= 0,
          "the order, dimension and smoothness of the kernel {} cannot be negative",
          properties.name);
  require(!formulas.empty(), "the kernel {} needs a formula for phi", properties.name);
  for (const RadialFormula<T>& formula : formulas) {
    require(formula != nullptr, "a formula of the kernel {} is empty", properties.name);
  }
  return Kernel<T>(
      std::make_shared<detail::CustomFunction<T>>(std::move(properties), std::move(formulas)));
}

RADIALIS_INSTANTIATE_FUNCTION(tensor_product)
RADIALIS_INSTANTIATE_FUNCTION(self_convolution)
RADIALIS_INSTANTIATE_FUNCTION(custom_kernel)

}  // namespace radialis
