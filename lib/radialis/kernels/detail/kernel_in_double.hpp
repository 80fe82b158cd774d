#pragma once

#include <vector>

#include "radialis/kernels/kernel_spec.hpp"
#include "radialis/numeric/error.hpp"

namespace radialis::detail {

template <Real T>
Kernel<double> kernel_in_double(const Kernel<T>& kernel);

/// Computes in `T`, and rounds.
template <Real T>
class RoundedFunction final : public RadialFunction<double> {
 public:
  explicit RoundedFunction(const Kernel<T>& kernel)
      : RadialFunction<double>(kernel.properties()), kernel_(kernel) {
    for (const Kernel<T>& factor : kernel.function().factors()) {
      factors_.push_back(kernel_in_double(factor));
    }
  }

  [[nodiscard]] double derivative(int j, const double& r) const override {
    return to_double(kernel_.function().derivative(j, T(r)));
  }
  [[nodiscard]] std::optional<double> polyharmonic_power() const override {
    const std::optional<T> power = kernel_.function().polyharmonic_power();
    return power ? std::optional(to_double(*power)) : std::nullopt;
  }
  [[nodiscard]] std::span<const Kernel<double>> factors() const override { return factors_; }

 private:
  Kernel<T> kernel_;
  std::vector<Kernel<double>> factors_;
};

/// The same kernel for work in `double`: the library's own of that name, which is faster, or else a
/// `RoundedFunction`.
template <Real T>
Kernel<double> kernel_in_double(const Kernel<T>& kernel) {
  if constexpr (std::same_as<T, double>) {
    return kernel;
  } else {
    const double scale = to_double(kernel.scale());
    try {
      Kernel<double> named = parse_kernel<double>(kernel.properties().name).with_scale(scale);
      // A kernel of the user's own may have taken the name.
      const double own = to_double(kernel.function().derivative(0, T(3) / 8));
      require(abs(named.function().derivative(0, 0.375) - own) <= 1e-9 * abs(own),
              "it is another kernel");
      return named;
    } catch (const InvalidInput&) {
      return Kernel<double>(std::make_shared<const RoundedFunction<T>>(kernel), scale);
    }
  }
}

}  // namespace radialis::detail
